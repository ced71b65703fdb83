"""The columns that a class of the case allows, and a row as that class's plain data."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, Literal, get_args, get_origin

from pilefem.case.rules.blow_counts import drive_in
from pilefem.case.tables.words import VALUES
from pilefem.errors import InputError
from pilefem.inputs.messages import shown
from pilefem.inputs.table import Table, reader_of
from pilefem.inputs.units import Dimension
from pilefem.sheets.cells import narrow
from pilefem.sheets.headings import fold
from pilefem.sheets.rows import Row, may_be_two

# Keys for which 50% can only mean 0.5.
_SHARES = ("DE", "p_multiplier", "lateral.eps50", "lateral.krm", "lateral.gap", "shaft.residual", "damping")
# Keys that are given in per cent.
_PERCENTAGES = ("FC", "Pc", "Ip", "lateral.rqd", "lateral.Dr")
# Keys too large for 70,000 to be a pair.
_MODULI = ("lateral.kh", "lateral.k", "shaft.k")


_DATE = re.compile(r".*[0-9]\s*月.*|[0-9]+-[A-Za-z]{3}|[A-Za-z]{3}-[0-9]+|[0-9]+([-/.])[0-9]+\1[0-9]+")


def keys_of(kind: type[Table]) -> dict[str, list[Any]]:
    """Each dotted key that holds a value, with the types that it may have in any variant of its table."""
    keys: dict[str, list[Any]] = {}
    for name, field in kind.model_fields.items():
        for member in _members(field.annotation):
            nested = isinstance(member, type) and issubclass(member, Table)
            for inner, types in (keys_of(member) if nested else {"": [member]}).items():
                keys.setdefault(f"{name}.{inner}" if inner else name, []).extend(types)
    return keys


def dimensions_of(kind: type[Table]) -> dict[str, Dimension]:
    """The dimension of each dotted key that has a unit."""
    dimensions = {}
    for name, field in kind.model_fields.items():
        if (reader := reader_of(kind, name)) and reader.dimension.unit:
            dimensions[name] = reader.dimension
        for member in _members(field.annotation):
            if isinstance(member, type) and issubclass(member, Table):
                dimensions |= {f"{name}.{inner}": one for inner, one in dimensions_of(member).items()}
    return dimensions


def _members(annotation: Any) -> Iterator[Any]:
    """The types in a union, without None."""
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Annotated:
        yield from _members(arguments[0])
    elif arguments and origin not in (Literal, tuple, Sequence, Mapping):
        for argument in arguments:
            yield from _members(argument)
    elif annotation is not type(None):
        yield annotation


def headings_of(keys: Mapping[str, Any], others: Mapping[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """The other headings of each key: those given, and `kh` for `lateral.kh` where nothing else is so named."""
    short = {key: key.rpartition(".")[2] for key in keys}
    count = Counter(short.values())
    return {key: others.get(key, ()) + (short[key],) * (count[short[key]] == 1) for key in keys}


def cell_value(row: Row, key: str, types: list[Any]) -> Any:
    """A filled cell, read as its key's type asks."""
    words = {fold(str(word)): word for kind in types if get_origin(kind) is Literal for word in get_args(kind)}
    if words:
        text = row.text(key)
        if (word := fold(VALUES.get(text, text))) in words or float not in types:
            return words.get(word, text)
    if str in types:
        return row.text(key)
    value = typed_value(row, key)
    # Whole numbers around a comma are as likely to be a list that lacks its brackets.
    grouped = re.fullmatch(r"([1-9][0-9]{0,2}),[0-9]{3}", narrow(row.text(key)))
    thousands = grouped and (key in _MODULI or (len(grouped[1]) == 1 and key not in ("x", "y")))
    if any(get_origin(kind) is tuple for kind in types) and may_be_two(row, key) and not thousands:
        fault = f"{shown(row.text(key))} may be a list or a decimal; put a list in [ ], or use a decimal point"
        raise InputError.at(key, fault)
    if isinstance(value, str) and (percent := re.fullmatch(r"([0-9]+\.?[0-9]*) ?%", value)):
        if key in _SHARES:
            return float(Decimal(percent[1]) / 100)
        if key in _PERCENTAGES:
            return float(percent[1])
    return value


def typed_value(row: Row, key: str) -> Any:
    """A cell as a case file would give it, or None if blank. Under a layer's N, "50/20" is 50 blows in 20 cm."""
    if key.rpartition(".")[2] != "N" or key not in row:
        return row.value(key)
    text = row.text(key)
    if drive := drive_in(text):
        return drive.n_value()
    if _DATE.fullmatch(narrow(text)):
        fault = "is a date, as a spreadsheet makes of 1/30; format the cell as text and type it again"
        raise row.refusal(key, f"{shown(text)} {fault}")
    if re.match(r"[0-9.]+\s*/", narrow(text)):
        cure = f"write N as one number, or the penetration with its unit, as in {shown(f'{text} cm')}"
        raise row.refusal(key, f"{shown(text)} may be a mean, or blows over a penetration; {cure}")
    return row.value(key)


def nested(flat: Mapping[str, Any]) -> dict[str, Any]:
    """{"a.b": 1} as {"a": {"b": 1}}."""
    data: dict[str, Any] = {}
    for key, value in flat.items():
        *outer, last = key.split(".")
        table = data
        for name in outer:
            table = table.setdefault(name, {})
        table[last] = value
    return data
