"""The AIJ recommendations behind the interface that the mechanics know."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from pilefem.case import LoadHistory, Pushover, Static
from pilefem.design.building.springs import AijSprings
from pilefem.design.shared.coverage import Checked, earthquakes, saturated_sand, unassessed
from pilefem.design.shared.materials import USUAL_MATERIALS
from pilefem.design.shared.pile_checks import stations_between
from pilefem.design.shared.yielding import all_yield_or_row_pushed
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Standard, Yield
from pilefem.standards import building
from pilefem.standards.coefficients import Coefficient, Coefficients

_NO_FORMULA = "the building rules here have no formula for it"
_MOVING_GROUND = Requirement("The ground's movement in an earthquake", reason="no checked load has ground_displacement")


class Aij2019(Standard):
    """Lateral springs, and allowable stresses. Materials and the condition of yield are the road code's."""

    table: ClassVar[Mapping[str, Coefficient]] = {
        name: value for name, value in building.COEFFICIENTS.items() if name.startswith("aij_")
    }
    materials = USUAL_MATERIALS
    pile_checks = "building"
    edition = 2019

    def overridden(self, overrides: Mapping[str, float]) -> Coefficients:
        return building.coefficients(overrides)

    def springs(self, loading: Loading) -> AijSprings:
        return AijSprings(loading, self.edition)

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return all_yield_or_row_pushed(loading, events)

    def requirements(self, group: Group) -> list[Requirement]:
        """Besides those of `precast`, the situations that no analysis covers."""
        return [] if group.loading.dynamic else self._not_run

    @cached_property
    def _not_run(self) -> list[Requirement]:
        """Modes, time histories and buckling are not checked, so they cover nothing."""
        case = self.case
        runs: dict[str | None, list[Checked]] = defaultdict(list)
        for one in self.analyses.values():
            if isinstance(one, Static | Pushover | LoadHistory):
                runs[one.condition].append(Checked.of(case, one))
        found = [
            Requirement(f"The {term} term", reason=f'no checked analysis has condition = "{condition}"')
            for term, condition in (("long", "normal"), ("short", "level1"))
            if not runs[condition]
        ]
        shaken = [runs[None] + runs["level1"], runs["level2"]]
        found += earthquakes(case, shaken)
        found += unassessed(case.ground, saturated_sand(case.ground))
        if not any(load.ground_displacement for level in shaken for one in level for load in (*one.held, one.push)):
            found.append(_MOVING_GROUND)
        ultimate = "level 2 is held to short-term limits" if runs["level2"] else _NO_FORMULA
        found.append(Requirement("The piles' ultimate strength", reason=ultimate))
        return [*found, Requirement("Settlement", reason=_NO_FORMULA)]

    def review(self, solution: Solution) -> None:
        """A constant kh0 is too stiff for a pile that moves further than the deflection at which it is defined."""
        group = solution.group
        if group.loading.analysis.condition == "level2":
            return
        largest = 0.0
        for springs, pile in zip(group.piles, solution.checked_state().piles, strict=True):
            for part in springs.layers:
                if not self.case.ground.layers[part.layer].lateral:
                    inside = stations_between(pile, part.distance[0], part.distance[-1])
                    largest = max(largest, np.hypot(*pile.profile["deflection"][inside].T).max(initial=0.0))
        if largest > (reference := self.coefficients["aij_reference_deflection"]):
            fault = f"kh0 holds up to {1e3 * reference:g} mm, and a pile moves {1e3 * largest:.3g} mm in the ground"
            group.warn(f"{group.loading.key}.condition", f'{fault}; "level2" lets kh fall with deflection')


class Aij2001(Aij2019):
    edition = 2001
