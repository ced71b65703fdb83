"""The analyses that a case stands for: its own, their liquefied twins, and those of its [design] table."""

from collections.abc import Iterator, Mapping

from pilefem.case import Case
from pilefem.design.registry import standards_of
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Scheduled
from pilefem.inputs.messages import key_part


def schedule(case: Case) -> Mapping[str, Scheduled]:
    """By name, in the order in which they are run."""
    found: dict[str, Scheduled] = {}
    for name, one in _runs(case):
        if name in found:
            key = found[name].key if one.key == "design" else f"analyses.{key_part(name)}"
            raise InputError.at(key, f'the name "{name}" is also made for another analysis; rename this one')
        found[name] = one
    return found


def _runs(case: Case) -> Iterator[tuple[str, Scheduled]]:
    standards = standards_of(case)
    for name, analysis in case.analyses.items():
        run = Scheduled(
            analysis, standards[analysis.standard or case.standard], f"analyses.{key_part(name)}", case.loads
        )
        if analysis.liquefied != "both":
            yield name, run
            continue
        for suffix, liquefied in (("", False), ("_liquefied", True)):
            yield name + suffix, run._replace(analysis=analysis.model_copy(update={"liquefied": liquefied}))
    if case.design:
        yield from standards[case.standard].situations()


def spelt_out(case: Case, name: str) -> Case:
    """A case that lists this scheduled analysis, and its loads, as its own."""
    if name in case.analyses and case.analyses[name].liquefied != "both":
        return case
    run = schedule(case)[name]
    own = {"analyses": {name: run.analysis}, "loads": run.loads, "design": None, "structure": None}
    return case.model_copy(update=own)
