"""What every analysis of a foundation takes."""

from typing import Annotated, Any, Literal

from pilefem.case.standards import StandardName
from pilefem.inputs.fields import NAME, Reader, list_of, number, positive, whole
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.table import Table, table
from pilefem.inputs.units import LENGTH

MAX_STEPS = 100_000

HOLD = list_of(NAME, least=0, most=1000, lone=True)


def _read_either_or_both(value: Any) -> Any:
    if not (isinstance(value, bool) or (isinstance(value, str) and value == "both")):
        raise refusal(f"{shown(value)} is not allowed; {EITHER_OR_BOTH.hint}")
    return value


EITHER_OR_BOTH = Reader(_read_either_or_both, 'write true or false without quotes, or "both"')


class EquivalentGrid(Table):
    """So many piles `along` the load and `across` it, `spacing_along` and `spacing_across` (m) apart."""

    along: Annotated[int, whole(1, 10_000)]
    across: Annotated[int, whole(1, 10_000)]
    spacing_along: Annotated[float, positive(LENGTH)] | None = None
    spacing_across: Annotated[float, positive(LENGTH)] | None = None


class AnalysisOptions(Table):
    """What every analysis takes. `element_length` (m) is an upper bound, and `steps` the least number of points.

    `equivalent_grid` stands for the layout in the railway's group factors. `soil_model` replaces the port's springs.
    """

    tag = "type"
    standard: StandardName | None = None
    condition: Literal["normal", "level1", "level2"] | None = None
    liquefied: Annotated[bool | Literal["both"], EITHER_OR_BOTH] = False
    earthquake: Literal["type1", "type2"] | None = None
    p_delta: bool = False
    coupling: Literal["resultant", "independent"] = "resultant"
    element: Literal["converged", "mean-moment"] = "converged"
    element_length: Annotated[float, number(LENGTH, least=0.01)] | None = None
    steps: Annotated[int, whole(1, MAX_STEPS)] | None = None
    solver: Literal["compiled", "scipy"] = "compiled"
    equivalent_grid: Annotated[EquivalentGrid, table(EquivalentGrid)] | None = None
    soil_model: Literal["phri-s", "phri-c", "fixed-point"] | None = None

    def named_loads(self) -> list[tuple[str, str]]:
        """(key, name) of each load that the analysis applies, in turn."""
        keys = vars(self)
        hold = keys.get("hold", ())
        held = [(f"hold[{index}]" if len(hold) > 1 else "hold", name) for index, name in enumerate(hold)]
        return held + [(key, keys[key]) for key in ("load", "push") if key in keys]
