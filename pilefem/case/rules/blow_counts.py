"""The N of a standard penetration test, from its blows and how far they drove the sampler."""

import re
import unicodedata
from typing import NamedTuple

from pilefem.inputs.units import LENGTH

DRIVE = 0.3  # m, the penetration over which N is counted
N_LIMIT = 50.0  # the most that a test which stopped short is extrapolated to
ABSURD_N = 300.0  # above any N that is extrapolated for design in soil

_STOPS = (50, 60, 100)  # the blows at which a test is given up
_AMOUNT = r"([0-9]{1,6}(?:\.[0-9]{1,6})?)"
_FRACTION = re.compile(rf'{_AMOUNT}\s*(?:回|blows?)?\s*[/⁄]\s*{_AMOUNT}\s*(cm|mm|in|"|)', re.IGNORECASE)


class Drive(NamedTuple):
    """A test's `blows`, over a `penetration` in m."""

    blows: float
    penetration: float

    def n_value(self, limit: float = N_LIMIT) -> float:
        """Blows x 0.3 m / penetration. A test that stopped short is extrapolated no further than `limit`."""
        most = max(limit, self.blows) if self.blows else 0.0
        return min(round(self.blows * DRIVE / self.penetration, 9), most) if self.penetration else most


def drive_in(text: str) -> Drive | None:
    """The test that text such as "50/20" (blows over cm) or "50/4 in" records.

    None for any other text, and for a fraction such as "7/2" that may be a mean of tests or be in another unit.
    """
    match = _FRACTION.fullmatch(unicodedata.normalize("NFKC", text).strip())
    if match is None:
        return None
    blows = float(match[1])
    driven = float(match[2])
    if unit := match[3].lower().replace('"', "in"):
        return Drive(blows, float(LENGTH.factors[unit]) * driven)
    stopped_short = driven <= 30 and (blows in _STOPS or (50 <= blows <= 100 and driven >= 10))
    # Nobody averages 25 tests in a layer. 50/80 and 4/300 are in mm if they are tests at all.
    driven_through = (25 <= driven <= 35 and blows <= 100) or (35 < driven <= 100 and blows < 50)
    return Drive(blows, driven / 100) if stopped_short or driven_through or not blows else None
