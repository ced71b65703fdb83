"""The ground: its layers, their lateral springs and the water table."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import PrivateAttr

from pilefem.case.axial import Shaft, TableShaft
from pilefem.case.lateral import Lateral, TableSoil, WedgeSoil
from pilefem.case.reactions import TableMoment
from pilefem.case.strain_curves import StrainCurves
from pilefem.case.user_laws import UserLaw, or_user_law
from pilefem.errors import Problem
from pilefem.inputs.fields import TEXT, Reader, list_of, number, positive
from pilefem.inputs.messages import refusal
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import ANGLE, DASHPOT, FORCE_PER_VOLUME, LENGTH, STRESS, VELOCITY

MAX_LAYERS = 1000
_DEPTH_TOLERANCE = 1e-3  # m


def _at_top(key: str, item: Reader) -> Reader:
    def read(value: Any) -> Any:
        if isinstance(value, list | tuple):
            raise refusal(f"must be one number; to vary it through the layer, give {key} and {key}_bottom")
        return item.read(value)

    return Reader(read, item.hint, item.dimension)


class Layer(Table):
    """One layer: `thickness` in m, unit weights in kN/m3, `phi` in degrees, `c` and `E0` in kPa.

    `DE` reduces the soil's constants in a liquefied analysis. Without `lateral`, the standard derives the springs.
    `shaft` is the friction on t-z piles. With `phi_bottom` or `c_bottom` that value goes in a line from top to bottom.
    `moment` resists the rotation of a pile's shaft. `p_multiplier` and `y_multiplier` scale the lateral curve.
    `dashpot` (kN s/m3), times a pile's width, resists its velocity through the ground in a time history.
    `f` (kPa) is the limit of the shaft friction, in place of a standard's.
    `FC` and `Pc` (% of fines and of clay), `Ip` and the sizes `D50` and `D10` (m) are for liquefaction. `Vs` is in m/s.
    `strain_curves` and the small-strain `damping` ratio are for the site's response.
    """

    thickness: Annotated[float, positive(LENGTH)]
    name: Annotated[str, TEXT] | None = None
    soil: Literal["sand", "clay", "gravel", "rock"] | None = None
    N: Annotated[float, number(least=0)] | None = None
    unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)] | None = None
    submerged_unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)] | None = None
    phi: Annotated[float, _at_top("phi", number(ANGLE, least=0, below=90))] | None = None
    phi_bottom: Annotated[float, number(ANGLE, least=0, below=90)] | None = None
    c: Annotated[float, _at_top("c", number(STRESS, least=0))] | None = None
    c_bottom: Annotated[float, number(STRESS, least=0)] | None = None
    E0: Annotated[float, number(STRESS, least=0)] | None = None
    f: Annotated[float, number(STRESS, least=0)] | None = None
    DE: Annotated[float, number(least=0, most=1)] | None = None
    lateral: Annotated[Lateral | UserLaw, or_user_law(Lateral)] | None = None
    shaft: Annotated[Shaft | UserLaw, or_user_law(Shaft)] | None = None
    moment: Annotated[TableMoment | UserLaw, or_user_law(TableMoment)] | None = None
    p_multiplier: Annotated[float, number(least=0)] | None = None
    y_multiplier: Annotated[float, positive()] | None = None
    dashpot: Annotated[float, number(DASHPOT, least=0)] | None = None
    FC: Annotated[float, number(least=0, most=100)] | None = None
    Pc: Annotated[float, number(least=0, most=100)] | None = None
    Ip: Annotated[float, number(least=0)] | None = None
    D50: Annotated[float, positive(LENGTH)] | None = None
    D10: Annotated[float, positive(LENGTH)] | None = None
    Vs: Annotated[float, positive(VELOCITY)] | None = None
    strain_curves: Annotated[StrainCurves, table(StrainCurves)] | None = None
    damping: Annotated[float, number(least=0, below=0.5)] = 0.0

    _typed_n: str = PrivateAttr("")  # kept only to warn that "50/20" is a fraction here

    def __init__(self, /, **keys: Any) -> None:
        super().__init__(**keys)
        if isinstance(keys.get("N"), str):
            self._typed_n = keys["N"]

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

    @rule("soil", "DE")
    def _rock_does_not_liquefy(self) -> Iterator[Problem]:
        if self.soil == "rock" and self.DE is not None and self.DE < 1:
            yield Problem("DE", "is below 1, but rock does not liquefy; remove it, or check soil")

    @rule("phi", "phi_bottom", "c", "c_bottom")
    def _bottom_has_a_top(self) -> Iterator[Problem]:
        for key in ("phi", "c"):
            if getattr(self, f"{key}_bottom") is not None and getattr(self, key) is None:
                yield Problem(key, f"missing, though {key}_bottom is given; give the value at the layer's top")


class Ground(Table):
    """Layers from the surface down. `water_depth` (m) is negative for water above the ground, None for dry ground.

    With `layering = "georgiadis"` the curves of sand and clay are taken at equivalent depths.
    `scour` (m) is the depth of soil that is gone, with its weight; depths still run from the original surface.
    `surcharge` (kPa) lies on what is left. `slope` (degrees) is positive where the ground falls away before the piles.
    `elevation` (m) is that of the surface, from which the report gives elevations.
    """

    elevation: Annotated[float, number(LENGTH)] | None = None
    water_depth: Annotated[float, number(LENGTH)] | None = None
    # A tuple, but editors complete the members only of a Sequence.
    layers: Annotated[Sequence[Layer], list_of(table(Layer), most=MAX_LAYERS)]
    layering: Literal["true-depth", "georgiadis"] = "true-depth"
    scour: Annotated[float, number(LENGTH, least=0)] = 0.0
    surcharge: Annotated[float, number(STRESS, least=0)] = 0.0
    slope: Annotated[float, number(ANGLE, least=-60, most=60)] = 0.0

    @rule("layers", "scour")
    def _scour_leaves_some_ground(self) -> Iterator[Problem]:
        if self.scour and self.scour > (bottom := sum(layer.thickness for layer in self.layers)) - _DEPTH_TOLERANCE:
            yield Problem("scour", f"takes all the layers, which end at {bottom:g} m; give less, or check its unit")

    @rule("layers", "layering")
    def _layering_has_a_use(self) -> Iterator[Problem]:
        if self.layering == "georgiadis" and not any(isinstance(one.lateral, WedgeSoil) for one in self.layers):
            yield Problem("layering", "would be ignored, as no layer has a p-y curve for sand or clay; remove it")

    @rule("layers")
    def _curves_lie_in_their_layers(self) -> Iterator[Problem]:
        bottom = 0.0
        for index, layer in enumerate(self.layers):
            top, bottom = bottom, bottom + layer.thickness
            for key, given in (("lateral", layer.lateral), ("shaft", layer.shaft), ("moment", layer.moment)):
                if not isinstance(given, TableSoil | TableShaft | TableMoment):
                    continue
                for place, depth in enumerate(curve.depth for curve in given.curves):
                    if depth is not None and not top - _DEPTH_TOLERANCE <= depth <= bottom + _DEPTH_TOLERANCE:
                        fault = f"{depth:g} m is outside the layer, which runs from {top:g} m to {bottom:g} m"
                        where = f"layers[{index}].{key}.curves[{place}].depth"
                        yield Problem(where, f"{fault}; measure depth from the ground surface")
