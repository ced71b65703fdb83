"""What an analysis cannot make of a section that is not round, or of a user's law in a member."""

from collections.abc import Iterator

from pilefem.case import Case, Modal, UserLaw
from pilefem.case.sections.base import NOT_ROUND, BoxSection
from pilefem.errors import InputError, Problem
from pilefem.foundation.model.symmetry import stays_in_plane
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import Segment
from pilefem.foundation.springs.sections import BENDING_KEYS, pier_segment
from pilefem.inputs.messages import key_part
from pilefem.standards.pile import section_key


def at_their_sections(error: InputError, case: Case) -> InputError:
    """The error, with any refusal by a formula for round piles placed at the first section that is not round."""
    keys = [
        section_key(f"pile_types.{key_part(name)}", kind, index)
        for name, kind in {pile.type_name: pile.type for pile in case.placed}.items()
        for index, span in enumerate(kind.segments)
        if isinstance(span.section, BoxSection)
    ]
    if not (keys and any(NOT_ROUND in problem.message for problem in error.problems)):
        return error
    return InputError(
        Problem(f"{keys[0]}.shape", one.message) if NOT_ROUND in one.message else one for one in error.problems
    )


def section_problems(group: Group) -> Iterator[Problem]:
    """Also warns where the two axes of a section yield apart."""
    loading = group.loading
    pier = loading.case.pier
    if pier and isinstance(pier.hinge, UserLaw) and loading.check:
        yield _has_no_corners("pier.hinge", loading.key)
    for key, segment in _special_segments(group):
        for own in filter(None, (segment, segment.across)):
            if own.bending and own.bending.user and loading.check:
                yield _has_no_corners(f"{key}.{BENDING_KEYS[own.axis]}", loading.key)
        if segment.yields and not segment.bends_alike and not isinstance(loading.analysis, Modal):
            yield from _two_tables(group, key, segment)
    x, y = loading.direction
    if (
        pier
        and isinstance(pier.section, BoxSection)
        and x * y
        and getattr(loading.analysis, "foundation", "piles") != "piles"
    ):
        fault = "two springs act in one plane, and this pier leaves it"
        yield Problem(f"{loading.key}.foundation", f'{fault}; shake it along x or y, or use "piles"')


def _special_segments(group: Group) -> Iterator[tuple[str, Segment]]:
    """Those that are not round or follow a user's law, with the key of each."""
    loading = group.loading
    pier = loading.case.pier
    for springs, placed in group.distinct_piles():
        for index, segment in enumerate(springs.segments):
            if segment.across or (segment.bending and segment.bending.user):
                yield section_key(f"pile_types.{key_part(placed.type_name)}", placed.type, index), segment
    if pier and (isinstance(pier.section, BoxSection) or isinstance(pier.section.bending, UserLaw)):
        yield "pier.section", pier_segment(loading)


def _has_no_corners(key: str, analysis: str) -> Problem:
    fault = f"a law of your own has no corners, which the check of {analysis} needs"
    return Problem(key, f"{fault}; give a table, or leave the check out")


def _two_tables(group: Group, key: str, segment: Segment) -> Iterator[Problem]:
    assert segment.across
    planar = stays_in_plane(group, [action for actions in group.actions for action in actions])
    for own in (segment,) if planar else (segment, segment.across):
        if not own.bending:
            fault = f"missing, and {group.loading.key} moves the section along its own {'xy'[own.axis]}"
            yield Problem(
                f"{key}.{BENDING_KEYS[own.axis]}", f"{fault}; give that M-phi too, with one corner if elastic"
            )
    if not planar:
        fault = "yields about each axis on its own, which overstates its strength where it bends about both"
        group.warn(key, f"{fault}; fibres = true follows that")
