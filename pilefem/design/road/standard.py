"""The road bridge code behind the interface that the mechanics know."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from pilefem.case import DesignCheck, LoadHistory, Pushover, Static, StaticCheck
from pilefem.design.road import checks, coverage, level2_requirements
from pilefem.design.road.omissions import omissions
from pilefem.design.road.site import Liquefactions
from pilefem.design.road.situations import design_runs
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.materials import road_materials
from pilefem.design.shared.omissions import without_check
from pilefem.design.shared.yielding import all_yield_or_row_pushed
from pilefem.foundation.actions.loading import Loading, Scheduled
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials, Requirement, Standard, Yield
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import GroundClass
from pilefem.standards.road import edition_1996, seismic
from pilefem.standards.working import Derived


class Road2012(Standard):
    table = road.COEFFICIENTS
    checks_phc = True

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return Coefficients(self.table, road.coefficients(overrides).overrides)

    def situations(self) -> Iterable[tuple[str, Scheduled]]:
        return self._designed.items()

    @cached_property
    def _designed(self) -> dict[str, Scheduled]:
        runs = design_runs(self.case, self.coefficients, self._site)
        return {name: Scheduled(analysis, self, "design", loads, working) for name, analysis, loads, working in runs}

    @cached_property
    def _site(self) -> Liquefactions:
        return Liquefactions(self.case, self.coefficients)

    @cached_property
    def materials(self) -> Materials:
        return road_materials(self.coefficients)

    def materials_in(self, loading: Loading) -> Materials:
        return road_materials(self.coefficients, "type1") if loading.analysis.earthquake == "type1" else self.materials

    def springs(self, loading: Loading) -> RoadSprings:
        return RoadSprings(loading, self._site)

    def shear_wave_velocity(self, layer: int, liquefied: bool) -> Derived:
        given = super().shear_wave_velocity(layer, liquefied)
        return given or seismic.shear_wave_velocity(self.case.ground, layer, self.coefficients)

    def ground_class(self, period: float) -> GroundClass:
        """By the code's own period, 4 sum(H / Vs) down to the seismic base."""
        return seismic.ground_class(self.case.ground, self.coefficients)

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return all_yield_or_row_pushed(loading, events)

    def requirements(self, group: Group) -> list[Requirement]:
        loading = group.loading
        rules = group.rules
        if not (isinstance(rules, RoadSprings) and loading.static):
            return without_check(loading)
        if isinstance(loading.check, StaticCheck):
            own = checks.requirements(group, rules, loading.check)
        elif isinstance(loading.check, DesignCheck):
            own = level2_requirements.requirements(group, rules, loading.check)
        else:
            return [*without_check(loading), *self._not_run]
        return [*own, *omissions(group, rules), *self._not_run]

    @cached_property
    def _not_run(self) -> list[Requirement]:
        """The situations that the case leaves out. Every analysis says the same of them."""
        case = self.case
        scheduled = list(self._designed.items()) if case.design and case.standard == self.name else []
        for name, analysis in self.analyses.items():
            if isinstance(analysis, Static | Pushover | LoadHistory):
                scheduled.append((name, Scheduled(analysis, self, name, case.loads)))
        runs = []
        for name, one in scheduled:
            run = coverage.Run.of(Loading.of(case, name, one))
            runs += [run, run._replace(liquefied=False)] if one.analysis.liquefied == "both" else [run]
        return list(dict.fromkeys(coverage.not_run(case, runs, self._site)))

    def unused_overrides(self) -> list[str]:
        """Every limit of this code is worked out in planning, so what is not read by then never is."""
        return self.coefficients.unread()


class Road1996(Road2012):
    """The rules of 2012 with other coefficients."""

    table = edition_1996.COEFFICIENTS
