"""What a study works out from its results: derived quantities, whether each case passes, and what makes one best."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from pydantic import BaseModel

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.messages import join_keys, key_part, refusal, shown, under
from pilefem.study.batch import NO_EQUILIBRIUM, SOLVED
from pilefem.study.formulas import Formula, in_working_order

PASSES = "passes"


class Goal(BaseModel, frozen=True):
    """`derive` and `require` hold formulas. The best case has the least `objective`, or the `largest`.

    A name in a formula is one of the `inputs`, which gives its column; one of the case's `constants`; a derived
    quantity; or else an output.
    """

    derive: dict[str, str] = {}
    require: list[str] = []
    objective: str | None = None
    largest: bool = False
    inputs: dict[str, str] = {}
    constants: dict[str, list[float]] = {}

    @cached_property
    def formulas(self) -> dict[str, Formula]:
        """By the name of the column that each fills, in the order in which they are worked out."""
        derived = {name: Formula(text) for name, text in self.derive.items()}
        order = in_working_order({name: formula.names for name, formula in derived.items()})
        return {name: derived[name] for name in order} | {text: Formula(text) for text in self.require}

    def work_out(self, statuses: Array, inputs: Mapping[str, Array], outputs: Mapping[str, Array]) -> dict[str, Array]:
        """A column for each formula, and `passes`. Arrays have a row for each case, with NaN for a missing number.

        A case passes if its verdict is OK and it meets every requirement. One that has neither is not judged, and nor
        is one that was not solved; but finding no equilibrium is failing.
        """
        count = len(statuses)
        found: dict[str, Array] = {}

        def value_of(name: str) -> Array:
            if name in self.inputs:
                return inputs[self.inputs[name]]
            if name in self.constants:
                return np.array([self.constants[name]])
            return found[name] if name in found else _numbers(name, outputs)

        for name, formula in self.formulas.items():
            try:
                found[name] = formula.evaluate(value_of, count)[:, None]
            except InputError as error:
                key = join_keys("derive", key_part(name)) if name in self.derive else "require"
                raise InputError(under(key, error.problems)) from None
        if self.objective and value_of(self.objective).shape[1] > 1:
            cure = "reduce it with max( ) or sum( ) under [derive], and name that"
            raise InputError.at("maximise" if self.largest else "minimise", f"is a series, not one number; {cure}")
        verdict = np.broadcast_to(_numbers("verdict.ok", outputs), (count, 1))
        if self.require:
            # A requirement that cannot be worked out is not met.
            verdict = (verdict != 0) & np.all([found[text] == 1 for text in self.require], axis=0)
        passes = np.select([statuses == SOLVED, statuses == NO_EQUILIBRIUM], [verdict[:, 0], 0.0], np.nan)
        return found | {PASSES: passes[:, None]}


def _numbers(name: str, outputs: Mapping[str, Array]) -> Array:
    if name not in outputs:
        if beneath := next((other for other in outputs if other.startswith((f"{name}.", f"{name}["))), None):
            raise refusal(f"{shown(name)} is a table, not a number; name one of its values, such as {shown(beneath)}")
        return np.full((1, 1), np.nan)
    if outputs[name].dtype == object:
        raise refusal(f"{shown(name)} is text; only numbers and flags can be worked with")
    return outputs[name]
