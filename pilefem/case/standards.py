"""The design standards that a case can name."""

import re
from typing import Annotated, Any

from pilefem.inputs.fields import Reader
from pilefem.inputs.messages import refusal, shown, suggestion

# Each name, and its `pilefem.foundation.standard.Standard`. A class is imported only when a case is to be solved by it.
STANDARDS = {
    "jra-2012": "pilefem.design.road.standard:Road2012",
    "jra-1996": "pilefem.design.road.standard:Road1996",
    "aij-2019": "pilefem.design.building.standard:Aij2019",
    "aij-2001": "pilefem.design.building.standard:Aij2001",
    "railway-1999": "pilefem.design.railway.standard:Railway",
    "port-1999": "pilefem.design.port.standard:Port",
}
RAILWAY = "railway-1999"
PORT = "port-1999"
ROAD_STANDARDS = ("jra-2012", "jra-1996")
_LATER_ROAD = re.compile(r"jra.?(20(1[7-9]|[2-9]\d)|h.?29|r.?0?7)", re.IGNORECASE)


def _read_standard(value: Any) -> str:
    if isinstance(value, str) and value not in STANDARDS and _LATER_ROAD.fullmatch(value):
        raise refusal(
            "the road bridge code of 2017 and its 2025 revision are not built, as no source for their partial factors "
            'was found; "jra-2012" is an earlier code with other checks, so use it only where that code is wanted'
        )
    if not (isinstance(value, str) and value in STANDARDS):
        raise refusal(f"{shown(value)} is not allowed here; {suggestion(value, STANDARDS)}")
    return value


StandardName = Annotated[str, Reader(_read_standard, "name a design standard")]
