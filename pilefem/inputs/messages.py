"""Keys and values as they appear in messages."""

import json
import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import islice

from pilefem.errors import InputError, Problem

MAX_PROBLEMS = 100
_LONGEST_TEXT = 60
_MOST_LISTED = 20
_PLAIN_NAME = re.compile(r'[^\s.\[\]"]+')
_TOO_MANY = f"only the first {MAX_PROBLEMS} problems are listed; mend them and check again"


def shown(value: object) -> str:
    """A value as TOML would spell it, short and on one line whatever it holds."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        text = value if len(value) <= _LONGEST_TEXT else value[:_LONGEST_TEXT] + "..."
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
    plain = len(name) <= _LONGEST_TEXT and name.isprintable() and (name.isidentifier() or _PLAIN_NAME.fullmatch(name))
    return name if plain else shown(name)


def join_keys(outer: str, inner: str) -> str:
    """The key of `inner` seen from outside `outer`. Either may be empty, and `inner` may start with an index."""
    return outer + inner if not outer or not inner or inner.startswith("[") else f"{outer}.{inner}"


def under(outer: str, problems: Iterable[Problem]) -> list[Problem]:
    """The same problems with their keys placed under `outer`."""
    return [Problem(join_keys(outer, problem.key), problem.message) for problem in problems]


def refusal(message: str) -> InputError:
    """An error about the value being read; the tables around it add the key."""
    return InputError.at("", message)


def raise_if_any(problems: Iterable[Problem]) -> None:
    """Raise the problems, if any, cut to a number that a person can read."""
    first = list(islice((problem for problem in problems if problem.message != _TOO_MANY), MAX_PROBLEMS))
    if len(first) == MAX_PROBLEMS:
        first.append(Problem("", _TOO_MANY))
    if first:
        raise InputError(first)


def nearest(word: object, valid: Iterable[str]) -> str | None:
    """The valid word that `word` is most likely a slip for."""
    if not isinstance(word, str) or len(word) > _LONGEST_TEXT:
        return None
    by_lower_case = {name.lower(): name for name in valid}
    matches = get_close_matches(word.lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def listed(words: Iterable[str]) -> str:
    """Quoted words, separated by commas."""
    first = [shown(word) for word in islice(words, _MOST_LISTED + 1)]
    return ", ".join(first[:_MOST_LISTED]) + (", ..." if len(first) > _MOST_LISTED else "")


def suggestion(word: object, valid: Iterable[str]) -> str:
    """The cure for a word that is not among the valid ones."""
    valid = list(valid)
    guess = nearest(word, valid)
    if len(valid) == 1:
        return f"use {listed(valid)}"
    return (f"did you mean {shown(guess)}? Choose" if guess else "choose") + f" from {listed(valid)}"
