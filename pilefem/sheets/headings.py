"""Headings of columns: the name, the unit, and which known column is meant."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache

from pilefem.inputs import units
from pilefem.inputs.us_units import us_spelling
from pilefem.sheets.cells import Cell, narrow

NOTES = "#"  # stands for any column that is for people only

_NOTE_HEADINGS = {"note", "notes", "remark", "remarks", "comment", "comments", "no", "no.", "memo"}
_NOTE_HEADINGS |= {
    "備考",
    "摘要",
    "メモ",
    "番号",
    "層番号",
    "注記",
    "注",
    "コメント",
    "層no",
    "層no.",
    "杭番号",
    "杭no",
    "杭no.",
}
_NO_UNIT = {"", "-", "―", "—", "ー", "回", "blows", "回/30cm", "blows/30cm", "blows/300mm", "blows/ft", "bpf"}
BASE_UNITS = {
    "m2",
    "m4",
    "m/s",
    "kNm/rad",
    "%",
    "m",
    "kN",
    "kNm",
    "kPa",
    "kN/m",
    "kN/m2",
    "kN/m3",
    "s",
    "sec",
    "deg",
    "degree",
    "degrees",
    "°",
    "度",
}
_WEIGHTS = re.compile(r"(?:t|tons?|tonnes?|tonf|トン|kg|g(?=/))(?:/?c?m[23]?|/?ft[23]?)?")
_JAPANESE = re.compile(r"[ぁ-ヿ一-鿿ｦ-ﾟ]")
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


def known_unit(word: str) -> str | None:
    """The unit that a word spells in any letter case, or None. A tonne counts, though no key takes it."""
    folded = _fold_unit(word)
    return _known_units().get(folded) or (narrow(word) if _WEIGHTS.fullmatch(folded) else None)


def uses_decimal_point(headings: Iterable[Cell]) -> bool:
    """Whether headings are in Japanese or name a US unit. Neither country writes a decimal comma."""
    texts = [heading for heading in headings if isinstance(heading, str)]
    return any(_JAPANESE.search(text) or us_spelling(known_unit(unit_apart(text)[1]) or "") for text in texts)


def is_dotted_key(name: str) -> bool:
    """Whether a heading is a key of a case with several parts, such as `ground.layers[0].N`."""
    return len(name) <= _LONGEST and _KEY.fullmatch(name) is not None


def is_note(name: str) -> bool:
    """Whether a heading marks a column that is for people only."""
    return name.startswith(NOTES) or fold(name) in _NOTE_HEADINGS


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
