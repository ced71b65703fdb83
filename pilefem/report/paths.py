"""Showing the value at a path of a case or a summary, as `verify` and a study name it."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pilefem.report.units import base_of, in_system, scale
from pilefem.report.verdict import check_shown
from pilefem.report.words import Words
from pilefem.results.paths import look_up, roots

if TYPE_CHECKING:
    from pilefem.verify import Comparison


def _keys(path: str) -> list[str]:
    return re.sub(r"\[[^\]]*\]", "", path.partition("@")[0].strip()).split(".")


def unit_at(words: Words, path: str, kept_in: str) -> str:
    """The unit in which to show a value that is `kept_in` kN, m or the like. Only US units differ from that."""
    if in_system(kept_in, words.units) == kept_in:
        return kept_in
    keys = _keys(path)
    usual = words.unit(keys[-1])
    return words.unit_for("mm" if usual == "in" and kept_in == "m" else kept_in, *keys)


def summary_unit(words: Words, summary: Mapping[str, Any], path: str) -> str:
    """As `unit_at`, for a path that starts with an analysis, `verdict` or `envelope`. It is empty if not known."""
    _, *keys = _keys(path)
    if keys[-1:] in (["demand"], ["limit"]) and "checks" in keys:
        check = look_up(roots(summary), path.rpartition(".")[0])
        kept_in = str(check["unit"])
        return kept_in if in_system(kept_in, words.units) == kept_in else check_shown(words, check).unit
    if "extremes" in keys:
        keys = keys[keys.index("extremes") + 1 :][:1]
    return unit_at(words, path, base_of(words.unit(*keys))) if keys and "shape" not in keys else ""


def compared_in_units(words: Words, summary: Mapping[str, Any], one: "Comparison") -> tuple["Comparison", str]:
    """A comparison with its numbers in the unit that is shown, and that unit."""
    unit = summary_unit(words, summary, one.expected.quantity)
    size = scale(unit)
    tolerance = one.expected.tolerance
    if not tolerance.relative:
        tolerance = tolerance._replace(amount=size * tolerance.amount)
    expected = one.expected._replace(value=size * one.expected.value, tolerance=tolerance)
    return one._replace(expected=expected, found=one.found and size * one.found), unit
