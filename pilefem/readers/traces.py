"""What each format of strong-motion record is read into, before its unit and time step are settled."""

from collections.abc import Sequence
from typing import NamedTuple

from pilefem.inputs.messages import listed, refusal, shown, suggestion
from pilefem.sheets.headings import fold

# Each unit of acceleration in m/s2.
ACCELERATIONS = {
    "m/s2": 1.0,
    "gal": 0.01,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "g": 9.80665,
    "ft/s2": 0.3048,
    "in/s2": 0.0254,
}


class Trace(NamedTuple):
    """One component. `unit` and `time_step` (s) are None where the file does not state them."""

    format: str
    component: str
    values: Sequence[float]
    unit: str | None
    time_step: float | None


def choose(components: Sequence[str], wanted: str | None) -> int:
    """The index of the component asked for, which may go unsaid only where there is one."""
    if wanted is None:
        if len(components) > 1:
            raise refusal(f"holds several components; name one of {listed(components)} as the component")
        return 0
    found = [index for index, name in enumerate(components) if fold(name) == fold(wanted)]
    if len(found) > 1:
        raise refusal(f"has several columns named {shown(wanted)}; give each its own heading")
    if not found:
        cure = suggestion(wanted, components) if any(components) else "it names none, so leave the component out"
        raise refusal(f"has no component {shown(wanted)}; {cure}")
    return found[0]
