"""What `help`, `dir` and `inspect.signature` show of a table: its keys, and not the machinery that reads them."""

from collections.abc import Mapping, Sequence
from inspect import Parameter, Signature
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

_MOST_CHOICES = 4


class _Text(str):
    """Shown without quotes."""

    def __repr__(self) -> str:
        return str(self)


def signature_of(fields: Mapping[str, FieldInfo], units: Mapping[str, str]) -> Signature:
    """Each key with its plain type, its unit and its default.

    A key that is left out is an `InputError` among the others, and no `TypeError`, so it has the default `<needed>`.
    """
    parameters = []
    for key, field in fields.items():
        kind = _plain_type(field.annotation) + (f" ({units[key]})" if units[key] else "")
        default = _Text("<needed>") if field.is_required() else _Text("...") if field.default_factory else field.default
        parameters.append(Parameter(key, Parameter.KEYWORD_ONLY, default=default, annotation=_Text(kind)))
    return Signature(parameters)


def _plain_type(annotation: Any) -> str:
    choices = list(dict.fromkeys(_choices(annotation)))
    return " | ".join(choices if len(choices) <= _MOST_CHOICES else [*choices[:2], "..."])


def _choices(annotation: Any) -> list[str]:
    """The members of a union. None is left out, as the default shows it."""
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Annotated:
        return _choices(arguments[0])
    if origin is Literal:
        return list(map(repr, arguments))
    if origin in (tuple, Sequence):
        return [f"list[{_plain_type(arguments[0])}]"]
    if origin is Mapping:
        return [f"dict[str, {_plain_type(arguments[1])}]"]
    if arguments:
        return [choice for member in arguments for choice in _choices(member)]
    return [] if annotation is type(None) else [getattr(annotation, "__name__", str(annotation))]
