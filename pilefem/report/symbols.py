"""The plain names in a standard's formulas as proper symbols, each with its unit.

The text is marked up as in "σ_{ck}" and "D^{-0.75}". A page sets that low and high, and `unmarked` takes it out.
"""

import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from pilefem.report.numbers import significant, without_round_off
from pilefem.report.units import scale, unit_shown
from pilefem.report.word_lists import wording
from pilefem.report.words import Words

_SIGNS = {">=": "≥", "<=": "≤", " x ": " × ", " - ": " − ", "sqrt": "√", "sum(": "Σ("}
_SIGNS |= {"level1": "level 1", "M-phi": "M–φ", "N/mm2": "N/mm²", "N/m3": "N/m³", "N/cm3": "N/cm³"}
_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(-?[0-9]+(?:\.[0-9]+)?|[a-z]\b))")
_WORD = re.compile("[a-z ]{4,}")
_GREEK = frozenset({"alpha", "beta", "gamma", "delta", "theta", "sigma", "kappa", "lambda"})


class Symbol(NamedTuple):
    """`text` is empty for a name that the list of symbols lacks."""

    text: str
    unit: str


class Symbols:
    """The symbols of one derived value. Its name, then its topic, narrow what a letter such as N or d means."""

    def __init__(self, words: Words, topic: str = "", name: str = "") -> None:
        self.words = words
        self.scopes = (f"{name}.", f"{topic}.", "")

    def _entry(self, name: str) -> list[str]:
        known = wording("symbols")
        found: str | list[str] = next((known[scope + name] for scope in self.scopes if scope + name in known), [])
        return [found] if isinstance(found, str) else found

    def _text(self, entry: list[str]) -> str:
        text = self.words(entry[0]) if _WORD.fullmatch(entry[0]) else entry[0]
        return re.sub(r"_([^\s/()]+)", r"_{\1}", text)

    def of_value(self, name: str, unit: str) -> Symbol:
        """Of the derived value itself, which is kept in `unit`."""
        entry = self._entry(name)
        return Symbol(self._text(entry) if entry else "", self.words.chosen_unit(unit, entry[1:]))

    def of_input(self, name: str) -> Symbol:
        """Of a number that goes into the formula. Only the list of symbols knows its unit."""
        if not (entry := self._entry(name)):
            line = f'"{self.scopes[0]}{name}" = ["symbol, such as P_NU", "metric unit, if it has one"]'
            self.words.missing.add(("symbols", line))
            return Symbol(name, "")
        return Symbol(self._text(entry), self.words.chosen_unit(entry[1], entry[1:]) if len(entry) > 1 else "")

    def equated(self, name: str, value: float, digits: int | None = None) -> str:
        """Such as "σ_{ck} = 24 N/mm²", from "fck" and 24000."""
        text, unit = self.of_input(name)
        number = (
            significant(without_round_off(value * scale(unit), unit), digits)
            if isinstance(value, int | float)
            else value
        )
        return f"{text} = {number} {unit_shown(unit)}".replace(" °", "°").rstrip()

    def formula(self, text: str, names: Collection[str] = ()) -> str:
        """A plain word, such as "depth", is taken for a symbol only if it is among `names`."""

        def symbol(match: re.Match[str]) -> str:
            name = match[0]
            prose = _WORD.fullmatch(name) and name not in _GREEK and name not in names
            entry = [] if prose else self._entry(name)
            return self._text(entry) if entry else name

        if re.fullmatch(r"[a-z]+(_[a-z0-9]+){2,}", text):  # the key of a coefficient
            return self.words("from the rule's table")
        for plain, sign in _SIGNS.items():
            text = text.replace(plain, sign) if plain != " x " or "x" not in names else text
        return _POWER.sub(lambda power: f"^{{{power[1] or power[2]}}}", _any_symbol().sub(symbol, text))


@cache
def _any_symbol() -> re.Pattern[str]:
    names = {key.rpartition(".")[2] for key in wording("symbols")}
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.compile(rf"(?<![A-Za-z0-9_'])(?:{longest_first})(?![A-Za-z0-9_'])")


def unmarked(text: str) -> str:
    """For a spreadsheet or a terminal, which cannot set text low, high or as code."""
    return re.sub(
        r"_\{(.*?)\}|`(.*?)`", lambda match: match[1] or match[2] or "", re.sub(r"\^\{(.*?)\}", r"^(\1)", text)
    )
