"""Keys and values as they appear in messages."""

import json
import re
from collections.abc import Mapping

LONGEST_TEXT = 60

_PLAIN_NAME = re.compile(r'[^\s.\[\]"]+')


def shown(value: object) -> str:
    """A value as TOML would spell it, short and on one line whatever it holds."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        text = value if len(value) <= LONGEST_TEXT else value[:LONGEST_TEXT] + "..."
        return json.dumps(text, ensure_ascii=not text.isprintable())
    if isinstance(value, int):
        return str(value) if abs(value) < 10**30 else "a huge number"
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    return "None" if value is None else f"a value of type {type(value).__name__}"


def key_part(name: str) -> str:
    """One name in a key, quoted where it would otherwise be misread."""
    plain = len(name) <= LONGEST_TEXT and name.isprintable() and (name.isidentifier() or _PLAIN_NAME.fullmatch(name))
    return name if plain else shown(name)


def join_keys(outer: str, inner: str) -> str:
    """The key of `inner` seen from outside `outer`. Either may be empty, and `inner` may start with an index."""
    return outer + inner if not outer or not inner or inner.startswith("[") else f"{outer}.{inner}"
