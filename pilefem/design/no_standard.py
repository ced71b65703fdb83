"""What holds where a case names no standard."""

from collections.abc import Sequence

from pilefem.case import RCCircle
from pilefem.design.shared.materials import USUAL_MATERIALS
from pilefem.design.shared.yielding import all_yield_or_row_pushed
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, SpringRules, Standard, Yield
from pilefem.inputs.messages import key_part


class NoStandard(Standard):
    """No spring is derived and nothing is required. Materials and the condition of yield are the road code's."""

    materials = USUAL_MATERIALS
    pile_checks = None

    def springs(self, loading: Loading) -> SpringRules:
        return _GivenSprings(loading)

    def first_yield(self, loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
        return all_yield_or_row_pushed(loading, events)

    def requirements(self, group: Group) -> list[Requirement]:
        return []


class _GivenSprings(SpringRules):
    def finish(self, group: Group) -> None:
        """Speaks up for the inputs that only a standard reads."""
        for springs, pile in group.distinct_piles():
            elastic = [part.section for part in springs.segments if not (part.bending or part.fibres)]
            if any(isinstance(section, RCCircle) for section in elastic):
                message = "with no standard the bars are not used, and the gross section stays elastic"
                group.warn(f"pile_types.{key_part(pile.type_name)}", message)
        if any(analysis.standard for analysis in self.case.analyses.values()):
            return
        for index, entry in enumerate(self.case.piles):
            if entry.row or entry.spacing:
                key = f"piles[{index}].{'row' if entry.row else 'spacing'}"
                raise InputError.at(key, "would be ignored, as no standard is in force; use p_multiplier instead")
