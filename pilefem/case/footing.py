"""The rigid footing that joins the pile heads."""

from typing import Annotated, Literal

from pilefem.case.fields import number
from pilefem.case.table import Table
from pilefem.case.units import LENGTH


class Footing(Table):
    """`depth` (m) is that of the underside, negative above the ground. `rotation = "fixed"` holds the twist too."""

    depth: Annotated[float, number(LENGTH)] = 0.0
    rotation: Literal["free", "fixed"] = "free"
