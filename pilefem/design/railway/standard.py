"""The railway standard behind the interface that the mechanics know."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from pilefem.case import GroundDisplacement, Load, Oscillator, Pushover, RailwayCheck
from pilefem.design.railway.requirements import requirements
from pilefem.design.railway.springs import RailwaySprings
from pilefem.design.shared.materials import road_materials, steel_yields
from pilefem.design.shared.yielding import times_of, yield_at
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, OscillatorRule, Requirement, Standard, Yield
from pilefem.standards import railway, road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import GroundClass, layers_between
from pilefem.standards.working import Derived

# What a check reads only once its pushover is solved, and what any analysis of the site may read then.
_READ_BY_A_CHECK = ("period_factor", "oscillator_", "ductility_limit_", "damage_", "alpha_g_", "nu_", "eta_m_")
_READ_FOR_THE_SITE = ("class_period_", "base_")


class Railway(Standard):
    table = railway.COEFFICIENTS
    liquefaction_lowers_velocity = True

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        """Made afresh, as checking the overrides reads some of them."""
        return Coefficients(self.table, railway.coefficients(overrides).overrides)

    def load(self, given: Load) -> tuple[Load, tuple[Derived, ...]]:
        """Lateral spreading becomes a ground displacement."""
        if not (spreading := given.ground_spreading):
            return given, ()
        depth, value, thickness = railway.lateral_spreading(self.case.ground, spreading.surface, shape=spreading.shape)
        movement = GroundDisplacement(depth=depth, value=value)
        return given.model_copy(update={"ground_displacement": movement}), (thickness,)

    @cached_property
    def materials(self) -> Materials:
        """Its own. It has no rule for confined concrete or for the weight of steel, which are the road code's."""
        own = self.coefficients
        shared = ("concrete_unit_weight", "bar_modulus", "concrete_peak_strain", "concrete_tension_factor")
        found = road_materials(Coefficients(road.COEFFICIENTS, {name: own[f"railway_{name}"] for name in shared}))
        crushing = own["railway_concrete_crushing_strain"]
        return found._replace(steel_yield=steel_yields(own, "railway_"), concrete_crushing_strain=crushing)

    def springs(self, loading: Loading) -> RailwaySprings:
        return RailwaySprings(loading)

    def shear_wave_velocity(self, layer: int, liquefied: bool) -> Derived:
        ground = self.case.ground
        given = ground.layers[layer].Vs
        return railway.shear_wave_velocity(ground, layer, self.coefficients, given=given, liquefied=liquefied)

    def seismic_base(self) -> int:
        return railway.seismic_base(self.case.ground, self.coefficients)

    def ground_class(self, period: float) -> GroundClass:
        """Where the base lies at the surface, G0 if it is rock and else G1."""
        found = railway.ground_class(period, self.coefficients)
        ground = self.case.ground
        top_layer, _, _ = next(layers_between(ground, 0.0, math.inf))
        if not period and ground.layers[top_layer].soil == "rock":
            found = replace(found, value=0.0, formula=found.formula.replace("G1", "G0"))
        return GroundClass(f"G{found.value:g}", found)

    def oscillator(self, periods: Sequence[float], first_to_yield: str) -> OscillatorRule:
        found = [railway.oscillator(period, first_to_yield, self.coefficients) for period in periods]
        hardening = found[0].hardening
        unloading = found[0].unloading
        spring = Oscillator(hardening=hardening.value, hysteresis="clough", unloading_exponent=unloading.value)
        damping = [one.damping for one in found]
        return OscillatorRule(spring, [one.value for one in damping], [hardening, unloading, *damping])

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        heads = loading.heads
        bearing, uplift, bending = (
            times_of(kind, events, len(heads)) for kind in ("push-limit", "pull-limit", "yield")
        )
        point = railway.foundation_yield(heads, loading.sense, bearing=bearing, uplift=uplift, bending=bending)
        return yield_at(point, events)

    def requirements(self, group: Group) -> list[Requirement]:
        return requirements(group)

    def unused_overrides(self) -> list[str]:
        checked = any(
            isinstance(one, Pushover) and isinstance(one.check, RailwayCheck) for one in self.case.analyses.values()
        )
        later = tuple(f"railway_{start}" for start in _READ_FOR_THE_SITE + _READ_BY_A_CHECK * checked)
        return [name for name in self.coefficients.unread() if not name.startswith(later)]
