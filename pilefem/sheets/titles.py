"""Units that a table states away from its columns: in a title, in a comment, or in the name of its sheet."""

import re
import unicodedata
from collections.abc import Iterator

from pilefem.inputs import units
from pilefem.inputs.units import Dimension
from pilefem.sheets.cells import narrow
from pilefem.sheets.headings import known_unit

_LONGEST = 500
_STATED = re.compile(r"(?:単位(?!体積|重量)|\bunits?\b(?! +weight))(.*)", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[【〔<]([^()\[\]【】〔〕<>]*)[)\]】〕>]")
_WORD = re.compile(r"(?:[A-Za-z]|トン)(?:[A-Za-z0-9/^*·・⋅-]*[A-Za-z0-9])?")
_AFTER_NUMBER = re.compile(r"[0-9.]\s*\Z")
_EVERYDAY = {"in", "k", "s", "t", "g", "N", "ms", "Pa"}  # as likely to be a word or a symbol
_OF_FORCE = (
    units.FORCE,
    units.MOMENT,
    units.STRESS,
    units.STIFFNESS,
    units.FORCE_PER_VOLUME,
    units.ROTATIONAL_STIFFNESS,
)


def units_in_title(title: str) -> Iterator[str]:
    """Those of "(単位: tf)", "作用力 (tf)" or "Loads in kips". The unit of a number, as in "φ1200 mm", is not one."""
    title = unicodedata.normalize("NFKC", narrow(title[:_LONGEST]))
    stated = _STATED.search(title)
    bracketed = [match.span() for match in _BRACKETS.finditer(title) if _holds_units_alone(match[1])]
    for word in _WORD.finditer(title):
        unit = known_unit(word[0])
        if unit is None or _AFTER_NUMBER.search(title, 0, word.start()):
            continue
        if word[0] == "in" and re.match(r"\s+\w", title[word.end() :]):
            continue
        marked = (stated and stated.start() < word.start()) or any(a < word.start() < b for a, b in bracketed)
        if marked or (word[0] not in _EVERYDAY and units.spelling_of(word[0]) == unit):
            yield unit


def _holds_units_alone(text: str) -> bool:
    return all(known_unit(word) for word in re.split(r"[\s,;、]+", text.strip()))


def bears_on(unit: str, dimension: Dimension) -> bool:
    """Whether a title's unit may be meant for a column. "tf" stands for a whole system, with tf m and tf/m2 in it."""
    if dimension.factors.get(unit) == 1:
        return False
    names_a_system = unit in units.FORCE.factors or re.match(r"t|kg|g/|トン", unit, re.IGNORECASE)
    return unit in dimension.factors or (bool(names_a_system) and dimension in _OF_FORCE)
