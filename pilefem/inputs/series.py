"""Checks on a pair of lists that trace a line."""

from collections.abc import Iterator, Sequence

from pilefem.errors import Problem


def series_problems(x_key: str, x: Sequence[float], y_key: str, y: Sequence[float]) -> Iterator[Problem]:
    """`x` must rise strictly, with one `y` for each."""
    for index in range(1, len(x)):
        if x[index] <= x[index - 1]:
            message = f"must be greater than the {x[index - 1]:g} before it; list {x_key} in rising order, each once"
            yield Problem(f"{x_key}[{index}]", message)
    if len(x) != len(y):
        yield Problem(y_key, f"has {len(y)} entries but {x_key} has {len(x)}; give one {y_key} for each {x_key}")


def corner_problems(x_key: str, x: Sequence[float], moment: Sequence[float]) -> Iterator[Problem]:
    """The corners of a moment law leave the origin out, so the first one sets a positive stiffness."""
    for key, first in ((x_key, x[0]), ("moment", moment[0])):
        if first < 1e-15:
            yield Problem(f"{key}[0]", "must be greater than 0; list the corners without the origin")
    yield from series_problems(x_key, x, "moment", moment)
