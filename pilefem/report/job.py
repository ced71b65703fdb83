"""One set of results as the report reads it: summarised once, with its distinct and governing piles."""

import copy
import json
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.ranges import ranges
from pilefem.report.words import Words

if TYPE_CHECKING:
    from pilefem.results import Results

MOST_ROWS = 60

Data = dict[str, Any]
Groups = list[list[int]]


class Working(NamedTuple):
    """A derived value. `pile` is the first that it is for, or -1 for the whole foundation."""

    pile: int
    part: str
    name: str
    value: float
    unit: str
    formula: str
    inputs: str
    unconfirmed: str


class Job:
    """`whole` asks for every row, as a spreadsheet holds them, where a page shows those that govern."""

    def __init__(self, results: "Results", lang: str, whole: bool = False) -> None:
        if not hasattr(results, "summary"):
            raise TypeError(f"expected Results, not {type(results).__name__}; use pilefem.run or pilefem.read_results")
        self.words, self.whole = Words(lang), whole
        self.most_rows = None if whole else MOST_ROWS
        # Through JSON, so that fresh results, with their tuples and NumPy numbers, read exactly as stored ones do.
        self.results, self.case, self.summary = results, results.case, json.loads(json.dumps(results.summary()))
        self.analyses: dict[str, Data] = self.summary["analyses"]
        self.inputs = {name: results._input(name, self.analyses[name]) for name in results._names}
        self._working: dict[str, list[Working]] = {}

    def entire(self) -> "Job":
        """For a table that must lose no row, even on a page."""
        other = copy.copy(self)
        other.most_rows = None
        return other

    def choose(self, name: str | None, what: str, has: Callable[[Data], object]) -> str:
        """The analysis named, or else the first, that has what a figure needs."""
        able = [key for key, analysis in self.analyses.items() if has(analysis)]
        if name is not None and name not in self.analyses:
            raise InputError.at("analysis", f"none is named {shown(name)}; {suggestion(name, self.analyses)}")
        if not able:
            raise InputError.at("analysis", f"no analysis of these results has {what}")
        if name is not None and name not in able:
            raise InputError.at("analysis", f"{shown(name)} has no {what}; {suggestion(None, able)}")
        return name or able[0]

    def option(self, name: str, key: str) -> Any:
        """A key of an analysis as it was run, or None where its type has no such key."""
        return getattr(self.inputs[name].analysis, key, None) if name in self.inputs else None

    def has_top(self, name: str) -> bool:
        """Whether top_sway is anything but the footing's own sway."""
        return bool(self.option(name, "top_height") or self.case.pier)

    def direction(self, name: str) -> float:
        """Degrees from x toward y, along which the analysis's results are taken."""
        named = self.option(name, "push") or self.option(name, "load")
        load = self.inputs[name].loads.get(named) if isinstance(named, str) else None
        return float(getattr(load, "direction", None) or self.option(name, "direction") or 0.0)

    def working(self, name: str) -> list[Working]:
        if name not in self._working:
            arrays = self.results.arrays(name)
            columns = [arrays[key].tolist() for field in Working._fields if (key := f"working_{field}") in arrays]
            self._working[name] = [Working(*row) for row in zip(*columns, strict=True)]
        return self._working[name]

    def named(self, piles: Iterable[int]) -> str:
        return ranges(piles, None if self.whole else 6)


def checked_piles(analysis: Data) -> list[Data]:
    """Each pile at the state that is checked: the response if there is one, else the last step."""
    piles, response = analysis.get("piles") or [], analysis.get("response") or {}
    return [pile | then for pile, then in zip(piles, response["piles"], strict=True)] if "piles" in response else piles


def alike(piles: list[Data], of: Callable[[Data], object]) -> Groups:
    """The piles' numbers, grouped where `of` gives the same to six digits."""
    groups: dict[str, list[int]] = {}
    for index, pile in enumerate(piles):
        groups.setdefault(json.dumps(_rounded(of(pile))), []).append(index)
    return list(groups.values())


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{round(value, 8):z.6g}" if isinstance(value, float) else value


def forces(pile: Data) -> list[float]:
    """What tells one pile's state from another's, the most telling first."""
    head, envelope = pile.get("head") or {}, pile.get("envelope") or {}
    found = [max(map(abs, envelope[key])) for key in ("moment", "shear") if envelope.get(key)]
    found += (pile.get("peak") or {}).values()
    found += [head.get("moment"), head.get("axial"), pile.get("peak_moment"), head.get("shear")]
    return [value or 0.0 for value in (*found, head.get("cross_moment"), head.get("cross_shear"))]


def governing(analysis: Data, groups: Groups, most: int) -> Groups:
    """All the groups if they are few; else those with the worst of a check, or an extreme of a force."""
    if len(groups) <= most:
        return groups
    piles, checks = checked_piles(analysis), (analysis.get("checks") or {}).values()
    group_of = {pile: number for number, group in enumerate(groups) for pile in group}
    picked = [group_of.get(check.get("pile")) for check in checks if not check.get("ok", True)]
    for column in zip(*(forces(piles[pile]) for pile in group_of), strict=False):
        # Rounded, so that a tie goes to the first pile.
        values = [float(_rounded(float(value))) for value in column]
        if max(values) - min(values) > 1e-6:
            ends = sorted((max(values), min(values)), key=abs, reverse=True)
            picked += [list(group_of.values())[values.index(end)] for end in ends]
    picked += [group_of.get(check.get("pile")) for check in checks]
    numbers = [number for number in dict.fromkeys(picked) if number is not None] or [0]
    return [groups[number] for number in sorted(numbers[:most])]
