"""One set of results as the report reads it: summarised once, with its distinct and governing piles."""

import copy
import json
import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.names import Names, pile_labels
from pilefem.report.verdict import is_unsolved, severity
from pilefem.report.words import Words

if TYPE_CHECKING:
    from pilefem.results import Results
    from pilefem.results.analysis_input import UsedCoefficient

MOST_ROWS = 60
MOST_IN_FULL = 8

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

    def __init__(self, results: "Results", lang: str, units: str = "si", *, whole: bool = False) -> None:
        if not hasattr(results, "summary"):
            raise TypeError(f"expected Results, not {type(results).__name__}; use pilefem.run or pilefem.read_results")
        self.words = Words(lang, units)
        self.whole = whole
        self.results = results
        self.case = results.case
        self.most_rows = None if whole else MOST_ROWS
        # Through JSON, so that fresh results, with their tuples and NumPy numbers, read exactly as stored ones do.
        self.summary = json.loads(json.dumps(results.summary()))
        self.analyses: dict[str, Data] = self.summary["analyses"]
        self.inputs = {name: results._input(name, self.analyses[name]) for name in results._names}
        self.names = Names(self.words, self.case, self.analyses)
        self._working: dict[str, list[Working]] = {}

    @cached_property
    def in_full(self) -> list[str]:
        """The analyses whose results a page gives in full: the one that governs each situation of a design.

        Of a checked analysis and its liquefied twin, it is the worse.
        """
        found = self._governing(lambda analysis: analysis.get("situation"))
        pairs = [(name, f"{name}_liquefied") for name in self.case.analyses if not self.whole]
        milder = [
            min(reversed(pair), key=self.badness)
            for pair in pairs
            if pair[1] not in self.case.analyses and all(one in found and self._passes(one) for one in pair)
        ]
        return [name for name in found if name not in milder]

    def _passes(self, name: str) -> bool:
        checks = self.analyses[name].get("checks") or {}
        return bool(checks) and all(check.get("ok") for check in checks.values())

    @cached_property
    def worked_out(self) -> list[str]:
        """Those whose springs and working a page gives. Liquefied ground has springs of its own."""
        worst = self._governing(lambda analysis: (analysis.get("situation"), analysis.get("liquefied")))
        return [name for name in self.analyses if name in worst or name in self.in_full]

    @cached_property
    def coefficients(self) -> list["UsedCoefficient"]:
        """The unconfirmed ones, in the order in which the report numbers them."""
        # A comparison only repeats the names that its members used.
        own = [one for one in self.inputs.values() if one.analysis.type != "comparison"]
        used = dict.fromkeys(used for one in own for used in one.unconfirmed)
        return sorted(used, key=lambda one: one.name)

    def badness(self, name: str) -> tuple[Any, ...]:
        """Sorts analyses: by failure, then by the worst check, then by sway."""
        analysis = self.analyses[name]
        worst = max(map(severity, (analysis.get("checks") or {}).values()), default=(False, 0.0))
        sway = (analysis.get("footing") or {}).get("sway") or 0.0
        return is_unsolved(analysis), *worst, round(abs(sway), 9)

    def _governing(self, kind_of: Callable[[Data], object]) -> list[str]:
        """The worst of each kind. The case's own analyses are all taken, unless they are many."""
        if self.whole:
            return list(self.analyses)
        ranked = sorted(self.analyses, key=self.badness, reverse=True)
        worst: dict[object, str] = {}
        for name in ranked:
            analysis = self.analyses[name]
            worst.setdefault((name in self.names.variants, analysis.get("type"), kind_of(analysis)), name)
        own = [name for name in ranked if name not in self.names.variants]
        chosen = {*worst.values(), *own[:MOST_IN_FULL]}
        return [name for name in self.analyses if name in chosen]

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

    def standard(self, name: str) -> str | None:
        """The one in force in an analysis."""
        return self.option(name, "standard") or self.case.standard

    def kind_of_standard(self, name: str) -> str:
        """Such as "railway" or "port": the name of the one in force, without its year. It is empty for none."""
        return (self.standard(name) or "").partition("-")[0]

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
            arrays = self.results._working(name)
            columns = [arrays[key].tolist() for field in Working._fields if (key := f"working_{field}") in arrays]
            self._working[name] = [Working(*row) for row in zip(*columns, strict=True)]
        return self._working[name]

    def named(self, piles: Iterable[int]) -> str:
        return pile_labels(piles, None if self.whole else 6)


def checked_piles(analysis: Data) -> list[Data]:
    """Each pile at the state that is checked: the response if there is one, else the last step."""
    piles, response = analysis.get("piles") or [], analysis.get("response") or {}
    return [pile | then for pile, then in zip(piles, response["piles"], strict=True)] if "piles" in response else piles


def largest_moment(pile: Data) -> float:
    """The resultant, anywhere along the pile. Files of the first release hold only the profile."""
    if "max_moment" in pile:
        return float(pile["max_moment"])
    profile = pile.get("profile") or {}
    moments = profile.get("moment") or [pile["head"]["moment"]]
    across = profile.get("cross_moment") or [0.0] * len(moments)
    return float(max(*map(math.hypot, moments, across), abs(pile.get("peak_moment") or 0)))


def yield_moment(pile: Data, distance: float) -> float | None:
    """Of the section at this distance (m) from the head."""
    section: Data = next((one for one in pile.get("sections") or () if distance <= one["distance"][1]), {})
    return section.get("yield_moment")


def alike(piles: list[Data], of: Callable[[Data], object]) -> Groups:
    """The piles' numbers, grouped where `of` gives the same to six digits."""
    groups: dict[str, list[int]] = {}
    rounded: dict[str, str] = {}  # most piles of a large group are exactly like an earlier one
    for index, pile in enumerate(piles):
        if (exact := repr(value := of(pile))) not in rounded:
            rounded[exact] = json.dumps(_rounded(value))
        groups.setdefault(rounded[exact], []).append(index)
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
