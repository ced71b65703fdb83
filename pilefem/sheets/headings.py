"""Headings of columns: the name, the unit, and which known column is meant."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache

from pilefem.inputs import units
from pilefem.sheets.cells import Cell, narrow

NOTES = "#"  # stands for any column that is for people only

_NOTE_HEADINGS = {"note", "notes", "remark", "remarks", "comment", "comments", "no", "no.", "memo"}
_NOTE_HEADINGS |= {"備考", "摘要", "メモ", "番号", "層番号", "層no", "層no.", "杭番号", "杭no", "杭no."}
_TOTALS = {"total", "totals", "sum", "subtotal", "average", "mean", "計", "合計", "小計", "総計", "平均"}
_NO_UNIT = {"", "-", "―", "—", "ー", "回", "blows"}
_BASE_UNITS = {"m", "kN", "kNm", "kPa", "kN/m", "kN/m2", "kN/m3", "s", "sec", "deg", "degree", "degrees", "°", "度"}
_UNITS_TITLE = re.compile(r"(?:単位|\bunits?)\s*[:=](.*)", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[(?![0-9]+\])([^\[\]]*)\]|【(.*)】|〔(.*)〕)", re.DOTALL)
_SUFFIXED = re.compile(r"(.+?)[\s,_]+(\S+(?: c?m+)?)", re.DOTALL)
_KEY = re.compile(r'[A-Za-z_]\w*(?:\.(?:"[^"]*"|[^\s.,;\[\]"]+)|\[[0-9]+\])+')
_LONGEST = 200


def fold(text: str) -> str:
    """The same for every spelling that differs only in width, letter case, spaces or underscores."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", narrow(text)).casefold())


def _fold_unit(text: str) -> str:
    return re.sub(r"[*·・⋅.^]", "", fold(units.spelling_of(text[:_LONGEST])))


@cache
def _known_units() -> dict[str, str]:
    dimensions = [value for value in vars(units).values() if isinstance(value, units.Dimension)]
    names = [name for dimension in dimensions for name in dimension.factors]
    names += ["%", "s", "sec", "ms", "g", "gal", "m/s", "m/s2", "cm/s2", "mm/s2", "ft/s2", "in/s2"]
    return {_fold_unit(name): name for name in names}


def spelt_unit(text: str) -> str:
    """A unit as case files spell it, whatever its letter case; "" for a mark that means no unit."""
    text = narrow(text).strip()
    return "" if text.lower() in _NO_UNIT else _known_units().get(_fold_unit(text), text)


def split_unit(heading: str) -> tuple[str, str]:
    """(name, unit) of "thickness (m)" or "層厚［m］"."""
    heading = narrow(heading)
    match = _BRACKETED.fullmatch(heading) if len(heading) <= _LONGEST else None
    if match is None:
        return heading, ""
    return match[1], spelt_unit(next(unit for unit in match.groups()[1:] if unit is not None))


def unit_apart(heading: str) -> tuple[str, str]:
    """As `split_unit`, and also for "thickness_m" or "thickness, m". Not for keys, which may end like a unit."""
    name, unit = split_unit(heading)
    suffixed = _SUFFIXED.fullmatch(name) if not unit and len(name) <= _LONGEST else None
    if suffixed and _fold_unit(suffixed[2]) in _known_units():
        return suffixed[1], spelt_unit(suffixed[2])
    return name, unit


def lone_unit(cell: Cell) -> str | None:
    """The unit in a cell that holds nothing else, as in a row of units under the headings."""
    if not isinstance(cell, str):
        return None
    name, unit = split_unit(cell)
    if not name:
        return unit
    return spelt_unit(cell) if narrow(cell) in _NO_UNIT or _fold_unit(cell) in _known_units() else None


def foreign_unit(title: Cell) -> str | None:
    """A unit other than a case's own in a title such as "(単位: tf)"."""
    stated = _UNITS_TITLE.search(narrow(title)[:_LONGEST]) if isinstance(title, str) else None
    named = (_known_units().get(_fold_unit(word)) for word in re.split(r"[\s,;、()\[\]]+", stated[1] if stated else ""))
    return next((unit for unit in named if unit and unit not in _BASE_UNITS), None)


def is_dotted_key(name: str) -> bool:
    return len(name) <= _LONGEST and _KEY.fullmatch(name) is not None


def is_note(name: str) -> bool:
    return name.startswith(NOTES) or fold(name) in _NOTE_HEADINGS


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and fold(cell).rstrip(":") in _TOTALS


class Vocabulary:
    """The columns that a table may have, each with the other headings that mean it."""

    def __init__(self, columns: Mapping[str, Iterable[str]]) -> None:
        self.names = list(columns)
        self._exact = {other: name for name in columns for other in columns[name]} | {name: name for name in columns}
        meanings: dict[str, set[str]] = {}
        for heading, name in self._exact.items():
            meanings.setdefault(fold(heading), set()).add(name)
        self._folded = {heading: names.pop() for heading, names in meanings.items() if len(names) == 1}

    def find(self, heading: str) -> tuple[str, str] | None:
        """(column, unit), or None for a heading that is not known."""
        if len(heading) > _LONGEST:
            return None
        for name, unit in ((heading, ""), unit_apart(heading)):
            if column := self._column(name):
                return column, unit
        return None

    def _column(self, name: str) -> str | None:
        if column := self._exact.get(name) or self._folded.get(fold(name)):
            return column
        # A word and then its symbol, as in "粘着力 c".
        folded = fold(name)
        for cut in range(max(1, len(folded) - 4), len(folded)):
            column = self._folded.get(folded[:cut])
            if column and column == self._folded.get(folded[cut:]):
                return column
        return None
