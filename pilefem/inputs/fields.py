"""How each kind of value is read: numbers, text, lists and tables of names."""

from __future__ import annotations

import re
from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any, TypeVar

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import key_part, raise_if_any, refusal, shown, under
from pilefem.inputs.units import RATIO, Dimension, how_to_write, parse_quantity

LARGEST = 1e15
SMALLEST = 1e-15
MAX_ITEMS = 10_000
LENGTH_TOLERANCE = 1e-6  # m; lengths closer than this are the same length

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_Value = TypeVar("_Value")


class Names(Mapping[str, _Value]):
    """A read-only table of named things, in the order given. Unlike a mapping proxy it pickles and hashes."""

    __slots__ = ("_items",)

    def __init__(self, items: Mapping[str, _Value] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, name: str) -> _Value:
        return self._items[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    # Those of Mapping look each name up again.
    def items(self) -> ItemsView[str, _Value]:
        return self._items.items()

    def values(self) -> ValuesView[_Value]:
        return self._items.values()

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._items,)

    def __repr__(self) -> str:
        return repr(self._items)


def plain(value: Any) -> Any:
    """A stored value as dicts, lists, numbers and text."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    return value.to_dict() if hasattr(value, "to_dict") else value


@dataclass(frozen=True, eq=False)
class Reader:
    """Goes in `Annotated[...]`. `read` turns input into the stored value, or raises InputError with relative keys.

    It stands in for pydantic's own schema of the type, which keeps start-up short and union branches out of messages.
    `hint` is the cure when the key is missing. `dimension` is that of the numbers that it reads.
    `bounds` is their range as the manual shows it, such as "0 to 1", where they have an upper limit.
    """

    read: Callable[[Any], Any]
    hint: str
    dimension: Dimension = RATIO
    bounds: str = ""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        serialization = core_schema.plain_serializer_function_ser_schema(plain)
        return core_schema.no_info_plain_validator_function(self.read, serialization=serialization)


def _finite(value: Any, dimension: Dimension) -> float:
    """A number, or text with a unit, as a float in the base unit."""
    if isinstance(value, str):
        amount: Any = parse_quantity(value, dimension)
    elif isinstance(value, Decimal) and value.is_finite():
        amount = float(value)
    elif isinstance(value, float | int | Real) and not isinstance(value, bool) and value == value:
        amount = value
    else:
        raise refusal(f"{shown(value)} is not a number; {how_to_write(dimension)}")
    if abs(amount) > LARGEST:
        raise refusal(f"{shown(value)} is too large; give a finite value of at most 1e15 {dimension.unit}".rstrip())
    return float(amount)


def number(
    dimension: Dimension = RATIO, *, least: float = -LARGEST, most: float = LARGEST, below: float | None = None
) -> Reader:
    """A finite number in the dimension's base unit. `least` and `most` are allowed values; `below` is not."""

    def amount(value: float) -> str:
        return f"{value:.10g} {dimension.unit}".rstrip()

    def read(value: Any) -> float:
        result = _finite(value, dimension)
        if result < least:
            raise refusal(f"must be at least {amount(least)}, not {amount(result)}")
        if result > most:
            raise refusal(f"must be at most {amount(most)}, not {amount(result)}")
        if below is not None and result >= below:
            raise refusal(f"must be less than {amount(below)}, not {amount(result)}")
        return result

    upper = f"under {below:g}" if below is not None else f"{most:g}" if most < LARGEST else ""
    lower = f"{least:g}" if least > -LARGEST else "up"
    return Reader(read, how_to_write(dimension), dimension, upper and f"{lower} to {upper}")


def positive(dimension: Dimension = RATIO) -> Reader:
    """A number above zero, and far enough from it that its powers do not underflow."""

    def read(value: Any) -> float:
        result = _finite(value, dimension)
        if result <= 0:
            raise refusal(f"must be greater than 0, not {shown(value)}")
        if result < SMALLEST:
            raise refusal(f"{shown(value)} is too small; give at least 1e-15 {dimension.unit}".rstrip())
        return result

    return Reader(read, how_to_write(dimension), dimension)


def whole(least: int, most: int) -> Reader:
    """A whole number from `least` to `most`."""
    hint = f"give a whole number from {least} to {most:,}"

    def read(value: Any) -> int:
        try:
            result = _finite(value, RATIO)
        except InputError:
            result = None
        if result is None or not result.is_integer() or not least <= result <= most:
            raise refusal(f"{shown(value)} is not allowed; {hint}")
        return int(result)

    return Reader(read, hint, bounds=f"{least} to {most:,}")


def _read_text(value: Any) -> str:
    if not isinstance(value, str):
        raise refusal(f"{shown(value)} is not text; put the text in quotes")
    if _CONTROL.search(re.sub(r"[\t\r\n]", " ", value)):
        raise refusal(f"{shown(value)} holds a control character; remove it (a backslash is written \\\\)")
    return str.__str__(value)


def _read_name(value: Any) -> str:
    if not isinstance(value, str):
        raise refusal(f"{shown(value)} is not a name; put the name in quotes")
    if not value.strip() or _CONTROL.search(value):
        raise refusal(f"{shown(value)} cannot be a name; use visible text with no control characters")
    return str.__str__(value)


TEXT = Reader(_read_text, "give text in quotes")
NAME = Reader(_read_name, "give a name in quotes")


def list_of(item: Reader, *, least: int = 1, most: int = MAX_ITEMS, lone: bool = False) -> Reader:
    """A list of `least` to `most` items, stored as a tuple. With `lone`, one item needs no brackets."""

    def read(value: Any) -> tuple[Any, ...]:
        if getattr(value, "ndim", 0) > 0 and hasattr(value, "tolist"):
            value = value.tolist()
        if not isinstance(value, list | tuple | range):
            if lone:
                return (item.read(value),)
            cure = "write [[...]] in its header, or [{ ... }]" if isinstance(value, Mapping) else "put it in [ ]"
            raise refusal(f"must be a list, not {shown(value)}; {cure}")
        if value[most:]:
            raise refusal(f"has too many entries; give at most {most:,}")
        if len(value) < least:
            raise refusal(f"has too few entries; give at least {least}")
        items = []

        def problems() -> Iterator[Problem]:
            for index, entry in enumerate(value):
                try:
                    items.append(item.read(entry))
                except InputError as error:
                    yield from under(f"[{index}]", error.problems)

        raise_if_any(problems())
        return tuple(items)

    return replace(item, read=read, hint=item.hint if lone else f"give a list, and for each entry {item.hint}")


def names_of(item: Reader, *, name: Reader = NAME, least: int = 0) -> Reader:
    """A table whose keys are names of the user's choosing."""

    def read(value: Any) -> Names[Any]:
        if not isinstance(value, Mapping):
            raise refusal(f"must be a table of named entries, not {shown(value)}; give each entry a name")
        if len(value) > MAX_ITEMS:
            raise refusal(f"has too many entries; give at most {MAX_ITEMS:,}")
        if len(value) < least:
            raise refusal(f"has too few entries; give at least {least}")
        items = {}

        def problems() -> Iterator[Problem]:
            for key, entry in value.items():
                pair = []
                for reader, given in ((name, key), (item, entry)):
                    try:
                        pair.append(reader.read(given))
                    except InputError as error:
                        yield from under(key_part(key) if isinstance(key, str) else "", error.problems)
                if len(pair) == 2:
                    items[pair[0]] = pair[1]

        raise_if_any(problems())
        return Names(items)

    return Reader(read, f"give a table of named entries, and for each {item.hint}", item.dimension)
