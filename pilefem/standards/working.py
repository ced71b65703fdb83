"""The working behind a derived value, kept so that a report can show it without computing it again."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Derived:
    """One value from a design rule.

    `formula` is its equation in plain text, and `inputs` the numbers put into it, in kN, m and s.
    `unconfirmed` names the coefficients in it that could not be checked against the standard's own text.
    `terms` are those of a sum within it, each under the part that it belongs to, such as "friction[2]".
    """

    name: str
    value: float
    unit: str
    formula: str
    inputs: Mapping[str, float] = field(default_factory=dict)
    unconfirmed: tuple[str, ...] = ()
    terms: tuple[tuple[str, "Derived"], ...] = ()


@dataclass(frozen=True)
class Check:
    """A demand held against its limit."""

    demand: float
    limit: float
    unit: str

    @property
    def ok(self) -> bool:
        return self.demand <= self.limit

    @property
    def utilisation(self) -> float:
        """Demand over limit; very large for a limit of zero."""
        return self.demand / max(self.limit, 1e-100)


@dataclass(frozen=True)
class Assessment:
    """Checks by name, and the values that they rest on."""

    checks: Mapping[str, Check]
    working: tuple[Derived, ...]

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks.values())
