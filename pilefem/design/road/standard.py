"""The road bridge code behind the interface that the mechanics know."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from pilefem.case import DesignCheck, StaticCheck
from pilefem.design.road import checks, level2_limits
from pilefem.design.road.situations import design_runs
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.materials import road_materials
from pilefem.design.shared.yielding import all_yield_or_row_pushed
from pilefem.foundation.actions.loading import Loading, Scheduled
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, Requirement, Standard, Yield
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road import edition_1996, seismic
from pilefem.standards.working import Derived


class Road2012(Standard):
    table = road.COEFFICIENTS
    checks_phc = True

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return Coefficients(self.table, road.coefficients(overrides).overrides)

    def situations(self) -> Iterable[tuple[str, Scheduled]]:
        for name, analysis, loads, working in design_runs(self.case, self.coefficients):
            yield name, Scheduled(analysis, self, "design", loads, working)

    @cached_property
    def materials(self) -> Materials:
        return road_materials(self.coefficients)

    def springs(self, loading: Loading) -> RoadSprings:
        return RoadSprings(loading)

    def shear_wave_velocity(self, layer: int, liquefied: bool) -> Derived:
        given = super().shear_wave_velocity(layer, liquefied)
        return given or seismic.shear_wave_velocity(self.case.ground, layer, self.coefficients)

    def ground_class(self, period: float) -> tuple[str, Derived]:
        """By the code's own period, 4 sum(H / Vs) down to the seismic base."""
        return seismic.ground_class(self.case.ground, self.coefficients)

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return all_yield_or_row_pushed(loading, events)

    def requirements(self, group: Group) -> list[Requirement]:
        check = group.loading.check
        if not isinstance(group.rules, RoadSprings) or not check:
            return []
        if isinstance(check, StaticCheck):
            return checks.requirements(group, group.rules, check)
        assert isinstance(check, DesignCheck)
        return level2_limits.requirements(group, group.rules, check)


class Road1996(Road2012):
    """The rules of 2012 with other coefficients."""

    table = edition_1996.COEFFICIENTS
