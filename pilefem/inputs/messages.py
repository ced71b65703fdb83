"""The wording of refusals: their keys, their number, and the cure for a word that is not known."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice

from pilefem.errors import InputError, Problem
from pilefem.text.spelling import LONGEST_TEXT, join_keys, key_part, shown

__all__ = [
    "MAX_PROBLEMS",
    "join_keys",
    "key_part",
    "listed",
    "nearest",
    "raise_if_any",
    "refusal",
    "shown",
    "suggestion",
    "under",
]

MAX_PROBLEMS = 100
_MOST_LISTED = 20
_TOO_MANY = f"only the first {MAX_PROBLEMS} problems are listed; mend them and check again"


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
    if not isinstance(word, str) or len(word) > LONGEST_TEXT:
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
