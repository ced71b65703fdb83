"""The ground: its layers, their lateral springs and the water table."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pilefem.case.fields import TEXT, Reader, list_of, number, positive
from pilefem.case.messages import refusal
from pilefem.case.table import Table, rule, table
from pilefem.case.units import ANGLE, FORCE_PER_VOLUME, LENGTH, STRESS, VELOCITY
from pilefem.errors import Problem

MAX_LAYERS = 1000

_PRESSURES = list_of(number(STRESS, least=0), least=0, lone=True)
_PU_HINT = "give one pressure in kPa, or two as [top, bottom]"


def _top_and_bottom(value: Any) -> tuple[float, float]:
    pressures = _PRESSURES.read(value)
    if len(pressures) not in (1, 2):
        raise refusal(f"has {len(pressures)} entries; {_PU_HINT}")
    return pressures[0], pressures[-1]


class LinearSoil(Table):
    """Lateral soil with no limit. `kh` (kN/m3) is multiplied by the pile's diameter."""

    tag = "model"
    model: Literal["linear"] = "linear"
    kh: Annotated[float, number(FORCE_PER_VOLUME, least=0)]


class BilinearSoil(Table):
    """Elastic-plastic lateral soil: `kh` (kN/m3) up to `pu` (kPa at the layer's top and bottom), times the diameter."""

    tag = "model"
    model: Literal["bilinear"] = "bilinear"
    kh: Annotated[float, number(FORCE_PER_VOLUME, least=0)]
    pu: Annotated[tuple[float, float], Reader(_top_and_bottom, _PU_HINT)]


Lateral = LinearSoil | BilinearSoil


class Layer(Table):
    """One layer: `thickness` in m, unit weights in kN/m3, `phi` in degrees, `c` and `E0` in kPa.

    `DE` reduces the soil's constants in a liquefied analysis. Without `lateral`, the standard derives the springs.
    `FC` (% of fines), `Ip` and the grain sizes `D50` and `D10` (m) are for liquefaction; `Vs` is in m/s.
    """

    thickness: Annotated[float, positive(LENGTH)]
    name: Annotated[str, TEXT] | None = None
    soil: Literal["sand", "clay", "gravel"] | None = None
    N: Annotated[float, number(least=0)] | None = None
    unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)] | None = None
    submerged_unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)] | None = None
    phi: Annotated[float, number(ANGLE, least=0, below=90)] | None = None
    c: Annotated[float, number(STRESS, least=0)] | None = None
    E0: Annotated[float, number(STRESS, least=0)] | None = None
    DE: Annotated[float, number(least=0, most=1)] | None = None
    lateral: Annotated[Lateral, table(Lateral)] | None = None
    FC: Annotated[float, number(least=0, most=100)] | None = None
    Ip: Annotated[float, number(least=0)] | None = None
    D50: Annotated[float, positive(LENGTH)] | None = None
    D10: Annotated[float, positive(LENGTH)] | None = None
    Vs: Annotated[float, positive(VELOCITY)] | None = None

    @rule("soil", "D50", "D10")
    def _grains_suit_the_soil(self) -> Iterator[Problem]:
        # Millimetres read as metres would clear a layer of liquefaction without a word.
        largest = 0.075 if self.soil == "gravel" else 0.002
        for key, size in (("D50", self.D50), ("D10", self.D10)):
            if size and size > largest:
                cure = f'a bare number is in m, so write "{size:g} mm" if you mean that, or check soil'
                yield Problem(key, f"{size:g} m is too coarse for {self.soil or 'this layer'}; {cure}")
        if self.D50 and self.D10 and self.D50 < self.D10 <= largest:
            yield Problem("D10", "must not exceed D50; check their units")


class Ground(Table):
    """Layers from the surface down. `water_depth` (m) is negative for water above the ground, None for dry ground."""

    water_depth: Annotated[float, number(LENGTH)] | None = None
    layers: Annotated[tuple[Layer, ...], list_of(table(Layer), most=MAX_LAYERS)]
