"""What a path in the summary stands for: its stage in the calculation, its unit and its usual symbol."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from pilefem.inputs import units
from pilefem.results.paths import PathError, look_up

# Each is worked out from those before it, so the first that differs is nearest to the cause.
STAGES = ("inputs", "springs", "stiffness", "displacements", "forces", "checks")
UNKNOWN = "?"

# The stage of whatever lies in these parts of a summary and is not listed itself.
_PARTS = {"footing_stiffness": "stiffness", "modes": "stiffness", "loads": "inputs", "footing": "displacements"}
_PARTS |= dict.fromkeys(("springs", "sections", "liquefaction"), "springs")
_PARTS |= dict.fromkeys(("checks", "verdict", "railway", "port"), "checks")
_DIMENSIONS = [one for one in vars(units).values() if isinstance(one, units.Dimension) and one is not units.ANGLE]


class Kind(NamedTuple):
    """`unit` is that of the summary: "" for a ratio, and `UNKNOWN` where the path does not tell."""

    stage: str
    unit: str = UNKNOWN
    symbol: str = ""
    english: str = ""
    japanese: str = ""


class Unit(NamedTuple):
    """One of it is `size` of the `base` unit, in which the summary is kept."""

    base: str
    size: float


@cache
def _kinds() -> dict[str, Kind]:
    text = (files("pilefem.verify") / "quantities.toml").read_text(encoding="utf-8")
    return {ending: Kind(*entry) for ending, entry in tomllib.loads(text).items()}


def names_in(path: str) -> list[str]:
    """The names of a path, without its [numbers] and its @."""
    return re.sub(r"\[[^\]]*\]", "", path.partition("@")[0]).strip().split(".")


@cache
def kind_of(path: str) -> Kind:
    root, *names = names_in(path)
    if names[-3:-2] in (["loads"], ["checks"]):
        del names[-2]  # the name of the load or the check
    elif names[-3:-2] == ["extremes"] and names[-1] == "value":
        del names[-1]
    known = _kinds()
    plain = [name.removeprefix("cross_") for name in names]
    endings = (".".join(spelt[start:]) for start in range(len(names)) for spelt in (names, plain))
    if "shape" not in names and (ending := next((one for one in endings if one in known), None)):
        return known[ending]
    return Kind(next((_PARTS[name] for name in (*names, root) if name in _PARTS), "forces"))


def base_unit(start: Mapping[str, Any], path: str) -> str:
    """The unit of the value at a path under `start`. A check states its own."""
    parent, _, last = path.rpartition(".")
    if last in ("demand", "limit") and "checks" in names_in(path):
        try:
            return str(look_up(start, f"{parent}.unit"))
        except PathError:
            return UNKNOWN
    return kind_of(path).unit


def round_off(path: str) -> float:
    """A size, in the summary's unit, below which the value at a path is nil."""
    return 1e-6 if kind_of(path).unit.startswith("k") else 1e-11


@cache
def unit_named(text: str) -> Unit | None:
    """The unit that a text spells, as in "mm" or "kip-ft". None if it is not known."""
    spelt = units.spelling_of(text)
    others = {"": Unit("", 1.0), "%": Unit("", 0.01), "gal": Unit("m/s2", 0.01), "g": Unit("m/s2", 9.80665)}
    if spelt in others:
        return others[spelt]
    for dimension in _DIMENSIONS:
        if spelt in dimension.factors:
            return Unit(dimension.unit, float(dimension.factors[spelt]))
    above, slash, below = spelt.rpartition("/")
    top = unit_named(above) if slash else None
    if top and below == "rad" and top.base == "kN":
        return Unit("kN/rad", top.size)
    if top and below == "s2" and top.base == "m":
        return Unit("m/s2", top.size)
    if top and top.base == "kN m" and below in units.LENGTH.factors:
        return Unit("kN m/m", top.size / float(units.LENGTH.factors[below]))
    return None


def suits(unit: Unit, base: str) -> bool:
    """Whether a unit can be that of a quantity which is kept in `base`. Programs print K2 and K3 in kN too."""
    forces = ("kN", "kN/rad", "kN m/m")
    return base in (UNKNOWN, unit.base) or (base in forces[1:] and unit.base in forces)
