"""What a cell holds, and numbers as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from pilefem.inputs.messages import refusal, shown


@dataclass(frozen=True)
class Unusable:
    """A spreadsheet cell with no value to trust, and why. `merged` cells look blank."""

    reason: str
    merged: bool = False


class Measured(float):
    """A number that the format of its cell shows with a `unit`."""

    unit: str


Cell = str | int | float | bool | Unusable
# The line on which a row starts, and its filled cells by position.
Line = tuple[int, dict[int, Cell]]

MAX_ROWS = 200_000
MAX_COLUMNS = 500
MAX_CELLS = 2_000_000

_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | dict.fromkeys(map(ord, "−–‐"), ord("-"))
_NARROW |= dict.fromkeys(map(ord, "\u3000\xa0\u2009\u202f"), ord(" ")) | {ord("’"): ord("'"), ord("′"): ord("'")}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
# Sign (▲ and △ are a Japanese minus), digits with any marks, exponent, and a unit or a denominator.
_NUMBER = re.compile(r"([+▲△-]?)((?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[ '](?=[0-9]{3}))*+)([eE][+-]?[0-9]{1,3})?\s*(.*)")
_PLAIN = re.compile(r"[0-9]*[.,]?[0-9]*")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_LONGEST = 100


def narrow(text: str) -> str:
    """Full-width letters, digits and signs as ordinary ones."""
    return text if text.isascii() else text.translate(_NARROW)


def trimmed(text: str) -> str:
    """Without the spaces around it, or the invisible marks that come with pasted text."""
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def size_refusal() -> Exception:
    limits = f"{MAX_ROWS:,} rows, {MAX_COLUMNS} columns and {MAX_CELLS:,} cells"
    return refusal(f"is larger than the limit for a table, {limits}; delete what lies outside the table, or split it")


class _Parts(NamedTuple):
    sign: str
    digits: str
    exponent: str
    rest: str


def _parts(text: str) -> _Parts | None:
    match = _NUMBER.fullmatch(narrow(text)) if len(text) <= _LONGEST else None
    if match is None:
        return None
    sign, digits, exponent, rest = match.groups("")
    return _Parts("-" if sign in ("▲", "△") else sign, digits, exponent, rest)


def decimal_marks(cells: Iterable[Cell]) -> str:
    """Those of "." and "," that some cell can only be using as its decimal mark."""
    marks: set[str] = set()
    for cell in cells:
        parts = _parts(cell) if isinstance(cell, str) else None
        if parts is None or parts.rest not in ("", "%") or (_EITHER.fullmatch(parts.digits) and not parts.exponent):
            continue
        if _PLAIN.fullmatch(parts.digits):
            marks.update(mark for mark in ".," if mark in parts.digits)
        elif grouped := _GROUPED.fullmatch(parts.digits):
            marks.update(grouped[3] or "")
    return "".join(sorted(marks))


@dataclass(frozen=True)
class Notation:
    """How one table writes numbers: the decimal `marks` that it is seen to use, and its `separator` of columns.

    `point_is_usual` where its headings come from a country that never writes a decimal comma.
    """

    marks: str
    separator: str
    point_is_usual: bool = False

    def split(self, text: str) -> tuple[str, str] | None:
        """(number with a decimal point, whatever follows it), or None for text that starts with no number."""
        parts = _parts(text)
        if parts is None:
            return None
        sign, digits, exponent, rest = parts
        if _EITHER.fullmatch(digits) and not exponent:
            digits = self._decimal_or_thousands(digits)
        elif _PLAIN.fullmatch(digits):
            if "," in digits and "." in self.marks and self.separator not in (";", "\t"):
                raise refusal(f"{shown(text)} has a comma where other cells have a decimal point; use one mark in all")
            digits = digits.replace(",", ".")
        elif grouped := _GROUPED.fullmatch(digits):
            digits = grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
        else:
            return None
        return sign + digits + exponent, rest

    def _decimal_or_thousands(self, digits: str) -> str:
        mark = digits[-4]
        decimal = digits.replace(",", ".")
        thousands = digits.replace(mark, "")
        if self.marks == mark or (mark == "." and not self.marks and (self.point_is_usual or self.separator != ";")):
            return decimal
        if mark == "," and "," not in self.marks and (self.point_is_usual or self.separator in (",", "，")):
            return thousands
        cure = f"write {thousands} with no thousands separator, or {digits}0 for the decimal"
        raise refusal(f"{shown(digits)} is ambiguous, as it may mean {decimal} or {thousands}; {cure}")
