"""What a railway check reads before anything is solved: its spectra or record, the site, and the ground's movement."""

from dataclasses import dataclass
from functools import cached_property

from pilefem.case import GroundDisplacement, RailwayCheck
from pilefem.case.rules.placing import refused_at
from pilefem.errors import InputError
from pilefem.foundation.site.excitation import Excitation, read_motion, site_column
from pilefem.foundation.springs.derivation import Group
from pilefem.standards import railway
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived


@dataclass(frozen=True)
class Demand:
    """`period` and `ground_class` are None where the check has no use for the site, and the layers do not give it."""

    group: Group
    check: RailwayCheck
    coefficients: Coefficients
    spectra: list[railway.YieldSpectrum]
    motion: Excitation | None
    period: Derived | None
    ground_class: str | None
    movement: GroundDisplacement | None

    @cached_property
    def surface_motion(self) -> Excitation | None:
        """The record, once the site has carried it to the surface."""
        return self.motion and self.motion.uniform_at(self.group, 0.0)


def demand_of(group: Group, check: RailwayCheck) -> Demand:
    key, coefficients = f"{group.loading.key}.check", group.loading.standard.coefficients
    spectra = []
    for index, given in enumerate(check.spectra):
        with refused_at(spectrum_key(key, check, index)):
            spectra.append(railway.YieldSpectrum(given.periods, given.ductilities, given.khy))
    motion = read_motion(group, check.motion, check.free_field, key) if check.motion else None
    if not (motion or spectra):
        return Demand(group, check, coefficients, [], None, None, None, None)
    try:
        column = site_column(group)
    except InputError:
        if check.ground_displacement or check.surface_displacement or any(one.ground_class for one in check.spectra):
            raise
        return Demand(group, check, coefficients, spectra, motion, None, None, None)
    named, period = column.ground_class(), column.period
    assert named
    group.working += [("site", period), ("site", named[1])]
    movement, surface = None, check.surface_displacement
    if isinstance(check.ground_displacement, str):
        ag = railway.surface_displacement(period.value, check.ground_displacement, coefficients, zone=check.zone)
        group.working.append(("site", ag))
        surface = ag.value
    elif movement := check.ground_displacement:
        top = max(group.loading.case.footing.depth, group.loading.case.ground.scour)
        bottom = max(springs.depth_at(springs.length) for springs in group.piles)
        if movement.depth[0] > top + 1e-6 or (movement.depth[-1] < bottom - 1e-6 and movement.value[-1]):
            cure = f"give it from {top:g} m to {bottom:.6g} m, or end it with a value of 0"
            raise InputError.at(f"{key}.ground_displacement.depth", f"does not cover the piles; {cure}")
    if surface:
        movement = GroundDisplacement.from_dict({"depth": column.mode.depth, "value": surface * column.mode.shape})
    return Demand(group, check, coefficients, spectra, motion, period, named[0], movement)


def spectrum_key(key: str, check: RailwayCheck, index: int) -> str:
    return f"{key}.spectrum" + f"[{index}]" * (len(check.spectra) > 1)
