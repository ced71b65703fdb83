"""Reading coefficients while noting which of them are unconfirmed."""

from collections.abc import Mapping

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients, MissingCoefficient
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
        try:
            value = self.coefficients[name]
        except MissingCoefficient:
            meaning = self.coefficients.table[name].meaning
            raise InputError.at(f"coefficients.{name}", f"has no known value; give it ({meaning})") from None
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
        return Derived(name, float(value), unit, formula, inputs or {}, tuple(self._flags), tuple(self.terms))
