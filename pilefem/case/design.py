"""The site's earthquakes, and the set of design situations to run for a structure."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pilefem.case.analyses import Method
from pilefem.case.loads import Spreading
from pilefem.case.options import EITHER_OR_BOTH
from pilefem.case.structure import Pair, along_x_and_y
from pilefem.errors import Problem
from pilefem.inputs.fields import Reader, list_of, number, positive, whole
from pilefem.inputs.messages import refusal, shown, suggestion
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH

SITUATIONS = ("normal", "level1", "type1", "type2")
DIRECTIONS = {"+x": 0.0, "-x": 180.0, "+y": 90.0, "-y": 270.0}


def _some_of(words: tuple[str, ...]) -> Reader:
    def read(value: Any) -> str:
        if not isinstance(value, str) or value not in words:
            raise refusal(f"{shown(value)} is not known; {suggestion(value, words)}")
        return value

    return list_of(Reader(read, suggestion(None, words)), lone=True)


class Seismic(Table):
    """`period` (s) is the structure's own. `liquefaction_formula` is the year of the formula for FL.

    DE follows FL at every depth, unless `liquefaction_by = "layer"` takes it from each layer's mean FL.
    """

    zone: Literal["A1", "A2", "B1", "B2", "C"]
    ground_class: Literal["I", "II", "III"] | None = None
    period: Annotated[Pair, along_x_and_y(positive())] | None = None
    liquefaction_formula: Literal["2012", "2017"] = "2012"
    liquefaction_by: Literal["depth", "layer"] = "depth"


class Design(Table):
    """Every one of `situations` in every one of `directions`, with and without buoyancy and liquefaction.

    `method` solves the normal and level 1 situations. `element`, `element_length` and `khy_decimals` are for level 2.
    `high_water_depth` (m) is the water level that gives buoyancy, where it is not the ground's `water_depth`.
    """

    situations: Annotated[tuple[str, ...], _some_of(SITUATIONS)] = SITUATIONS
    directions: Annotated[tuple[str, ...], _some_of(tuple(DIRECTIONS))] | None = None
    buoyancy: Annotated[bool | Literal["both"], EITHER_OR_BOTH] = "both"
    high_water_depth: Annotated[float, number(LENGTH)] | None = None
    liquefied: Annotated[bool | Literal["both"], EITHER_OR_BOTH] = "both"
    spreading: Annotated[Spreading, table(Spreading)] | None = None
    spreading_direction: Literal["+x", "-x", "+y", "-y"] | None = None
    method: Method = "fe"
    element: Literal["converged", "mean-moment"] = "converged"
    element_length: Annotated[float, number(LENGTH, least=0.01)] | None = None
    khy_decimals: Annotated[int, whole(1, 6)] | None = None

    @rule("spreading", "spreading_direction", "buoyancy", "high_water_depth")
    def _keys_go_together(self) -> Iterator[Problem]:
        if self.spreading and not self.spreading_direction:
            yield Problem("spreading_direction", 'missing; give the way to the waterfront: "+x", "-x", "+y" or "-y"')
        if self.spreading_direction and not self.spreading:
            yield Problem("spreading", "missing; give { distance = ... } to the waterfront in m")
        if self.high_water_depth is not None and not self.buoyancy:
            yield Problem("high_water_depth", "would be ignored, as buoyancy is false; remove one of the two")

    @rule("situations", "spreading", "method", "element", "element_length", "khy_decimals")
    def _options_have_their_situation(self) -> Iterator[Problem]:
        pushed = "type1" in self.situations or "type2" in self.situations
        meshed = pushed or self.spreading
        static = "normal" in self.situations or "level1" in self.situations
        for key, used in (
            ("method", static),
            ("element", meshed),
            ("element_length", meshed),
            ("khy_decimals", pushed),
        ):
            if not used and getattr(self, key) != type(self).model_fields[key].default:
                yield Problem(key, "would be ignored, as none of the situations uses it; remove it")
