"""Reading coefficients while noting which of them are unconfirmed."""

from collections.abc import Mapping

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients, MissingCoefficient
from pilefem.standards.working import Derived


class Reading:
    """The coefficients read for one value, so that none that is unconfirmed can go without its mark."""

    def __init__(self, coefficients: Coefficients, prefix: str, *sources: Derived) -> None:
        self._coefficients = coefficients
        self._prefix = prefix
        self._marks = [name for source in sources for name in source.unconfirmed]

    def __getitem__(self, name: str) -> float:
        name = f"{self._prefix}_{name}"
        try:
            value = self._coefficients[name]
        except MissingCoefficient:
            meaning = self._coefficients.table[name].meaning
            raise InputError.at(f"coefficients.{name}", f"has no known value; give it ({meaning})") from None
        self._marks += self._coefficients.unconfirmed(name)
        return value

    def derived(self, name: str, value: float, unit: str, formula: str, inputs: Mapping[str, float]) -> Derived:
        return Derived(name, float(value), unit, formula, inputs, tuple(dict.fromkeys(self._marks)))
