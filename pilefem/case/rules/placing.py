"""Placing the refusals of plain functions at their key in the case."""

from collections.abc import Iterator
from contextlib import contextmanager

from pilefem.errors import InputError, Problem

_OF_CASE = ("ground.", "coefficients.", "pile_types.", "piles", "analyses.", "loads.")


@contextmanager
def refused_at(key: str) -> Iterator[None]:
    """An error about an argument goes under `key`. One that names its place in the case already is kept."""
    try:
        yield
    except InputError as error:
        raise InputError(
            one if one.key.startswith(_OF_CASE) else Problem(f"{key}.{one.key}", one.message) for one in error.problems
        ) from None
    except ValueError as error:
        raise InputError.at(key, str(error)) from None
