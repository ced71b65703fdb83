"""The design standards that a case can name."""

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


def _read_standard(value: Any) -> str:
    if not (isinstance(value, str) and value in STANDARDS):
        raise refusal(f"{shown(value)} is not allowed here; {suggestion(value, STANDARDS)}")
    return value


StandardName = Annotated[str, Reader(_read_standard, "name a design standard")]
