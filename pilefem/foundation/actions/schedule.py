"""The analyses that a case stands for: its own, their liquefied twins, and those of its [design] table."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pilefem.case import Analysis, Case, Load
from pilefem.design.road.situations import design_runs
from pilefem.errors import InputError
from pilefem.inputs.messages import key_part
from pilefem.standards.working import Derived


class Scheduled(NamedTuple):
    """One analysis to run. `key` is where the case asks for it, and `working` is that of its `loads`."""

    analysis: Analysis
    key: str
    loads: Mapping[str, Load]
    working: tuple[Derived, ...] = ()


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
    for name, analysis in case.analyses.items():
        key = f"analyses.{key_part(name)}"
        if analysis.liquefied != "both":
            yield name, Scheduled(analysis, key, case.loads)
            continue
        for suffix, liquefied in (("", False), ("_liquefied", True)):
            yield name + suffix, Scheduled(analysis.model_copy(update={"liquefied": liquefied}), key, case.loads)
    if case.design:
        for name, analysis, loads, working in design_runs(case):
            yield name, Scheduled(analysis, "design", loads, working)


def spelt_out(case: Case, name: str) -> Case:
    """A case that lists this scheduled analysis, and its loads, as its own."""
    if name in case.analyses and case.analyses[name].liquefied != "both":
        return case
    analysis, _, loads, _ = schedule(case)[name]
    return case.model_copy(update={"analyses": {name: analysis}, "loads": loads, "design": None, "structure": None})
