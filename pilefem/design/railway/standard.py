"""The railway standard behind the interface that the mechanics know."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from pilefem.case import GroundDisplacement, Load, Oscillator, RailwayCheck
from pilefem.design.railway.requirements import requirements
from pilefem.design.railway.springs import RailwaySprings
from pilefem.design.shared.materials import USUAL_MATERIALS
from pilefem.design.shared.yielding import times_of, yield_at
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, OscillatorRule, Requirement, Standard, Yield
from pilefem.standards import railway
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived


class Railway(Standard):
    table = railway.COEFFICIENTS
    liquefaction_lowers_velocity = True

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return railway.coefficients(overrides)

    def load(self, given: Load) -> tuple[Load, tuple[Derived, ...]]:
        """Lateral spreading becomes a ground displacement."""
        if not (spreading := given.ground_spreading):
            return given, ()
        depth, value, thickness = railway.lateral_spreading(self.case.ground, spreading.surface, shape=spreading.shape)
        movement = GroundDisplacement(depth=depth, value=value)
        return given.model_copy(update={"ground_displacement": movement}), (thickness,)

    @cached_property
    def materials(self) -> Materials:
        return USUAL_MATERIALS

    def springs(self, loading: Loading) -> RailwaySprings:
        return RailwaySprings(loading)

    def shear_wave_velocity(self, layer: int, liquefied: bool) -> Derived:
        ground = self.case.ground
        given = ground.layers[layer].Vs
        return railway.shear_wave_velocity(ground, layer, self.coefficients, given=given, liquefied=liquefied)

    def ground_class(self, period: float) -> tuple[str, Derived]:
        found = railway.ground_class(period, self.coefficients)
        return f"G{found.value:g}", found

    def oscillator(self, periods: Sequence[float], first_to_yield: str) -> OscillatorRule:
        found = [railway.oscillator(period, first_to_yield, self.coefficients) for period in periods]
        hardening, unloading = found[0].hardening, found[0].unloading
        spring = Oscillator(hardening=hardening.value, hysteresis="clough", unloading_exponent=unloading.value)
        damping = [one.damping for one in found]
        return OscillatorRule(spring, [one.value for one in damping], [hardening, unloading, *damping])

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        heads = [(pile.x, pile.y) for pile in self.case.placed]
        bearing, uplift, bending = (
            times_of(kind, events, len(heads)) for kind in ("push-limit", "pull-limit", "yield")
        )
        point = railway.foundation_yield(heads, loading.sense, bearing=bearing, uplift=uplift, bending=bending)
        return yield_at(point, events)

    def requirements(self, group: Group) -> list[Requirement]:
        check = group.loading.check
        return requirements(group, check) if isinstance(check, RailwayCheck) else []
