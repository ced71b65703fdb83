"""Reading coefficients while noting which of them are unconfirmed."""

from collections.abc import Mapping

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients, MissingCoefficient
from pilefem.standards.working import Derived


class Reading:
    """The coefficients as one rule reads them, so that its result names every unconfirmed one."""

    def __init__(self, coefficients: Coefficients) -> None:
        self.coefficients = coefficients
        self.terms: list[tuple[str, Derived]] = []
        self._flags: dict[str, None] = {}

    def __getitem__(self, name: str) -> float:
        try:
            value = self.coefficients[name]
        except MissingCoefficient:
            meaning = self.coefficients.table[name].meaning
            message = f"missing, and this job needs it, but the code has no value; give it ({meaning})"
            raise InputError.at(f"coefficients.{name}", message) from None
        if not self.coefficients.table[name].confirmed:
            self._flags |= dict.fromkeys(self.coefficients.unconfirmed(name))
        return value

    def take(self, derived: Derived) -> float:
        """The value of another rule, whose flags and terms pass on to this one."""
        self._flags |= dict.fromkeys(derived.unconfirmed)
        self.terms += derived.terms
        return derived.value

    def derived(
        self, name: str, value: float, unit: str, formula: str, inputs: Mapping[str, float] | None = None
    ) -> Derived:
        return Derived(name, value, unit, formula, inputs or {}, tuple(self._flags), tuple(self.terms))
