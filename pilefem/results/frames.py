"""The summary's tables as pandas DataFrames, in kN, m and rad, and counted from 0."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pilefem.inputs.messages import shown, suggestion
from pilefem.results.summary import Summary

_Rows = Iterator[Summary]


def _single_values(data: Mapping[str, Any], above: str = "") -> Summary:
    """Those that are not lists, each under its path."""
    found: Summary = {}
    for key, value in data.items():
        if isinstance(value, Mapping):
            found |= _single_values(value, f"{above}{key}.")
        elif value is not None and not isinstance(value, list):
            found[above + key] = value
    return found


def _series(table: Mapping[str, list[Any]] | None) -> _Rows:
    for row in zip(*(table or {}).values(), strict=True):
        yield dict(zip(table or {}, row, strict=True))


def _checked_piles(analysis: Summary) -> list[Summary]:
    """At the response where there is one, else at the last step."""
    piles = analysis.get("piles") or []
    at_response = (analysis.get("response") or {}).get("piles") or [{}] * len(piles)
    return [pile | then for pile, then in zip(piles, at_response, strict=True)]


def _piles(analysis: Summary) -> _Rows:
    for index, pile in enumerate(_checked_piles(analysis)):
        yield {"pile": index, **_single_values(pile)}


def _profiles(analysis: Summary) -> _Rows:
    for index, pile in enumerate(_checked_piles(analysis)):
        yield from ({"pile": index, **row} for row in _series(pile.get("envelope") or pile.get("profile")))


def _checks(analysis: Summary) -> _Rows:
    for name, check in analysis["checks"].items():
        yield {"check": name, **check}


def _listed(key: str) -> Callable[[Summary], _Rows]:
    return lambda analysis: map(_single_values, analysis.get(key) or ())


def _columns(key: str) -> Callable[[Summary], _Rows]:
    return lambda analysis: _series(analysis.get(key))


_TABLES: dict[str, Callable[[Summary], _Rows]] = {
    "analyses": lambda analysis: iter([_single_values(analysis)]),
    "checks": _checks,
    "piles": _piles,
    "profiles": _profiles,
    **{key: _listed(key) for key in ("events", "modes")},
    **{key: _columns(key) for key in ("curve", "history", "spectrum", "peak_motion", "peak_strain")},
}


def frame(analyses: Mapping[str, Summary], table: str) -> Any:
    """The rows of one table for these analyses, led by a column that names the analysis."""
    if table not in _TABLES:
        raise KeyError(f"no table is named {shown(table)}; {suggestion(table, _TABLES)}")
    try:
        import pandas
    except ImportError:
        raise ImportError("a DataFrame needs pandas; install it with pip install pandas") from None
    rows = [{"analysis": name, **row} for name, analysis in analyses.items() for row in _TABLES[table](analysis)]
    return pandas.DataFrame(rows) if rows else pandas.DataFrame(columns=["analysis"])
