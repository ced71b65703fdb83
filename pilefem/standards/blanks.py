"""Asking for a value that the ground's description lacks, so that every blank can be named in one run.

A formula that meets a blank refuses. The job is then planned once more on a `surveyed` ground, which notes each blank
and lends the formula a stand-in to go on with. Nothing that is worked out from a stand-in is ever shown or solved.
"""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, TypeVar

from pilefem.case import Ground, Layer
from pilefem.errors import InputError, Problem
from pilefem.standards.working import Derived

_Value = TypeVar("_Value")

# Each key's cure, and a stand-in firm enough that no rule refuses it.
_KEYS: dict[str, tuple[str, Any]] = {
    "soil": ('give "sand", "gravel", "clay" or "rock"', "sand"),
    "N": ("give the SPT blow count", 50.0),
    "phi": ("give the friction angle in degrees", 30.0),
    "c": ("give the cohesion in kPa", 200.0),
    "unit_weight": ("give it in kN/m3", 18.0),
    "submerged_unit_weight": ("give it in kN/m3", 9.0),
    "FC": ("give the fines content in %, with Ip if it is above 35, or DE = 1 for a layer that does not liquefy", 10.0),
    "Ip": ("give the plasticity index, 0 if non-plastic", 0.0),
    "D50": ('give the mean grain size, as in "5 mm"', 0.005),
    "D10": ('give the 10 % grain size, as in "0.2 mm"', 0.0002),
}
# What stands in place of a rule that no standard has for rock.
_FOR_ROCK = {
    "lateral": ('give lateral = { model = "bilinear", kh = ..., pu = ... }, or a p-y curve for rock', 1000.0),
    "E0": ("give the deformation modulus in kPa", 1e5),
    "f": ("give the shaft friction f in kPa, or 0 for none", 100.0),
    "Vs": ("give the shear-wave velocity in m/s", 400.0),
}


class Survey(Ground):
    """A ground that notes its `blanks` by key and goes on."""

    blanks: ClassVar[dict[str, Problem]]


def surveyed(ground: Ground, soils: Mapping[int, str]) -> Survey:
    """The same ground with an empty list of blanks, and with these `soils` as the classes of layers, by index."""
    # A class of its own equals no other ground, so nothing kept from its stand-ins can be found again.
    kind: type[Survey] = type("Survey", (Survey,), {"__module__": __name__})
    kind.blanks = {}
    layers = tuple(
        Layer.model_construct(layer.model_fields_set, **vars(layer) | {"soil": soils[index]})
        if index in soils
        else layer
        for index, layer in enumerate(ground.layers)
    )
    return kind.model_construct(ground.model_fields_set, **vars(ground) | {"layers": layers})


def ask(ground: Ground, key: str, message: str, stand_in: _Value) -> _Value:
    """Refuse with the `message` at a `key` of the case. In a survey, note that and give the `stand_in`."""
    if not isinstance(ground, Survey):
        raise InputError.at(key, message)
    ground.blanks.setdefault(key, Problem(key, message))
    return stand_in


def if_known(ground: Ground, work_out: Callable[[], _Value]) -> _Value | None:
    """A value that a job can do without: None where the ground has a blank that it needs. No blank is asked for."""
    if isinstance(ground, Survey):
        return None
    try:
        return work_out()
    except InputError:
        return None


def required(ground: Ground, layer: int, key: str, purpose: str) -> Any:
    """A value of one layer, or an error that says what needs it.

    The `soil` is never "rock": a formula that has a way with rock must take it first, so none can treat it as sand.
    """
    value = getattr(ground.layers[layer], key)
    if value is not None and value != "rock":
        return value
    place = f"ground.layers[{layer}].{key}"
    if value == "rock":
        cure = "give the layer the class of soil that it is to be designed as"
        return ask(ground, place, f"is rock, and {purpose} has no rule for it; {cure}", "sand")
    cure, stand_in = _KEYS[key]
    return ask(ground, place, f"missing, and {purpose} needs it; {cure}", stand_in)


def is_rock(ground: Ground, layer: int) -> bool:
    return ground.layers[layer].soil == "rock"


def ask_for_rock(ground: Ground, layer: int, key: str, symbol: str) -> Derived:
    """Ask a layer of rock for the `key` that replaces the standard's rule for `symbol`, which is one for soil."""
    cure, stand_in = _FOR_ROCK[key]
    message = f"missing, and the standard has no rule for {symbol} in rock; {cure}"
    return Derived(symbol, ask(ground, f"ground.layers[{layer}].{key}", message, stand_in), "", "a stand-in", {})
