"""A table from the classes of a case's soil curves to the functions that build their rows of parameters."""

from collections.abc import Callable
from typing import Any, NamedTuple

import materials
from femcore import Law
from materials import SoilSprings

Rows = Callable[[Any, Any], SoilSprings]


class Builder(NamedTuple):
    """`rows(given, points)` gives a row of the parameters of `law` for each point."""

    rows: Rows
    law: Law


class Builders(dict[type, Builder]):
    """Looked up by the exact class, so that a new curve can never pass for the one that it derives from."""

    def __missing__(self, kind: type) -> Builder:
        raise TypeError(f"no builder is registered for the curve {kind.__name__}")

    def builds(self, kind: type, law: Law = materials.soil_spring) -> Callable[[Rows], Rows]:
        """Register the decorated function as the builder of the case class `kind`."""

        def register(rows: Rows) -> Rows:
            self[kind] = Builder(rows, law)
            return rows

        return register
