"""What one analysis was run with. A results file keeps it, so that a report never works it out again."""

import json
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pilefem.case import Analysis, Case, Load
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.layer_effects import ASSUMPTIONS
from pilefem.inputs.table import table
from pilefem.standards import building, road


class UsedCoefficient(NamedTuple):
    """A coefficient that was not confirmed against its standard's text, with the value that it had in the run."""

    name: str
    value: float | None
    meaning: str


class AnalysisInput(NamedTuple):
    """`loads` are those that the analysis applied. `designed` is true if the case's [design] table made it."""

    analysis: Analysis
    loads: Mapping[str, Load]
    designed: bool
    unconfirmed: tuple[UsedCoefficient, ...]


def input_of(loading: Loading, unconfirmed: Iterable[str]) -> AnalysisInput:
    """Of an analysis that was just solved, given the names of the unconfirmed coefficients that it used."""
    # Rings, PHC piles and the usual materials serve under any standard.
    tables = (loading.standard.table, building.COEFFICIENTS, road.COEFFICIENTS, ASSUMPTIONS)
    used = []
    for name in unconfirmed:
        known = next((one[name] for one in tables if name in one), None)
        used.append(UsedCoefficient(name, known.value if known else None, known.meaning if known else ""))
    named = {name for _, name in loading.analysis.named_loads()}
    loads = {name: load for name, load in zip(loading.load_names, loading.loads, strict=True) if name in named}
    return AnalysisInput(loading.analysis, loads, loading.key == "design", tuple(used))


def to_json(found: AnalysisInput, case: Case, name: str) -> str:
    """The analysis is null where it is the case's own of that name, as it may hold a long record."""
    data = {
        "analysis": None if found.analysis == case.analyses.get(name) else found.analysis.to_dict(),
        "loads": {key: load.to_dict() for key, load in found.loads.items()},
        "designed": found.designed,
        "unconfirmed": [one._asdict() for one in found.unconfirmed],
    }
    return json.dumps(data)


def from_json(text: str, case: Case, name: str) -> AnalysisInput:
    """The reverse of `to_json`."""
    data = json.loads(text)
    return AnalysisInput(
        table(Analysis).read(data["analysis"]) if data["analysis"] else case.analyses[name],
        {key: Load.from_dict(load) for key, load in data["loads"].items()},
        data["designed"],
        tuple(UsedCoefficient(**one) for one in data["unconfirmed"]),
    )
