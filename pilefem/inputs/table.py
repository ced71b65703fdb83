"""The base of every class in a case: frozen, validated however it is made, and raising only InputError."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from inspect import Signature
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import Reader, plain
from pilefem.inputs.messages import (
    MAX_PROBLEMS,
    key_part,
    listed,
    nearest,
    raise_if_any,
    refusal,
    shown,
    suggestion,
    under,
)
from pilefem.inputs.signatures import signature_of

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

_Rule = TypeVar("_Rule", bound=Callable[[Any], Iterator[Problem]])


def rule(*keys: str) -> Callable[[_Rule], _Rule]:
    """Mark a method that yields the problems between the `keys` it reads.

    It runs whenever those keys are sound, even if others are not, so that one pass finds as much as it can.
    """

    def mark(method: _Rule) -> _Rule:
        vars(method)["reads"] = frozenset(keys)
        return method

    return mark


class _TableType(ModelMetaclass):
    """Keeps pydantic's own members and annotations out of `help` and of a notebook's completion."""

    @property
    def __signature__(cls: Any) -> Signature:
        return signature_of(cls.model_fields, {key: unit_of(cls, key) for key in cls.model_fields})

    @__signature__.setter
    def __signature__(cls, _: object) -> None:
        """Pydantic sets its own when it builds the class."""

    def __dir__(cls) -> list[str]:
        return [name for name in super().__dir__() if not name.startswith("_") and name not in _MACHINERY]


_MACHINERY = {*dir(BaseModel), "tag"}


class Table(BaseModel, metaclass=_TableType):
    """One table of a case file. Attribute names are the file's keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, defer_build=True)

    # The key that says how to read the rest (`shape`, `model`, `type`): needed in a file, a default in Python.
    tag: ClassVar[str | None] = None

    def __init__(self, /, **keys: Any) -> None:
        cls = type(self)
        fields = cls.model_fields
        known = {key: value for key, value in keys.items() if key in fields}
        unknown = list(islice((key for key in keys if key not in fields), MAX_PROBLEMS))
        guesses = {key: nearest(key, fields.keys() - known.keys()) for key in unknown}
        problems = [_unknown_key(cls, key, guess) for key, guess in guesses.items()]
        # A misspelt key is not also reported as missing, nor does its default take part in the rules.
        unsound = {guess for guess in guesses.values() if guess}
        checked = self
        try:
            super().__init__(**known)
        except ValidationError as error:
            for details in error.errors(include_url=False):
                key = str(details["loc"][0])
                if key not in unsound:
                    problems += _translate(cls, key, details)
                    unsound.add(key)
            checked = cls.model_construct()
            for key in fields:
                if key in known and key not in unsound:
                    cls.__pydantic_validator__.validate_assignment(checked, key, known[key])
        found = (method(checked) for method in rules_of(cls) if not method.reads & unsound)
        raise_if_any(chain(problems, *found))

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Validate plain data, laid out as in a case file."""
        if not isinstance(data, Mapping):
            raise refusal(f"must be a table, not {shown(data)}; {_keys_hint(cls)}")
        raise_if_any(Problem("", f"a key must be text, not {shown(key)}") for key in data if not isinstance(key, str))
        return cls(**data)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, in base units: the keys that were set, and the one that names the variant."""
        given = self.model_fields_set
        return {key: plain(getattr(self, key)) for key in type(self).model_fields if key in given or key == self.tag}

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy with some keys changed, validated afresh. Nothing inside can change, so `deep` makes no difference."""
        return self.from_dict({**{key: getattr(self, key) for key in self.model_fields_set}, **(update or {})})

    def copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:  # type: ignore[override]
        """The same as `model_copy`; pydantic's version would skip validation."""
        return self.model_copy(update=update, deep=deep)

    @classmethod
    def model_validate(cls, obj: Any) -> Self:  # type: ignore[override]
        """The same as `from_dict`; pydantic's version would raise its own error."""
        return obj if isinstance(obj, cls) else cls.from_dict(obj)

    def __dir__(self) -> list[str]:
        return [*type(self).model_fields, *dir(type(self))]

    def __eq__(self, other: object) -> bool:
        return self.__dict__ == other.__dict__ if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash((type(self), frozenset(self.__dict__.items())))


def table(kinds: Any) -> Reader:
    """Read a `Table` class, or a union of classes told apart by their tag. The union may hold a Literal of words."""
    members = get_args(kinds) or (kinds,)
    classes = tuple(member for member in members if isinstance(member, type) and issubclass(member, Table))
    words = _words(kinds)
    tag = classes[0].tag
    by_tag = {cls.model_fields[tag].default: cls for cls in classes} if tag else {}
    hint = f"give a table with {tag} = {' or '.join(map(shown, by_tag))}" if tag else _keys_hint(classes[0])
    if words:
        hint = f"choose from {listed(words)}, or {hint}"

    def read(value: Any) -> Any:
        if isinstance(value, classes):
            return value
        if isinstance(value, str) and value in words:
            return words[words.index(value)]
        if not isinstance(value, Mapping):
            raise refusal(f"{shown(value)} is not allowed here; {hint}")
        if tag is None:
            return classes[0].from_dict(value)
        if tag not in value:
            slip = nearest(tag, (key for key in islice(value, MAX_PROBLEMS) if isinstance(key, str)))
            if slip and not any(slip in cls.model_fields for cls in classes):
                raise InputError.at(key_part(slip), f"unknown key; did you mean {shown(tag)}?")
            raise InputError.at(tag, f"missing; {suggestion(None, by_tag)}")
        kind = value[tag]
        if not isinstance(kind, str) or kind not in by_tag:
            raise InputError.at(tag, f"{shown(kind)} is not known; {suggestion(kind, by_tag)}")
        return by_tag[kind].from_dict(value)

    return Reader(read, hint)


def reader_of(kind: type[BaseModel], key: str) -> Reader | None:
    """The reader of one key of a table; None for a key that takes only words, or true and false."""

    def readers(markers: Iterable[Any]) -> Iterator[Reader]:
        for marker in markers:
            yield from [marker] if isinstance(marker, Reader) else readers(get_args(marker))

    field = kind.model_fields[key]
    return next(readers([*field.metadata, field.annotation]), None)


@cache
def unit_of(kind: type[BaseModel], key: str) -> str:
    """The base unit in which one key of a table is read, such as "kN/m3", or "" for a key with none."""
    reader = reader_of(kind, key)
    return reader.dimension.unit if reader else ""


@cache
def rules_of(cls: type) -> tuple[Any, ...]:
    """The methods of a table that are marked with `rule`, those of its bases first."""
    members = {name: member for base in reversed(cls.__mro__) for name, member in vars(base).items()}
    return tuple(member for member in members.values() if callable(member) and hasattr(member, "reads"))


def _words(annotation: Any) -> list[str]:
    """The words that a type allows through `Literal`."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for member in get_args(annotation) for word in _words(member)]


def _keys_hint(cls: type[Table]) -> str:
    needed = [key for key, field in cls.model_fields.items() if field.is_required()]
    return f"give a table with {', '.join(needed)}" if needed else f"give a table ({', '.join(cls.model_fields)})"


def _unknown_key(cls: type[Table], key: str, guess: str | None) -> Problem:
    guess = guess or nearest(key, cls.model_fields)
    cure = f"did you mean {shown(guess)}?" if guess else f"the keys here are {', '.join(cls.model_fields)}"
    return Problem(key_part(key), f"unknown key; {cure}")


def _translate(cls: type[Table], key: str, details: ErrorDetails) -> list[Problem]:
    """One of pydantic's errors in the user's terms."""
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return under(key, cause.problems)
    field = cls.model_fields[key]
    value = details["input"]
    words = _words(field.annotation)
    hints = [marker.hint for marker in field.metadata if isinstance(marker, Reader)]
    if hints:
        cure = hints[0]
    elif words:
        cure = suggestion(value, words)
    else:
        cure = "write true or false, without quotes" if field.annotation is bool else details["msg"]
    fault = "missing" if details["type"] == "missing" else f"{shown(value)} is not allowed here"
    return [Problem(key, f"{fault}; {cure}")]
