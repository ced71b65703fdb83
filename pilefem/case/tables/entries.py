"""A case's layers, piles or loads from a table."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pilefem.case.ground import MAX_LAYERS, Layer
from pilefem.case.loads import Load
from pilefem.case.piles import MAX_PILES, Piles
from pilefem.case.tables.columns import cell_value, dimensions_of, headings_of, keys_of, nested, typed_value
from pilefem.case.tables.soil_names import soil_class
from pilefem.case.tables.words import LAYER_HEADINGS, LOAD_HEADINGS, PILE_HEADINGS
from pilefem.case.user_laws import parameter_names
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import LENGTH_TOLERANCE, MAX_ITEMS, NAME
from pilefem.inputs.files import FileName, reading, refusal_at
from pilefem.inputs.messages import join_keys, key_part, raise_if_any, refusal, shown
from pilefem.inputs.table import Table
from pilefem.inputs.units import LENGTH, STRESS
from pilefem.sheets.tables import Row, Sheet, read_sheet
from pilefem.sheets.totals import TOTAL_ROW

__all__ = ["Entries", "read_layers", "read_loads", "read_piles", "read_used_loads", "read_variants"]

_Flat = dict[str, Any]


@dataclass(frozen=True)
class Entries:
    """`data` is what `Case.from_dict` takes at `key`, in base units. `lines` gives each entry's line in `source`."""

    key: str
    data: Any
    source: str
    lines: Mapping[str, int]

    def line_of(self, key: str) -> int | None:
        """The line of the row behind a key such as `ground.layers[2].N`; None for a key that lies in no row."""
        ends = [len(key), *(place for place, mark in enumerate(key) if mark in ".[")]
        return next((self.lines[key[:end]] for end in ends if key[:end] in self.lines), None)


def read_layers(path: FileName, *, sheet: str | None = None) -> Entries:
    """`ground.layers`, one row a layer from the surface down, each with its thickness or the depth of its bottom.

    Args:
        path: A CSV file or an xlsx workbook.
        sheet: The name of a workbook's sheet, where several would do.
    """
    keys = keys_of(Layer) | {"top": [], "bottom": [], "soil_name": [str], "pu_top": [], "pu_bottom": []}
    # Users' parameters get no short headings, so that registering a law takes none away from a built-in key.
    own = [f"{part}.{name}" for part in ("lateral", "shaft", "moment") for name in parameter_names()]
    headings = headings_of(keys, LAYER_HEADINGS)
    dimensions = dimensions_of(Layer) | {"top": LENGTH, "bottom": LENGTH, "pu_top": STRESS, "pu_bottom": STRESS}
    table = read_sheet(path, headings | {key: () for key in own if key not in keys}, (), sheet, dimensions)
    keys = {key: [float, tuple[float, float]] for key in own} | keys
    if not {"thickness", "bottom"} & set(table.columns):
        problem = Problem("", 'has no column "thickness" or "bottom" (depth); add one of them', table.line)
        raise InputError([problem], table.source)
    depths = _Depths()

    def finish(row: Row, layer: _Flat) -> None:
        depths.set_thickness(row, layer)
        _set_soil(layer, "soil" in table.columns)
        _set_lateral(layer)

    return _entries("ground.layers", Layer, table, keys, MAX_LAYERS, finish)


def read_piles(path: FileName, *, sheet: str | None = None) -> Entries:
    """`piles`, one row a pile, or a grid where `x` or `y` is a list in brackets.

    Args:
        path: A CSV file or an xlsx workbook.
        sheet: The name of a workbook's sheet, where several would do.
    """
    keys = keys_of(Piles)
    required = [key for key, field in Piles.model_fields.items() if field.is_required() and key in keys]
    table = read_sheet(path, headings_of(keys, PILE_HEADINGS), required, sheet, dimensions_of(Piles))
    return _entries("piles", Piles, table, keys, MAX_PILES, lambda row, pile: None)


def read_loads(path: FileName, *, sheet: str | None = None) -> Entries:
    """`loads`, one row a load, with its `name`. A blank force is zero.

    Args:
        path: A CSV file or an xlsx workbook.
        sheet: The name of a workbook's sheet, where several would do.
    """
    return read_used_loads(path, sheet, ())


def read_used_loads(path: FileName, sheet: str | None, used: Container[str]) -> Entries:
    """As `read_loads`. A row of totals is a load after all if its name is among those that the case has `used`."""
    keys = {"name": [str]} | keys_of(Load)
    table = read_sheet(path, headings_of(keys, LOAD_HEADINGS), ["name"], sheet, dimensions_of(Load))
    rows = (replace(row, is_total=False) if row.is_total and row.text("name") in used else row for row in table.rows)
    table = replace(table, rows=tuple(rows))
    lines: dict[str, int] = {}

    def finish(row: Row, load: _Flat) -> None:
        if "name" not in load:
            raise InputError.at("name", "is blank; give each load a name")
        name = NAME.read(load.pop("name"))
        if lines.setdefault(name, row.line) != row.line:
            raise InputError.at("name", f"{shown(name)} is also on line {lines[name]}; give each load its own name")
        if not load:
            raise refusal(f"{shown(name)} has no forces; give at least one, even if it is 0, or remove the row")

    loads = _entries("loads", Load, table, keys, MAX_ITEMS, finish)
    keyed = {f"loads.{key_part(name)}": line for name, line in lines.items()}
    return replace(loads, data=dict(zip(lines, loads.data, strict=True)), lines=keyed)


def read_variants(path: FileName, *, sheet: str | None = None) -> dict[str, list[Any]]:
    """A study's table, one row a variant of a case: the values under each key, with None for a blank."""
    table = read_sheet(path, None, (), sheet, dimensions=None)
    with reading(table.source):
        raise_if_any(Problem("", TOTAL_ROW, row.line) for row in table.rows if row.is_total)
    return {key: [typed_value(row, key) for row in table.rows] for key in table.columns}


def _entries(
    key: str, kind: type[Table], table: Sheet, keys: _Flat, most: int, finish: Callable[[Row, _Flat], None]
) -> Entries:
    """Validate every row as a `kind`, once `finish` has turned the columns that are not its keys into keys."""
    data = []

    def problems() -> Iterator[Problem]:
        for row in table.rows:
            if row.is_total:
                yield Problem("", TOTAL_ROW, row.line)
                continue
            flat = {}
            found = []
            for column in filter(row.__contains__, table.columns):
                try:
                    flat[column] = cell_value(row, column, keys[column])
                except InputError as error:
                    found += error.problems
            try:
                finish(row, flat)
                data.append(kind.from_dict(nested(flat)).to_dict())
            except InputError as error:
                # A cell that could not be read would be reported again as missing.
                found = found or error.problems
            yield from (Problem(problem.key, problem.message, row.line) for problem in found)

    with reading(table.source):
        if len(table.rows) > most:
            raise refusal_at(table.rows[most].line, f"has more than {most:,} rows, the limit for {key}; give fewer")
        raise_if_any(problems())
    lines = {join_keys(key, f"[{index}]"): row.line for index, row in enumerate(table.rows)}
    return Entries(key, data, table.source, lines)


class _Depths:
    """Follows the layers down. After a faulty row the depth is unknown, so that one slip gives one message."""

    def __init__(self) -> None:
        self._reached: float | None = 0.0

    def set_thickness(self, row: Row, layer: _Flat) -> None:
        above = self._reached
        self._reached = None
        top, bottom, thickness = (row.number(k, LENGTH) if k in row else None for k in ("top", "bottom", "thickness"))
        layer.pop("top", None)
        layer.pop("bottom", None)
        self._reached = bottom
        if above is not None and top is not None and abs(top - above) > LENGTH_TOLERANCE:
            cure = "layers start at 0 and leave no gap"
            raise InputError.at("top", f"is {top:.10g} m but the layers above reach {above:.10g} m; {cure}")
        if bottom is None:
            if thickness is None:
                raise InputError.at("thickness", "is blank; give the layer's thickness or the depth of its bottom")
            self._reached = None if above is None or thickness <= 0 else above + thickness
        elif above is None:
            layer.setdefault("thickness", 1.0)  # the table is refused already; this lets the other cells be checked
        elif bottom <= above:
            cure = "give the depth of each layer's bottom, positive downward, from the surface down"
            raise InputError.at("bottom", f"{bottom:.10g} m is not below the layer's top at {above:.10g} m; {cure}")
        elif thickness is None:
            layer["thickness"] = round(bottom - above, 9)
        elif abs(above + thickness - bottom) > LENGTH_TOLERANCE:
            span = f"the layer runs from {above:.10g} m to {bottom:.10g} m"
            raise InputError.at("thickness", f"is {thickness:.10g} m but {span}; correct one, or keep one column")


def _set_soil(layer: _Flat, has_soil_column: bool) -> None:
    if "soil" in layer:
        layer["soil"] = soil_class(layer["soil"]) or layer["soil"]
    if name := layer.pop("soil_name", None):
        layer["name"] = f"{layer['name']} {name}" if "name" in layer else name
        if not has_soil_column and (soil := soil_class(name)):
            layer["soil"] = soil


def _set_lateral(layer: _Flat) -> None:
    ends = [layer.pop(key) for key in ("pu_top", "pu_bottom") if key in layer]
    if ends:
        if len(ends) == 1 or "lateral.pu" in layer:
            raise InputError.at("lateral.pu", "give either pu alone, or both pu_top and pu_bottom")
        layer["lateral.pu"] = ends
    given = {key for key in layer if key.startswith("lateral.")}
    if given and given <= {"lateral.kh", "lateral.pu"}:
        layer["lateral.model"] = "bilinear" if "lateral.pu" in given else "linear"
