"""A standard's named coefficients, with the user's overrides."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from pilefem.errors import Problem
from pilefem.inputs.messages import key_part, raise_if_any, suggestion


@dataclass(frozen=True)
class Coefficient:
    """A number of a design rule. `value` is None where none is known, so the user must give it."""

    value: float | None
    meaning: str
    confirmed: bool = True


class MissingCoefficient(LookupError):
    """A rule needs a coefficient that has no known value and no override."""


@dataclass(frozen=True)
class Coefficients:
    """Look-up by name: the override where there is one, else the standard's value."""

    table: Mapping[str, Coefficient]
    overrides: Mapping[str, float] = field(default_factory=dict)
    used: set[str] = field(default_factory=set, compare=False, repr=False)  # the overrides that were looked up

    def __getitem__(self, name: str) -> float:
        if name in self.overrides:
            self.used.add(name)
            return self.overrides[name]
        if (value := self.table[name].value) is None:
            raise MissingCoefficient(name)
        return value

    def unread(self) -> list[str]:
        """The overrides that have not been looked up so far."""
        return [name for name in self.overrides if name not in self.used]

    def unconfirmed(self, *names: str) -> tuple[str, ...]:
        """Those of `names` that rest on an unconfirmed value rather than on the user's own."""
        return tuple(name for name in names if not self.table[name].confirmed and name not in self.overrides)


def overridden(
    table: Mapping[str, Coefficient],
    overrides: Mapping[str, float] | None,
    standard: str,
    ranges: Mapping[str, tuple[float, float]],
) -> Coefficients:
    """A table with checked overrides. A value must be positive, unless its name starts with a key of `ranges`."""

    def fault(name: str, value: float) -> str | None:
        if name not in table:
            return f"the {standard} standard has no such coefficient; {suggestion(name, table)}"
        low, high = next((span for start, span in ranges.items() if name.startswith(start)), (None, math.inf))
        if low is None:
            needed = "more than zero"
            fits = value > 0
        else:
            needed = f"from {low:g} to {high:g}" if high < math.inf else f"{low:g} or more"
            fits = low <= value <= high
        return None if fits and math.isfinite(value) else f"must be {needed}, not {value:g} ({table[name].meaning})"

    given = dict(overrides or {})
    faults = ((name, fault(name, value)) for name, value in given.items())
    raise_if_any(Problem(f"coefficients.{key_part(name)}", message) for name, message in faults if message)
    return Coefficients(table, given)
