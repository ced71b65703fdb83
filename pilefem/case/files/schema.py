"""A JSON Schema of the case file, for editors, drawn from the classes that read it.

It knows keys, kinds of value and words. Ranges and the rules between keys are left to `pilefem check`.
"""

import inspect
import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from pilefem.case.case import Case
from pilefem.case.ground import Ground
from pilefem.case.standards import STANDARDS, StandardName
from pilefem.case.tables.named import TableFile
from pilefem.case.user_laws import UserLaw, model_names
from pilefem.inputs.table import Table, reader_of

Schema = dict[str, Any]

# In quotes, a number may carry a unit or be a fraction.
_NUMBER = {"type": ["number", "string"], "pattern": r"^\s*[-+−＋－]?[0-9０-９.．]"}
_PLAIN: dict[Any, Schema] = {float: _NUMBER, int: _NUMBER, bool: {"type": "boolean"}, str: {"type": "string"}}
_SENTENCE_END = re.compile(r"(?<=\.)\s+(?=[A-Z`])")


def case_schema() -> Schema:
    """In draft 7, which editors' TOML extensions read."""
    known: dict[str, Schema] = {}
    _reference(Case, known)
    top = known.pop(Case.__name__)
    from_file = _reference(TableFile, known)
    for owner, key in ((known[Ground.__name__], "layers"), (top, "piles")):
        rows = owner["properties"][key]
        owner["properties"][key] = {"description": rows.pop("description"), "anyOf": [rows, from_file]}
    loads = top["properties"]["loads"]
    loads["properties"] = {
        key: {"anyOf": [value, loads["additionalProperties"]]}
        for key, value in known[TableFile.__name__]["properties"].items()
    }
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "pilefem case", **top, "definitions": known}


def _reference(kind: type[Table], known: dict[str, Schema]) -> Schema:
    if kind.__name__ not in known:
        known[kind.__name__] = {}
        known[kind.__name__] = {
            "description": " ".join(inspect.cleandoc(kind.__doc__ or "").split()),
            "type": "object",
            "properties": {key: _key(kind, key, field, known) for key, field in kind.model_fields.items()},
            "required": [key for key, field in kind.model_fields.items() if field.is_required() or key == kind.tag],
            "additionalProperties": _value(float | tuple[float, float], known) if kind is UserLaw else False,
        }
    return {"$ref": f"#/definitions/{kind.__name__}"}


def _key(kind: type[Table], key: str, field: FieldInfo, known: dict[str, Schema]) -> Schema:
    schema = _value(field.annotation, known)
    if "$ref" in schema:  # whatever stands beside a reference is ignored
        schema = {"allOf": [schema]}
    about = " ".join(
        " ".join(base.__doc__.split()) for base in kind.__mro__ if issubclass(base, Table) and base.__doc__
    )
    sentences = [sentence for sentence in _SENTENCE_END.split(about) if re.search(rf"`{key}[` ]", sentence)]
    if reader := reader_of(kind, key):
        sentences.append(f"{reader.hint[0].upper()}{reader.hint[1:]}.")
    if sentences:
        schema = {"description": " ".join(sentences), **schema}
    if isinstance(field.default, bool | int | float | str):
        schema = {**schema, "default": field.default}
    return schema


def _value(annotation: Any, known: dict[str, Schema]) -> Schema:
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if annotation is StandardName:
        return {"enum": list(STANDARDS)}
    if origin is Annotated:
        return _value(arguments[0], known)
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": _value(arguments[1], known)}
    if origin in (tuple, Sequence):
        item = _value(arguments[0], known)
        items = {"type": "array", "items": item}
        # Many lists of numbers or names take a lone entry without brackets.
        return {"anyOf": [items, item]} if arguments[0] in _PLAIN else items
    if arguments:
        return _union([member for member in arguments if member is not type(None)], known)
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return _reference(annotation, known)
    return _PLAIN.get(annotation, {})


def _union(members: list[Any], known: dict[str, Schema]) -> Schema:
    options: list[Schema] = []
    for member in members:
        schema = _value(member, known)
        if member is UserLaw:
            # Or else a slip in a built-in model's keys would pass as a user's parameter.
            taken = model_names(members)
            schema = {"allOf": [schema, {"properties": {"model": {"not": {"enum": taken}}}}]} if taken else schema
        options += [option for option in schema.get("anyOf", [schema]) if option not in options]
    return options[0] if len(options) == 1 else {"anyOf": options}
