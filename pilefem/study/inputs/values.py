"""The values that one key takes: a list, a range, or a distribution."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Any

import numpy as np

from femcore.arrays import Array
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import TEXT, list_of, number, plain, whole
from pilefem.inputs.messages import key_part, raise_if_any, refusal, shown, suggestion, under
from pilefem.inputs.table import Table
from pilefem.study.display import number_shown
from pilefem.study.inputs.sampling import MAX_CASES

# Turns a text with a unit into the key's base unit, or gives None.
ToNumber = Callable[[str], float | None]

# The keys that each needs, and those it may have.
_DISTRIBUTIONS = {
    "uniform": (("from", "to"), ()),
    "normal": (("mean", "sd"), ("from", "to")),
    "lognormal": (("mean", "sd"), ("from", "to")),
    "triangular": (("from", "mode", "to"), ()),
    "choice": (("values",), ("weights",)),
}
_MOST_SHOWN = 8
_FORMS = 'give a list of values, { from, to, count }, or { distribution = "uniform", from, to }'


@dataclass(frozen=True)
class Listed:
    values: Sequence[Any]

    def __len__(self) -> int:
        return len(self.values)

    def at(self, index: Array) -> list[Any]:
        return [self.values[i] for i in index.tolist()]

    def described(self) -> str:
        return _some(self.values)


@dataclass(frozen=True)
class Range:
    """`count` values from `first` to `last` inclusive, at equal steps or, if `log`, equal ratios."""

    first: float
    last: float
    count: int
    log: bool

    def __len__(self) -> int:
        return self.count

    def at(self, index: Array) -> list[Any]:
        steps = max(self.count - 1, 1)
        if self.log:
            # Rounded, so that 1 to 100 passes through 10 exactly.
            ratio = self.last / self.first
            values = np.array([float(f"{self.first * ratio ** (i / steps):.14g}") for i in index.tolist()])
        else:
            values = self.first + index * ((self.last - self.first) / steps)
        return list(np.where(index == 0, self.first, np.where(index == steps, self.last, values)).tolist())

    def described(self) -> str:
        ends = f"from {number_shown(self.first)} to {number_shown(self.last)}"
        return f"{self.count:,} values {ends}, at equal {'ratios' if self.log else 'steps'}"


@dataclass(frozen=True)
class Distribution:
    """What a key is sampled from. `mean` and `sd` are of the value itself, before it is cut off at `from` and `to`."""

    name: str
    numbers: Mapping[str, float]
    values: Sequence[Any] = ()
    weights: Sequence[float] = ()

    def at(self, share: Array) -> list[Any]:
        """The values below which these shares of the distribution lie."""
        if self.name == "choice":
            edges = np.cumsum(self.weights)
            return [self.values[i] for i in np.searchsorted(edges[:-1] / edges[-1], share, side="right").tolist()]
        low, high = self.numbers.get("from", -math.inf), self.numbers.get("to", math.inf)
        if self.name == "uniform":
            values = low + share * (high - low)
        elif self.name == "triangular":
            rise = self.numbers["mode"] - low
            fall = high - self.numbers["mode"]
            lower, upper = np.sqrt(share * (high - low) * rise), np.sqrt((1 - share) * (high - low) * fall)
            values = np.where(share * (high - low) < rise, low + lower, high - upper)
        else:
            values = self._bell(share, low, high)
        return list(np.clip(values, low, high).tolist())

    def typical(self) -> Any:
        """The mean or the mode, where one is given, and otherwise the median."""
        return self.numbers.get("mean", self.numbers.get("mode", self.at(np.array([0.5]))[0]))

    def described(self) -> str:
        numbers = ", ".join(f"{name} {number_shown(value)}" for name, value in self.numbers.items())
        return f"{self.name}: {numbers or _some(self.values)}"

    def _bell(self, share: Array, low: float, high: float) -> Array:
        from scipy.stats import truncnorm

        mean = self.numbers["mean"]
        sd = self.numbers["sd"]
        if self.name == "lognormal":
            sd = math.sqrt(math.log1p((sd / mean) ** 2))
            mean = math.log(mean) - sd**2 / 2
            low, high = math.log(low) if low > 0 else -math.inf, math.log(high)
        values = mean + sd * truncnorm.ppf(share, (low - mean) / sd, (high - mean) / sd)
        return np.asarray(np.exp(values) if self.name == "lognormal" else values)


Values = Listed | Range | Distribution


def kind_of(values: Values, also: Sequence[Any] = ()) -> str:
    """How these values, and any in `also`, are stored: as "number", "flag", "text" or "json"."""
    types = {float} if isinstance(values, Range) or not values.values else set(map(type, values.values))
    types |= set(map(type, also))
    if types <= {int, float, type(None)}:
        return "number"
    if types <= {bool, type(None)}:
        return "flag"
    return "text" if types == {str} else "json"


def as_numbers(values: Sequence[Any]) -> Array:
    """Numbers or flags as one column of floats, with NaN for None."""
    return np.array(values, dtype=float)[:, None]


def _some(values: Sequence[Any]) -> str:
    first = ", ".join(map(number_shown, values[:_MOST_SHOWN]))
    return first if len(values) <= _MOST_SHOWN else f"{first}, and {len(values) - _MOST_SHOWN:,} more"


def read_values(given: Any, to_number: ToNumber) -> Values:
    if not isinstance(given, Mapping):
        return Listed(read_list(given, to_number))
    if "distribution" in given:
        return _distribution(given, to_number)
    if not given.keys() & {"from", "to", "count"}:
        raise refusal(f'{_FORMS}; a key with dots goes in quotes, as in "loads.quake.H"')
    _check_keys(given, ("from", "to", "count"), ("scale",))
    first, last = (_number(given, key, to_number) for key in ("from", "to"))
    count = _read("count", whole(1, MAX_CASES).read, given)
    scale = given.get("scale", "linear")
    if scale not in ("linear", "log"):
        raise InputError.at("scale", f"{shown(scale)} is not known; {suggestion(scale, ('linear', 'log'))}")
    if scale == "log" and first * last <= 0:
        raise InputError.at("scale", 'a "log" range cannot reach 0; give from and to the same sign')
    if count == 1 and first != last:
        raise InputError.at("count", "one value cannot be both from and to; give 2 or more, or a list")
    return Range(first, last, count, scale == "log")


def read_list(given: Any, to_number: ToNumber) -> list[Any]:
    """Plain values, with quantities in base units."""
    values = _plain(given)
    if not isinstance(values, list) or not values:
        raise refusal(f"must be a list with at least one value; {_FORMS}")
    numbers = {text: to_number(text) for text in {value for value in values if isinstance(value, str)}}
    return [numbers[value] if isinstance(value, str) and numbers[value] is not None else value for value in values]


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    elif isinstance(value, Table):
        value = plain(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str | PathLike):
        return TEXT.read(fspath(value))
    if isinstance(value, Real):
        read = number().read(value)
        return int(value) if isinstance(value, Integral) else read
    if isinstance(value, Mapping):
        return {TEXT.read(name): _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    raise refusal(f"{shown(value)} cannot stand in a case; give numbers, text, true or false, lists or tables")


def _distribution(given: Mapping[str, Any], to_number: ToNumber) -> Distribution:
    name = given["distribution"]
    if not isinstance(name, str) or name not in _DISTRIBUTIONS:
        raise InputError.at("distribution", f"{shown(name)} is not known; {suggestion(name, _DISTRIBUTIONS)}")
    needed, optional = _DISTRIBUTIONS[name]
    _check_keys(given, needed, ("distribution", *optional))
    if name == "choice":
        values = _read("values", lambda value: read_list(value, to_number), given)
        weights = _read("weights", list_of(number(least=0)).read, given) if "weights" in given else [1] * len(values)
        if len(weights) != len(values) or not sum(weights):
            raise InputError.at("weights", f"give one for each of the {len(values)} values, not all 0")
        return Distribution(name, {}, values, weights)
    numbers = {key: _number(given, key, to_number) for key in (*needed, *optional) if key in given}
    low, high = numbers.get("from", -math.inf), numbers.get("to", math.inf)
    for key in ("sd", "mean", "to") if name == "lognormal" else ("sd",):
        if numbers.get(key, 1) <= 0:
            raise InputError.at(key, f"must be greater than 0, not {shown(numbers[key])}")
    if low >= high:
        raise InputError.at("to", f"must be greater than from, which is {shown(low)}")
    if not low <= numbers.get("mode", low) <= high:
        raise InputError.at("mode", f"must lie between from and to, {shown(low)} and {shown(high)}")
    return Distribution(name, numbers)


def _check_keys(given: Mapping[str, Any], needed: Sequence[str], optional: Sequence[str]) -> None:
    known = (*needed, *optional)
    unknown = [
        Problem(key_part(str(key)), f"unknown key; {suggestion(key, known)}") for key in given if key not in known
    ]
    raise_if_any(unknown or [Problem(key, f"missing; give {', '.join(needed)}") for key in needed if key not in given])


def _number(given: Mapping[str, Any], key: str, to_number: ToNumber) -> float:
    value = given[key]
    if isinstance(value, str) and (value := to_number(value)) is None:
        raise InputError.at(key, f"{shown(given[key])} is not a value that this key takes; check it and its unit")
    return float(_read(key, number().read, {key: value}))


def _read(key: str, read: Callable[[Any], Any], given: Mapping[str, Any]) -> Any:
    try:
        return read(given[key])
    except InputError as error:
        raise InputError(under(key, error.problems)) from None
