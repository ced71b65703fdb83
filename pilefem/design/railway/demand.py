"""What a railway check reads before anything is solved: its spectra or record, the site, and the ground's movement."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from pilefem.case import GroundDisplacement, RailwayCheck
from pilefem.case.rules.placing import refused_at
from pilefem.errors import InputError
from pilefem.foundation.site.excitation import Excitation, read_motion, site_column
from pilefem.foundation.springs.derivation import Group
from pilefem.standards import railway

if TYPE_CHECKING:
    from pilefem.foundation.site.column import SiteColumn


class Site(NamedTuple):
    """The layers above the seismic base, or all of them if they are all base; and the site's class, such as "G5"."""

    column: "SiteColumn"
    ground_class: str
    class_with_base: str  # by the period of all the layers


@dataclass(frozen=True)
class Demand:
    """`site` is None where the check has no use for it and the layers do not give it.

    `scale` multiplies the spectra or the record: the zone factor, and any attenuation.
    """

    group: Group
    check: RailwayCheck
    spectra: list[railway.YieldSpectrum]
    motion: Excitation | None
    scale: float
    site: Site | None
    movement: GroundDisplacement | None

    @property
    def key(self) -> str:
        return _key(self.group)

    def spectrum_key(self, index: int) -> str:
        return _spectrum_key(self.group, self.check, index)

    @cached_property
    def surface_motion(self) -> Excitation | None:
        """The record, once the site has carried it to the surface."""
        return self.motion and self.motion.uniform_at(self.group, 0.0)


def demand_of(group: Group, check: RailwayCheck) -> Demand:
    """What the check of a push of inertia reads. Raises `InputError` for whatever it lacks."""
    spectra = []
    for index, given in enumerate(check.spectra):
        with refused_at(_spectrum_key(group, check, index)):
            spectra.append(railway.YieldSpectrum(given.periods, given.ductilities, given.khy))
    motion = read_motion(group, check.motion, check.free_field, _key(group)) if check.motion else None
    site = _site(group, check)
    movement = site and _movement(group, check, site.column)
    return Demand(group, check, spectra, motion, check.zone * _attenuation(group, check), site, movement)


def _key(group: Group) -> str:
    return f"{group.loading.key}.check"


def _spectrum_key(group: Group, check: RailwayCheck, index: int) -> str:
    return f"{_key(group)}.spectrum" + f"[{index}]" * (len(check.spectra) > 1)


def _attenuation(group: Group, check: RailwayCheck) -> float:
    if not (given := check.attenuation):
        return 1.0
    with refused_at(f"{_key(group)}.attenuation"):
        distance = railway.equivalent_distance(given.distance, given.slips)
        factor = railway.attenuation(given.least_distance, distance, group.loading.standard.coefficients)
    group.working.append(("site", factor))
    return factor.value


def _site(group: Group, check: RailwayCheck) -> Site | None:
    try:
        whole = site_column(group)
    except InputError:
        if check.ground_displacement or check.surface_displacement or any(one.ground_class for one in check.spectra):
            raise
        return None
    column = whole.above_base or whole
    named = whole.ground_class()
    with_base = group.loading.standard.ground_class(whole.mode.period)
    assert named and with_base  # noqa: PT018
    group.working += [("site", column.period), ("site", named.working)]
    return Site(column, named.name, with_base.name)


def _movement(group: Group, check: RailwayCheck, column: "SiteColumn") -> GroundDisplacement | None:
    given = check.ground_displacement
    if isinstance(given, GroundDisplacement):
        _require_cover(group, given)
        return given
    surface = check.surface_displacement
    if given:
        coefficients = group.loading.standard.coefficients
        amplitude = railway.surface_displacement(column.mode.period, given, coefficients, zone=check.zone)
        group.working.append(("site", amplitude))
        surface = amplitude.value
    if not surface:
        return None
    return GroundDisplacement.from_dict({"depth": column.mode.depth, "value": surface * column.mode.shape})


def _require_cover(group: Group, movement: GroundDisplacement) -> None:
    case = group.loading.case
    top = max(case.footing.depth, case.ground.scour)
    bottom = max(springs.depth_at(springs.length) for springs in group.piles)
    if movement.depth[0] > top + 1e-6 or (movement.depth[-1] < bottom - 1e-6 and movement.value[-1]):
        cure = f"give it from {top:g} m to {bottom:.6g} m, or end it with a value of 0"
        raise InputError.at(f"{_key(group)}.ground_displacement.depth", f"does not cover the piles; {cure}")
