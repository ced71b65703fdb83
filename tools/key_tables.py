"""The keys of a case as the rows of a table.

The classes in `pilefem.case` give each key's name, unit, range, choices and default. The page keeps the order of the
rows and their last cell, the meaning. A new key gets a row at the end, whose meaning is left to be written.

The subject of a table is one or more of these, with spaces between them:

    Footing            the keys of that class
    Layer.lateral      the keys of every class that this key takes, with a column that says which class has each
    bearing=Bearing    the same, written as `bearing.kv`
    -AnalysisOptions   leaves out the keys that are as that class has them
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pilefem.case import Case
from pilefem.case.standards import STANDARDS, StandardName
from pilefem.case.user_laws import UserLaw
from pilefem.inputs.table import Table, reader_of

NEEDED = "**needed**"


class Key(NamedTuple):
    """What the code says of one key, as three cells."""

    name: str
    value: str
    default: str


def _tables_in(annotation: Any) -> Iterator[type[Table]]:
    if isinstance(annotation, type) and issubclass(annotation, Table) and annotation is not UserLaw:
        yield annotation
    for member in get_args(annotation):
        yield from _tables_in(member)


def tables_from(kind: type[Table]) -> set[type[Table]]:
    """This class, and every class that may stand anywhere inside it."""
    inner = {one for field in kind.model_fields.values() for one in _tables_in(field.annotation)}
    return {kind}.union(*map(tables_from, inner))


_CLASSES = {base.__name__: base for kind in tables_from(Case) for base in kind.__mro__ if issubclass(base, Table)}


def _literal(value: Any) -> str:
    return f"{value:,.10g}" if type(value) in (int, float) else f"`{json.dumps(value)}`"


def _forms(annotation: Any, amount: str) -> list[str]:
    """The ways in which a value of this type may be written. `amount` says what a number of it is."""
    origin = get_origin(annotation)
    members = get_args(annotation)
    if annotation is StandardName:
        return list(map(_literal, STANDARDS))
    if origin is Annotated:
        return _forms(members[0], amount)
    if origin is Literal:
        return list(map(_literal, members))
    if origin is Mapping:
        return ["table of names"]
    if origin in (tuple, Sequence):
        item = ", ".join(_forms(members[0], amount))
        return [f"list ({item})" if members[1:] in ((), (...,)) else f"pair ({item})"]
    if members:
        return list(dict.fromkeys(form for member in members for form in _forms(member, amount)))
    if annotation in (float, int):
        return [amount]
    return {bool: ["`true`", "`false`"], str: ["text"], type(None): []}.get(annotation, ["table"])


def _key(kind: type[Table], name: str) -> Key:
    field = kind.model_fields[name]
    reader = reader_of(kind, name)
    amount = (f"{reader.bounds} {reader.dimension.unit}".strip() if reader else "") or "number"
    value = ", ".join(_forms(field.annotation, amount))
    value = value.replace(f"{amount}, pair ({amount})", f"{amount}, or a pair")
    if field.is_required() or name == kind.tag:
        return Key(name, value, NEEDED)
    return Key(name, value, _literal(field.default) if isinstance(field.default, bool | int | float | str) else "")


def _tag(kind: type[Table]) -> str:
    return _literal(kind.model_fields[kind.tag or ""].default)


def _classes(word: str) -> list[type[Table]]:
    name, _, key = word.partition(".")
    return list(dict.fromkeys(_tables_in(_CLASSES[name].model_fields[key].annotation))) if key else [_CLASSES[name]]


def _keys(kind: type[Table]) -> list[Key]:
    """All but the key that picks the class, which a table of kinds lists."""
    return [_key(kind, name) for name in kind.model_fields if name != kind.tag or kind is Case]


def listed_keys(subject: str) -> set[tuple[type[Table], Key]]:
    """Each class and key that a table of this subject has a row for."""
    return {(kind, key) for _, key, kinds, _ in _entries(subject) for kind in kinds}


def unlisted_keys(listed: set[tuple[type[Table], Key]]) -> list[str]:
    """The keys of a case that are not among those listed, for their own class or for one related to it."""
    return sorted(
        f"{kind.__name__}.{key.name}"
        for kind in tables_from(Case)
        for key in _keys(kind)
        if not any(key == one and (issubclass(kind, other) or issubclass(other, kind)) for other, one in listed)
    )


class _Entry(NamedTuple):
    path: str
    key: Key
    kinds: list[type[Table]]  # those that have it
    siblings: list[type[Table]]  # all that may stand in that place


def _entries(subject: str) -> Iterator[_Entry]:
    words = subject.split()
    left_out = {key for word in words if word[0] == "-" for key in _keys(_CLASSES[word[1:]])}
    for word in (word for word in words if word[0] != "-"):
        prefix, _, name = word.rpartition("=")
        siblings = _classes(name)
        owners: dict[Key, list[type[Table]]] = {}
        for kind in siblings:
            for key in _keys(kind):
                owners.setdefault(key, []).append(kind)
        for key, kinds in owners.items():
            if key not in left_out:
                yield _Entry(f"`{prefix}.{key.name}`" if prefix else f"`{key.name}`", key, kinds, siblings)


def _applies_to(entry: _Entry) -> str:
    others = [kind for kind in entry.siblings if kind not in entry.kinds]
    if not others:
        return "all" if len(entry.siblings) > 1 else ""
    if len(others) < len(entry.kinds) - 1:
        return "all but " + ", ".join(map(_tag, others))
    return ", ".join(map(_tag, entry.kinds))


def _with_meanings(rows: list[list[str]], before: list[list[str]]) -> list[list[str]]:
    """Each row with the meaning that it had, and in the order that the rows had."""
    placed = []
    for row in rows:
        same_key = [old for old in before if old[0] == row[0]]
        if len(same_key) > 1:
            same_key = [old for old in same_key if old[1].partition(",")[0] == row[1].partition(",")[0]]
        place = before.index(same_key[0]) if same_key else len(before)
        placed.append((place, [*row, same_key[0][-1] if same_key else ""]))
    return [row for _, row in sorted(placed, key=lambda one: one[0])]


def key_table(subject: str, before: list[list[str]]) -> list[list[str]]:
    """The headings, and a row for each key."""
    entries = list(_entries(subject))
    if all(len(entry.siblings) == 1 for entry in entries):
        rows = [[entry.path, entry.key.value, entry.key.default] for entry in entries]
        return [["Key", "Value", "Default", "Meaning"], *_with_meanings(rows, before)]
    rows = [[entry.path, _applies_to(entry), entry.key.value, entry.key.default] for entry in entries]
    return [["Key", "For", "Value", "Default", "Meaning"], *_with_meanings(rows, before)]


def kind_table(subject: str, before: list[list[str]]) -> list[list[str]]:
    """The headings, and a row for each `model`, `shape` or `type` that a key takes, with the keys that it needs."""
    kinds = _classes(subject)
    rows = [[_tag(kind), ", ".join(f"`{key.name}`" for key in _keys(kind) if key.default == NEEDED)] for kind in kinds]
    return [[f"`{kinds[0].tag}`", "Needs", "Meaning"], *_with_meanings(rows, before)]
