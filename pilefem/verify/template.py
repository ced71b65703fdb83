"""A table for the user to fill in with another program's numbers."""

import csv
import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pilefem.case import Case
from pilefem.errors import InputError
from pilefem.job import run
from pilefem.results import NoEquilibrium
from pilefem.results.paths import PathError, look_up, roots
from pilefem.saving import writing
from pilefem.verify.quantities import STAGES, UNKNOWN, base_unit, kind_of, round_off
from pilefem.verify.table import COLUMNS

_HEADINGS = ("quantity", "symbol", "meaning", "value", "unit", "tolerance", "origin")
_MOST_PILES = 12
_US = {"m": "ft", "kN": "kip", "kN m": "kip ft", "kN m2": "kip in2", "kN/m": "kip/in", "kN/m3": "pci", "kPa": "ksf"}
_US |= {"kN/rad": "kip/rad", "kN m/m": "kip ft/ft", "kN m/rad": "kip ft/rad", "1/m": "1/in"}
_OF_ANALYSIS = (
    *(f"footing.{name}" for name in ("sway", "settlement", "rotation")),
    *(f"yield.{name}" for name in ("factor", "kh", "sway", "top_sway")),
    *(f"response.{name}" for name in ("footing.sway", "footing.rotation", "top_sway", "ductility")),
    *("liquefaction.PL", "period", "periods[0]", "periods[1]", "peak.sway", "peak.top_sway", "peak.rotation"),
)
_SPRINGS = ("beta", "BH", "Kv", "push_limit", "pull_limit", "K1", "K2", "K3", "K4")
_FORCES = ("head.axial", "head.shear", "head.moment", "peak_moment", "peak_moment_at", "max_moment")
_PLACES = {
    "pile": ("pile at x = {:g}, y = {:g} m", "x = {:g}、y = {:g} m の杭"),
    "layer": ("layer {}", "第{}層"),
    "top": ("top", "上端"),
    "bottom": ("bottom", "下端"),
    "corner": ("corner {}", "第{}折れ点"),
    "yield": ("at yield", "降伏時"),
    "response": ("at the response", "応答変位時"),
    "peak": ("peak", "最大値"),
    "name": ("{}", "{}"),
}


class Wording(NamedTuple):
    """`lang` is "en" or "ja", and `units` "si" or "us". `check` gives the title of a check from its name."""

    lang: str
    units: str
    check: Callable[[str], str]


class _Place(NamedTuple):
    """Where a quantity is read: a `name` in `_PLACES` or "check", and what fills its blanks."""

    name: str
    fills: tuple[Any, ...] = ()


_Entry = tuple[str, tuple[_Place, ...]]


def write_template(case: Case, path: str | os.PathLike[str], wording: Wording) -> int:
    """Write CSV or xlsx with the quantities that programs usually print for this case, and return their number.

    Values are left blank, so that pilefem's cannot be taken for the other program's. No file is written over.
    """
    target = Path(path)
    if target.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError.at("", "is no kind of table that is written; end it with .csv or .xlsx", target)
    if os.path.lexists(target):
        raise InputError.at("", "is there already, and may be filled in; remove it, or give another name", target)
    try:
        summary = run(case).summary()
    except NoEquilibrium as error:
        summary = error.results.summary()
    start = roots(summary)
    rows = [[COLUMNS[name][0] if wording.lang == "ja" else name for name in _HEADINGS]]
    rows += [_row(start, quantity, places, wording) for quantity, places in usual_quantities(summary).items()]
    with writing(target) as temporary:
        (_write_csv if target.suffix.lower() == ".csv" else _write_workbook)(temporary, rows)
    return len(rows) - 1


def usual_quantities(summary: Mapping[str, Any]) -> dict[str, tuple[_Place, ...]]:
    """The paths of a template, analysis by analysis and stage by stage, each with the places that its meaning names."""
    start = roots(summary)
    quantities: dict[str, tuple[_Place, ...]] = {}
    for root in dict.fromkeys([*summary["analyses"], "verdict"]):
        ends = _entries(start[root]) if root in summary["analyses"] else [("ok", ()), ("utilisation", ())]
        found = [(f"{root}.{end}", places) for end, places in ends if _is_worth_a_row(start, f"{root}.{end}")]
        quantities |= dict(sorted(found, key=lambda entry: STAGES.index(kind_of(entry[0]).stage)))
    return quantities


def _row(start: Mapping[str, Any], quantity: str, places: tuple[_Place, ...], wording: Wording) -> list[str]:
    side = ("en", "ja").index(wording.lang)
    kind = kind_of(quantity)
    where = (", ", "、")[side].join(
        wording.check(*fills) if name == "check" else _PLACES[name][side].format(*fills) for name, fills in places
    )
    meaning = (kind.english, kind.japanese)[side] + ((" ({})", "（{}）")[side].format(where) if where else "")
    unit = base_unit(start, quantity).replace(UNKNOWN, "")
    if wording.units == "us":
        unit = "in" if unit == "m" and kind.stage in ("displacements", "checks") else _US.get(unit, unit)
    return [quantity, kind.symbol, meaning, "", unit, "", ""]


def _is_worth_a_row(start: Mapping[str, Any], path: str) -> bool:
    try:
        value = look_up(start, path)
    except PathError:
        return False
    return isinstance(value, bool) or (isinstance(value, int | float) and abs(value) > round_off(path))


def _entries(analysis: Mapping[str, Any]) -> Iterator[_Entry]:
    """The paths within an analysis that may be worth a row, each with the places that its meaning names."""
    for load in analysis.get("loads", ()):
        yield from ((f"loads.{load}.{name}", (_Place("name", (load,)),)) for name in "VHM")
    for index, stratum in enumerate((analysis.get("liquefaction") or {}).get("strata", ())):
        for name in ("FL", "DE") if stratum["FL"] else ():
            yield f"liquefaction.strata[{index}].{name}", (_Place("layer", (stratum["layer"] + 1,)),)
    for path in _OF_ANALYSIS:
        state = path.partition(".")[0]
        yield path, (_Place(state),) if state in _PLACES else ()
    yield from _of_piles(analysis)
    for check in analysis.get("checks", ()):
        yield from ((f"checks.{check}.{name}", (_Place("check", (check,)),)) for name in ("demand", "limit", "ok"))


def _of_piles(analysis: Mapping[str, Any]) -> Iterator[_Entry]:
    """Of piles with the same springs, or the same forces, only the first is listed."""
    with_springs: dict[str, int] = {}
    with_forces: dict[str, int] = {}
    piles = analysis.get("piles", ())
    state = analysis.get("response", analysis)
    for index, pile in enumerate(piles):
        with_springs.setdefault(repr((pile.get("springs"), pile.get("bending"))), index)
        head = state["piles"][index].get("head", {})
        with_forces.setdefault(repr([round(force, 3) + 0.0 for force in head.values()]), index)

    def places(index: int) -> tuple[_Place, ...]:
        return (_Place("pile", (piles[index]["x"], piles[index]["y"])),) if len(piles) > 1 else ()

    for index in list(with_springs.values())[:_MOST_PILES]:
        yield from ((f"piles[{index}].{end}", places(index) + more) for end, more in _of_springs(piles[index]))
    before, when = ("response.", (_Place("response"),)) if "response" in analysis else ("", ())
    for index in list(with_forces.values())[:_MOST_PILES]:
        yield from ((f"{before}piles[{index}].{name}", places(index) + when) for name in _FORCES)


def _of_springs(pile: Mapping[str, Any]) -> Iterator[_Entry]:
    yield "sections[0].EI", ()
    yield from ((f"springs.{name}", ()) for name in _SPRINGS)
    for index, part in enumerate(pile.get("springs", {}).get("layers", ())):
        layer = _Place("layer", (part["layer"] + 1,))
        yield f"springs.layers[{index}].kh", (layer,)
        yield f"springs.layers[{index}].pu[0]", (layer, _Place("top"))
        yield f"springs.layers[{index}].pu[1]", (layer, _Place("bottom"))
    for corner in range(3):
        for name in ("moment", "curvature"):
            yield f"bending.{name}[{corner}]", (_Place("corner", (corner + 1,)),)


def _write_csv(path: Path, rows: list[list[str]]) -> None:
    """With the mark that tells Excel of UTF-8, and a quote before any name that it would take for a formula."""
    with path.open("w", encoding="utf-8-sig", newline="") as text:
        csv.writer(text).writerows([re.sub(r"\A(?=[=+-])", "'", cell) for cell in row] for row in rows)


def _write_workbook(path: Path, rows: list[list[str]]) -> None:
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.worksheets[0]
    for line, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            if text:
                sheet.cell(line, column, text).data_type = "s"
    for letter, width in zip("ABCDEFG", (48, 8, 72, 14, 10, 10, 24), strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.freeze_panes = "A2"
    book.save(path)
