"""Reading a table of another program's numbers, or of measured ones."""

import os
import re
from typing import Any

from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import number
from pilefem.inputs.messages import shown
from pilefem.sheets.cells import narrow
from pilefem.sheets.headings import spelt_unit
from pilefem.sheets.tables import Row, read_table
from pilefem.verify.against import Expected, Tolerance
from pilefem.verify.quantities import Unit, unit_named

# The first other heading of each column is the one that a Japanese template has.
COLUMNS = {
    "quantity": ("項目", "量", "パス", "照合項目", "比較項目", "出力項目", "項目名", "path"),
    "value": ("値", "数値", "計算値", "期待値", "比較値", "測定値", "実測値", "expected", "measured"),
    "unit": ("単位", "units"),
    "tolerance": ("許容差", "許容誤差", "公差"),
    "symbol": ("記号",),
    "meaning": ("意味", "説明", "内容", "名称", "description"),
    "origin": ("出典", "出所", "根拠", "source"),
}
_VERDICTS = dict.fromkeys(("ok", "pass", "yes", "○", "〇", "◯", "合格", "可"), True)
_VERDICTS |= dict.fromkeys(("ng", "out", "fail", "no", "×", "✕", "不合格", "不可"), False)
_WITH_UNIT = re.compile(r"([+-]?[0-9.]+(?:[eE][+-]?[0-9]+)?(?:\s*/\s*[0-9.]+(?![0-9.]*/))?)\s*(.*)")


def read_expected(path: str | os.PathLike[str], tolerance: str = "1%") -> list[Expected]:
    """Read CSV or xlsx with columns quantity and value. `tolerance` is for rows that give none of their own.

    Values come back in kN, m and rad. A table with a template's column of meanings may leave values blank.

    Args:
        path: The table.
        tolerance: For rows that give none of their own, such as "1%".
    """
    default = Tolerance.read(tolerance)
    sheet = read_table(path, COLUMNS, required=("quantity", "value"))
    given = [row for row in sheet.rows if "value" in row or "meaning" not in sheet.columns]
    if not given:
        raise InputError.at("value", "is blank in every row; fill in those that you have", sheet.source)
    rows = []
    problems = []
    for row in given:
        try:
            rows += _expected(row.with_minus("value"), default, sheet.source)
        except InputError as error:
            problems += [Problem(problem.key, problem.message, row.line) for problem in error.problems]
    if problems:
        raise InputError(problems, sheet.source)
    return rows


def _expected(row: Row, default: Tolerance, source: str) -> list[Expected]:
    """One for each of the row's values, of which a quantity with [*] may have a list."""
    if "quantity" not in row:
        raise InputError.at("quantity", "is blank; give a path such as static.footing.sway")
    quantity = _path(row.text("quantity"))
    values = row.value("value")
    if isinstance(values, list) and (not values or "[*]" not in quantity):
        raise InputError.at("value", "is a list; give one number, or one for each entry of a quantity with [*]")
    found = []
    for value in values if isinstance(values, list) else [values]:
        if isinstance(value, str):
            value = _VERDICTS.get(narrow(value).lower().replace(".", ""), value)
        if isinstance(value, bool):
            found.append(Expected(quantity, float(value), Tolerance(0.0, False), row.text("origin"), source, row.line))
            continue
        amount, unit = _amount("value", value)
        beside = spelt_unit(row.text("unit").strip("()[]（）［］"))
        if unit and beside and _unit("value", unit) != _unit("unit", beside):
            raise InputError.at("unit", f"is {shown(beside)}, but the value is in {shown(unit)}; keep one of the two")
        unit = unit or beside
        kind = _unit("unit" if beside else "value", unit)
        tolerance = _tolerance(row.value("tolerance"), kind) if "tolerance" in row else default
        found.append(Expected(quantity, amount * kind.size, tolerance, row.text("origin"), source, row.line, unit))
    return found


def _path(text: str) -> str:
    """In ordinary letters. The name of an analysis stays as typed, as it may truly be in full-width ones."""
    root = re.split(r"[.\[@．［＠]", text, maxsplit=1)[0]
    return root + narrow(text[len(root) :])


def _amount(column: str, value: Any) -> tuple[float, str]:
    """The number in a cell, and any unit after it."""
    if value is None:
        raise InputError.at(column, "is blank; give a number")
    match = _WITH_UNIT.fullmatch(narrow(value)) if isinstance(value, str) else None
    try:
        return number().read(match[1] if match else value), spelt_unit(match[2]) if match else ""
    except InputError:
        raise InputError.at(column, f'{shown(value)} is not a number; write it like 0.0103 or "10.3 mm"') from None


def _unit(column: str, text: str) -> Unit:
    if unit := unit_named(text):
        return unit
    cure = 'write "tf" for a tonne of force' if text.startswith("t") else "give one such as mm, kN m, tf or kip ft"
    raise InputError.at(column, f"{shown(text)} is not a unit that is known; {cure}")


def _tolerance(given: Any, of_value: Unit) -> Tolerance:
    """A bare amount is in the value's unit."""
    text = narrow(str(given)).removeprefix("±").strip()
    match = _WITH_UNIT.fullmatch(text)
    if not match or match[2] in ("", "%"):
        tolerance = Tolerance.read(text)
        return tolerance if tolerance.relative else Tolerance(tolerance.amount * of_value.size, False)
    unit = _unit("tolerance", spelt_unit(match[2]))
    if unit.base != of_value.base:
        raise InputError.at("tolerance", f"is in {shown(match[2])}; give the value a unit of the same kind")
    return Tolerance(Tolerance.read(match[1]).amount * unit.size, False)
