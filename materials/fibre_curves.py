"""M-phi and the M-N diagram of a section of fibres that bends along its x.

Each point is reached from rest in one step, through the very law that the solver uses. Forces are in kN, positive in
compression, moments in kN m and curvatures in 1/m.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array
from materials.fibre_sections import TENSILE, YIELD, FibreSection, StrainLimit, X, fibres
from materials.sections import SectionError

STEEL_STRAIN_LIMIT = 0.05  # in either sense; a curve ends there, unless concrete crushes first
_POINTS = 101
_HALVINGS = 50


class FibreCurve(NamedTuple):
    """Points with their axial force, curvature and moment. `events` gives the point of each that has a name."""

    axial: Array
    curvature: Array
    moment: Array
    events: dict[str, int]


def moment_curvature(section: FibreSection, axial: float) -> FibreCurve:
    """From no curvature to the ultimate state, under a constant force. Raises `SectionError` if that is too large."""
    least, most = _axial_range(section)
    if not least < axial < most:
        raise SectionError(f"{axial:.6g} kN is beyond the section, which bends under {least:.6g} to {most:.6g} kN")
    force = np.array([axial])
    ultimate = _ultimate_limits(section)
    end = float(_first_reached(section, ultimate, force)[0])
    reached = {
        kind: float(_first_reached(section, limits, force)[0])
        for kind in ("cracking", "yield")
        if (limits := [limit for limit in section.limits if limit.kind == kind])
    }
    reached = {kind: at for kind, at in reached.items() if at < end} | {"ultimate": end}
    curvature = np.union1d(end * np.linspace(0.0, 1.0, _POINTS) ** 3, list(reached.values()))

    # Cracking makes the force fall as the strain grows, so look among the uncracked states first.
    low, high = (_centre_strain(limit, curvature) for limit in ultimate)
    for limit in section.limits:
        if limit.kind == "cracking":
            whole = np.clip(_centre_strain(limit, curvature), low, high)
            cracked = _forces(section, whole, curvature)[:, 0] > axial + 1e-9 * (most - least)
            low = np.where(cracked, low, whole)
            high = np.where(cracked, whole, high)
    strain = _bisected(lambda strain: _forces(section, strain, curvature)[:, 0] > axial, low, high)
    moment = np.where(curvature > 0, _forces(section, strain, curvature)[:, 1], 0.0)
    events = {kind: int(curvature.searchsorted(at)) for kind, at in reached.items()}
    return FibreCurve(np.full(len(curvature), axial), curvature, moment, events)


def interaction(section: FibreSection) -> FibreCurve:
    """The ultimate state under each axial force, from pure tension to pure compression. Concrete takes no tension."""
    section = section._replace(params=section.params.copy())
    section.params[TENSILE] = 0.0
    axial = np.union1d(np.linspace(*_axial_range(section), _POINTS).round(6), [0.0])
    inner = axial[1:-1]
    curvature = np.full(len(inner), np.inf)
    moment = np.zeros(len(inner))
    for limit in _ultimate_limits(section):
        own = _first_reached(section, [limit], inner)
        first = own < curvature
        curvature[first] = own[first]
        moment[first] = _forces(section, _centre_strain(limit, own[first]), own[first])[:, 1]
    return FibreCurve(axial, np.pad(curvature, 1), np.pad(moment, 1), {})


def _forces(section: FibreSection, strain: Array, curvature: Array) -> Array:
    """`[point, axial force or moment]`."""
    return femcore.trace(fibres, section.params, np.column_stack([strain, curvature])[None])[0][0]


def _centre_strain(limit: StrainLimit, curvature: Array) -> Array:
    """The strain at the centre when the limit is just reached."""
    return limit.strain - np.sign(limit.strain) * (limit.radius + limit.half_x) * curvature


def _ultimate_limits(section: FibreSection) -> tuple[StrainLimit, StrainLimit]:
    """In tension, then in compression."""
    reach = float(abs(section.table[section.table[:, YIELD] > 0, X]).max())
    squashed = StrainLimit("ultimate", reach, STEEL_STRAIN_LIMIT)
    crushed = next((limit for limit in section.limits if limit.kind == "crushing"), squashed)
    return StrainLimit("ultimate", reach, -STEEL_STRAIN_LIMIT), crushed


def _axial_range(section: FibreSection) -> tuple[float, float]:
    strains = np.array([limit.strain for limit in _ultimate_limits(section)])
    least, most = _forces(section, strains, np.zeros(2))[:, 0].tolist()
    return least, most


def _first_reached(section: FibreSection, limits: Sequence[StrainLimit], axial: Array) -> Array:
    """The least curvature at which one of the limits is reached under each force; inf for none."""
    flat = np.zeros(len(axial))
    stretched, crushed = _ultimate_limits(section)
    least = flat + np.inf
    for limit in limits:
        # Once the other side is well past its ultimate strain, the force no longer changes in one sense.
        other = crushed if limit.strain < 0 else stretched
        depth = limit.radius + limit.half_x + other.radius + other.half_x
        steepest = flat + 1.001 * abs(limit.strain - other.strain) / depth

        def passed(curvature: Array, limit: StrainLimit = limit) -> Array:
            carried = _forces(section, _centre_strain(limit, curvature), curvature)[:, 0]
            return (axial - carried) * limit.strain >= 0

        found = np.where(passed(flat), 0.0, _bisected(passed, flat, steepest))
        least = np.minimum(least, np.where(passed(flat) | passed(steepest), found, np.inf))
    return least


def _bisected(passed: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """For each point, where `passed` turns true between `low` and `high`."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beyond = passed(middle)
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return (low + high) / 2
