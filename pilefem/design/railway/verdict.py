"""The railway standard's verdict: the nonlinear spectrum method, and the piles in moving ground."""

from dataclasses import replace
from typing import Any

import numpy as np

import femcore
from analyses import spectra
from femcore.arrays import Array
from pilefem.case import GroundDisplacement, Load
from pilefem.case.combinations import Part, summed
from pilefem.case.rules.placing import refused_at
from pilefem.design.railway.demand import Demand, spectrum_key
from pilefem.design.shared.push import SwayPush
from pilefem.design.shared.response import by_elements, forgive_failure, push_to_response, response_on
from pilefem.design.shared.yielding import when
from pilefem.errors import InputError
from pilefem.foundation.recovery.damage import Deformation, largest_deformations
from pilefem.foundation.recovery.events import first_events
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.solve.site import law_of
from pilefem.foundation.solve.static import FiniteElements
from pilefem.foundation.standard import Solve
from pilefem.standards import railway
from pilefem.standards.working import Check, Derived

SPENT = 0.8  # of its peak; a load that has fallen so far will not bring the foundation to yield
CARRIED = 0.999  # of a combination; on a plateau the response's own load is only just carried


def judge_moving_ground(solved: Solution, demand: Demand) -> None:
    """Checks the piles under a push that itself moves the ground."""
    solution = by_elements(solved)
    found, levels = _in_moving_ground(solution, demand)
    solution.checks |= found.checks
    solution.working += found.working
    solution.method_summary["railway"] = {"performance": demand.check.performance, "damage_levels": levels}
    forgive_failure(solution, "see its checks")
    _note_buried_footing(solution)


def _largest_forces(solution: FiniteElements) -> dict[str, float]:
    piles = solution.state().piles
    found = {"max_axial": max(pile.axial for pile in piles), "min_axial": min(pile.axial for pile in piles)}
    for name in ("shear", "moment"):
        found[name] = max(np.hypot(*pile.profile[name].T).max() for pile in piles)
    return {name: float(value) for name, value in found.items()}


def _note_buried_footing(solution: FiniteElements) -> None:
    if solution.loading.case.footing.depth > solution.loading.case.ground.scour:
        note = "The moving ground's pressure on the buried footing is left out, unless a held load gives it."
        solution.not_checked[note] = None


def _check_piles(
    solution: FiniteElements, piles: list[list[Deformation]], demand: Demand
) -> tuple[railway.Assessment, list[int]]:
    """With each pile's damage level. Each check takes a pile's section that is nearest to that check's limit."""
    loading, performance = solution.loading, demand.check.performance
    heads = [(pile.x, pile.y) for pile in loading.case.placed]

    def against(level: int) -> railway.Assessment:
        worst = [max(own, key=lambda one: one.deformation / one.limits[level - 1]) for own in piles]
        curvatures, limits = [one.deformation for one in worst], [one.limits for one in worst]
        return railway.check_piles(heads, loading.sense, curvatures, limits, performance, demand.coefficients)

    found = against(int(demand.coefficients[f"railway_damage_pile_{performance.lower()}"]))
    checks = {**found.checks, "worst_pile_damage": against(3).checks["worst_pile_damage"]}
    levels = [
        max((railway.damage_level(one.deformation, one.limits) for one in own), key=lambda level: level.value)
        for own in piles
    ]
    if any(level.value > 2 for level in levels):
        solution.group.warn(loading.label, "a pile passes M, beyond which its curvature depends on element_length")
    working = tuple(replace(level, name=f"damage level of pile {index}") for index, level in enumerate(levels))
    return railway.Assessment(checks, working), [int(level.value) for level in levels]


def _in_moving_ground(solution: FiniteElements, demand: Demand) -> tuple[railway.Assessment, list[int]]:
    path = solution.path
    piles, _ = largest_deformations(solution.frame, path, path.failure.step if path.failure else len(path) - 1)
    found, levels = _check_piles(solution, piles, demand)
    if path.failure and path.failure.factor < CARRIED:
        found = replace(found, checks={**found.checks, "load_carried": Check(1.0, path.failure.factor, "")})
    return found, levels


class RailwayPushover(SwayPush):
    """Pushed to the response. Sways in the working count from the state under the held loads."""

    def __init__(self, solution: Solution, demand: Demand) -> None:
        super().__init__(solution)
        self.demand = demand

    def _first_to_yield(self, path: femcore.Path) -> tuple[PileEvent, str] | None:
        events = first_events(path.events)
        found = [(event, "structure") for event in events if event.kind in ("pier-yield", "hinge-yield")]
        found += [(event, "foundation") for event, _ in filter(None, [self.solution.yield_on(path)])]
        return min(found, key=lambda one: when(one[0]), default=None)

    def _ductility(self, khy: float, sway: float, first: str) -> list[Derived]:
        """The working, from Teq to the ductility."""
        demand, check = self.demand, self.demand.check
        period = railway.equivalent_period(sway, khy, demand.coefficients)
        if motion := demand.surface_motion:
            rule = self.loading.standard.oscillator([period.value], first)
            assert rule
            with refused_at(f"{self.key}.motion"):
                value = spectra.ductility_demand(
                    check.zone * motion.acceleration, motion.interval, period.value, khy,
                    **law_of(rule.spring), damping=rule.damping[0],
                )  # fmt: skip
            marks = tuple(name for one in rule.working for name in one.unconfirmed)
            inputs = {"Teq": period.value, "khy": khy, "zone": check.zone}
            return [
                period,
                *rule.working,
                Derived("mu", value, "", "the oscillator's, under the record", inputs, marks),
            ]
        state = {
            "ground_class": demand.ground_class,
            "first_to_yield": first,
            "liquefied": self.loading.analysis.liquefied,
        }
        for index, (given, spectrum) in enumerate(zip(check.spectra, demand.spectra, strict=True)):
            if all(getattr(given, name) in (None, value) for name, value in state.items()):
                with refused_at(spectrum_key(self.key, check, index)):
                    read = spectrum.ductility(period.value, khy, zone=check.zone)
                return [period, replace(read, inputs={**read.inputs, "spectrum": index})]
        words = ", ".join(
            f"{name} = {str(value).lower() if name == 'liquefied' else value}" for name, value in state.items()
        )
        raise InputError.at(f"{self.key}.spectrum", f"none holds for {words}; add one that does")

    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        if not (first := self._first_to_yield(path)):
            return None, False
        khy, sway = self.at_yield(first[0], path)
        needed, factors = (
            max(self._ductility(khy, sway, first[1])[-1].value, 1.0) * sway,
            path.factors(self.solution.loads[-1]),
        )
        settled = bool(self.solution.yield_on(path) or factors[-1] < SPENT * factors.max())
        return needed, settled and self.moved("top_sway", path)[-1] >= needed

    def _footing_top(self, path: femcore.Path) -> Array:
        return self.moved("sway", path) + (self.loading.case.footing.thickness or 0.0) * self.moved("rotation", path)

    def judge(self, solve: Solve) -> None:
        demand = self.demand
        path = self.solution.path if self._first_to_yield(self.solution.path) else self.trial
        first = self._first_to_yield(path)
        assert first
        khy, sway = self.at_yield(first[0], path)
        period, *_, ductility = working = self._ductility(khy, sway, first[1])
        response = Derived("dr", ductility.value * sway, "m", "dr = mu dy", {"mu": ductility.value, "dy": sway})
        self.solution.working += [*working, response]
        summary = self.solution.method_summary["railway"] = {
            "performance": demand.check.performance,
            "ground_period": demand.period and demand.period.value,
            "ground_class": demand.ground_class,
            "first_to_yield": first[1],
            "khy": khy,
            "yield_sway": sway,
            "Teq": period.value,
            "ductility": ductility.value,
            "response_sway": response.value,
        }
        self.solution.not_checked["Shear is not checked."] = None
        reached = push_to_response(self.solution, self.top_sway_at(response.value))
        if reached.failure:
            forgive_failure(self.solution, "the check fails")
            return
        self.solution.response = response_on(self.solution, reached, ductility.value)
        factor = float(reached.factors(self.solution.loads[-1]).max())
        self.solution.working.append(
            Derived("khr", factor * self.kh, "", "the largest kh up to dr", {"dr": response.value})
        )
        summary |= {"response_kh": factor * self.kh} | self._stability(reached) | self._damage(reached)
        if demand.movement and demand.period:
            condition = "level1" if demand.check.ground_displacement == "level1" else "level2"
            nu = railway.interaction(
                period.value, demand.period.value, demand.coefficients, condition=condition, yielded=ductility.value > 1
            )
            self.solution.working += nu
            summary |= {"period_ratio": nu.ratio.value, "nu_upper": nu.upper.value, "nu_lower": nu.lower.value}
            summary["combinations"] = self._combine(nu.combinations, factor, demand.movement, solve)
            _note_buried_footing(self.solution)

    def _stability(self, reached: femcore.Path) -> dict[str, Any]:
        path = self.solution.path if self.solution.yield_on(self.solution.path) else self.trial
        sways, point = self._footing_top(path), self.solution.yield_on(path)
        # A foundation that the pier shields yields only beyond the most that it was seen to sway.
        most = float(self._footing_top(reached).max())
        at_yield = point[0].of(sways) if point else max(float(sways.max()), most)
        with refused_at(self.key):
            found = railway.check_stability(most, at_yield, self.demand.check.performance, self.demand.coefficients)
        self.solution.checks |= found.checks
        self.solution.working += found.working
        return {"foundation_ductility": found.working[0].value, "stability_level": int(found.working[1].value)}

    def _damage(self, reached: femcore.Path) -> dict[str, Any]:
        piles, pier = largest_deformations(self.solution.frame, reached, len(reached) - 1)
        found, levels = _check_piles(self.solution, piles, self.demand)
        self.solution.checks |= found.checks
        self.solution.working += found.working
        level = None
        for part in pier:
            own = railway.check_pier(*part[:2], self.demand.check.performance, self.demand.coefficients)
            name = "pier_damage" if part is pier[-1] else "pier_section_damage"
            self.solution.checks[name] = replace(own.checks["pier_damage"], unit=part.unit)
            self.solution.working.append(replace(own.working[0], name="damage level of the pier"))
            level = max(level or 1, int(own.working[0].value))
        if not pier:
            self.solution.not_checked[
                "The pier's damage is not checked, as no hinge or bending table gives its corners."
            ] = None
        return {"damage_levels": levels, "pier_damage_level": level}

    def _combine(
        self, combinations: tuple[railway.Combination, ...], factor: float, movement: GroundDisplacement, solve: Solve
    ) -> list[dict[str, Any]]:
        """Each is a model of its own, as moving ground changes the rows' limits. Both loads rise together."""
        push, rows, assessments = self.loading.loads[-1], [], {}
        name = self.loading.load_names[-1]
        assert self.loading.pushover
        analysis = self.loading.pushover.model_copy(update={"check": None})
        for inertia, ground in combinations:
            moved = Load(direction=push.direction, ground_displacement=movement)
            parts = [Part(name, factor * inertia, push), Part(name, self.sign * ground, moved)]
            load = summed(parts, push.direction)
            other = by_elements(solve(replace(self.loading, analysis=analysis, loads=(*self.loading.loads[:-1], load))))
            other.group.warnings = self.solution.group.warnings
            found, levels = _in_moving_ground(other, self.demand)
            assessments[f"{inertia:.3g} Ra + {ground:.3g} Rg"] = found
            last = other.path.failure.step if other.path.failure else -1
            rows.append(
                {"inertia": inertia, "ground": ground, "sway": float(other.series("sway")[last])}
                | {"curvature": found.checks["worst_pile_damage"].demand, "damage_level": max(levels), "ok": found.ok}
                | _largest_forces(other)
            )
        for name, (combination, check) in railway.governing(assessments).items():
            self.solution.checks[f"moving_ground_{name}"] = check
            self.solution.working.append(
                Derived(f"moving_ground_{name}", check.demand, check.unit, f"worst under {combination}")
            )
        return rows
