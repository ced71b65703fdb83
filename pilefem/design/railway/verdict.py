"""The railway standard's nonlinear spectrum method: a pushover to the response, and the checks there."""

from typing import NamedTuple

import femcore
from pilefem.case.rules.placing import refused_at
from pilefem.design.railway.damage import pier_damage, pile_damage
from pilefem.design.railway.demand import Demand
from pilefem.design.railway.ductility import Ductility, StructureYield, ductility
from pilefem.design.railway.moving_ground import judge_combinations
from pilefem.design.railway.pile_kinds import has_hollow_phc
from pilefem.design.railway.stability import footing_top, foundation_yield_sway
from pilefem.design.shared.push import SwayPush
from pilefem.design.shared.yielding import when
from pilefem.foundation.recovery.damage import largest_deformations
from pilefem.foundation.recovery.events import first_events
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.standard import Solve
from pilefem.standards import railway
from pilefem.standards.working import Derived


class Method(NamedTuple):
    """The figures that lead to the response, under their names in the summary. Sways are in m and periods in s."""

    performance: str
    ground_period: float | None
    ground_class: str | None
    first_to_yield: str
    khy: float
    yield_sway: float
    Teq: float
    ductility: float
    response_sway: float


class RailwayPushover(SwayPush):
    """Pushed to the response. Sways in the working count from the state under the held loads."""

    def __init__(self, solution: Solution, demand: Demand) -> None:
        super().__init__(solution)
        self.demand = demand
        self.check = demand.check
        self.coefficients = self.loading.standard.coefficients

    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        if not (at := self._yield_on(path)):
            return None, False
        needed = max(ductility(self.demand, at).mu.value, 1.0) * at.sway
        return needed, self.moved("top_sway", path)[-1] >= needed

    def judge(self, solve: Solve) -> None:
        solution = self.solution
        at = self._yield_on(solution.path) or self._yield_on(self.trial)
        assert at
        found = ductility(self.demand, at)
        sway = self._response_sway(at, found)
        if not (reached := self.to_response(sway, found.mu.value)):
            return
        factor = float(reached.factors(solution.loads[-1]).max())
        solution.working.append(Derived("khr", factor * self.kh, "", "the largest kh up to dr", {"dr": sway}))
        self._note(response_kh=factor * self.kh)
        self._judge_stability(reached, solve)
        self._judge_damage(reached)
        self._judge_moving_ground(found, factor, solve)

    def _note(self, **figures: object) -> None:
        self.solution.method_summary.setdefault("railway", {}).update(figures)

    def _yield_on(self, path: femcore.Path) -> StructureYield | None:
        """Where the pier or the foundation yields, whichever is first."""
        events = first_events(path.events)
        parts = [(event, "structure") for event in events if event.kind in ("pier-yield", "hinge-yield")]
        if foundation := self.solution.yield_on(path):
            parts.append((foundation.event, "foundation"))
        if not parts:
            return None
        event, first = min(parts, key=lambda part: when(part[0]))
        return StructureYield(*self.at_yield(event, path), first)

    def _response_sway(self, at: StructureYield, found: Ductility) -> float:
        """The top's, in m. The steps to it go into the working and the summary."""
        mu = found.mu.value
        response = Derived("dr", mu * at.sway, "m", "dr = mu dy", {"mu": mu, "dy": at.sway})
        self.solution.working += [found.period, *found.constants, found.mu, response]
        if found.doubt:
            self.solution.not_checked[found.doubt] = None
        site = self.demand.site
        method = Method(
            performance=self.check.performance,
            ground_period=site.column.mode.period if site else None,
            ground_class=site.ground_class if site else None,
            first_to_yield=at.first,
            khy=at.khy,
            yield_sway=at.sway,
            Teq=found.period.value,
            ductility=mu,
            response_sway=response.value,
        )
        self._note(**method._asdict())
        return response.value

    def _judge_stability(self, reached: femcore.Path, solve: Solve) -> None:
        most = float(footing_top(self, reached).max())
        at_yield = foundation_yield_sway(self, solve)
        hollow = has_hollow_phc(self.loading.case, self.check)
        with refused_at(self.key):
            found = railway.check_stability(
                most, at_yield, self.check.performance, self.coefficients, hollow_phc=hollow
            )
        self.solution.checks |= found.checks
        self.solution.working += found.working
        mu, level = found.working
        self._note(foundation_ductility=mu.value, stability_level=int(level.value))

    def _judge_damage(self, reached: femcore.Path) -> None:
        solution = self.solution
        in_piles, in_pier = largest_deformations(solution.frame, reached, len(reached) - 1)
        piles = pile_damage(solution.group, in_piles, solution.checked_state(), self.check)
        pier = pier_damage(solution.group, in_pier, self.check)
        solution.checks |= piles.checks | pier.checks
        solution.working += piles.working + pier.working
        self._note(damage_levels=piles.levels, pier_damage_level=max(pier.levels, default=None))

    def _judge_moving_ground(self, found: Ductility, factor: float, solve: Solve) -> None:
        site = self.demand.site
        movement = self.demand.movement
        if not (site and movement):
            return
        condition = "level1" if self.check.ground_displacement == "level1" else "level2"
        yielded = found.mu.value > 1
        nu = railway.interaction(
            found.period.value, site.column.mode.period, self.coefficients, condition=condition, yielded=yielded
        )
        self.solution.working += nu
        rows = judge_combinations(self.solution, nu.combinations, factor, movement, solve)
        self._note(period_ratio=nu.ratio.value, nu_upper=nu.upper.value, nu_lower=nu.lower.value)
        self._note(combinations=[row._asdict() for row in rows])
