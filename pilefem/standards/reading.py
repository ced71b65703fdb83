"""Reading coefficients while noting which of them are unconfirmed."""

from collections.abc import Mapping

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived


class Reading:
    """The coefficients as one rule reads them, so that its result names every unconfirmed one.

    Every name is read with the `prefix` before it. The unconfirmed coefficients of the `sources` count too.
    """

    def __init__(self, coefficients: Coefficients, prefix: str = "", *sources: Derived) -> None:
        self.coefficients = coefficients
        self.prefix = prefix
        self.terms: list[tuple[str, Derived]] = []
        self._flags: dict[str, None] = {}
        for source in sources:
            self.take(source)

    def __getitem__(self, name: str) -> float:
        name = self.prefix + name
        coefficient = self.coefficients.table[name]
        if name in self.coefficients.overrides:
            return self.coefficients[name]
        if coefficient.value is None:
            raise InputError.at(f"coefficients.{name}", f"has no known value; give it ({coefficient.meaning})")
        if not coefficient.confirmed:
            self._flags[name] = None
        return coefficient.value

    def take(self, derived: Derived) -> float:
        """The value of another rule, whose flags and terms pass on to this one."""
        self._flags |= dict.fromkeys(derived.unconfirmed)
        self.terms += derived.terms
        return derived.value

    def derived(
        self, name: str, value: float, unit: str, formula: str, inputs: Mapping[str, float] | None = None
    ) -> Derived:
        return Derived(name, float(value), unit, formula, inputs or {}, tuple(self._flags), tuple(self.terms))
