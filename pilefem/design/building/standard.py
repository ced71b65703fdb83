"""The AIJ recommendations behind the interface that the mechanics know."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from pilefem.design.building.springs import AijSprings
from pilefem.design.shared.materials import USUAL_MATERIALS
from pilefem.design.shared.pile_checks import stations_between
from pilefem.design.shared.yielding import all_yield_or_row_pushed
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Standard, Yield
from pilefem.standards import building
from pilefem.standards.coefficients import Coefficient, Coefficients
from pilefem.standards.ground import has_reduced_layer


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
        """Besides those of `precast`: both the long and the short term, and liquefaction."""
        loading = group.loading
        if loading.dynamic:
            return []
        found = []
        if has_reduced_layer(self.case.ground) and not any(one.liquefied for one in self.analyses.values()):
            reason = 'a layer has DE below 1, and no analysis has liquefied = true or "both"'
            found.append(Requirement("Liquefaction", reason=reason))
        for term, condition in (("long", "normal"), ("short", "level1")):
            if all(one.condition != condition for one in self.analyses.values()):
                found.append(Requirement(f"The {term} term", reason=f'no analysis has condition = "{condition}"'))
        if loading.analysis.condition == "level2":
            found.append(Requirement("The piles' ultimate strength", reason="level 2 is held to short-term limits"))
        return [*found, Requirement("Settlement", reason="the building rules here have no formula for it")]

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
