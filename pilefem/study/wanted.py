"""What a study asks of each case: its `outputs`, and the values that its formulas and its objective name."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from pilefem.case import Case
from pilefem.design.schedule import schedule
from pilefem.errors import InputError
from pilefem.inputs.messages import join_keys, key_part, refusal, shown, suggestion
from pilefem.results.paths import WHOLE_CASE, root_of
from pilefem.study import quantities
from pilefem.study.formulas import Formula, in_working_order
from pilefem.study.goal import PASSES, Goal
from pilefem.study.inputs.reading import StudyInputs, errors_under
from pilefem.study.outputs import VERDICT, VERDICT_KEYS
from pilefem.study.quantities import QUANTITIES

_RESERVED = ("case", "status", "reason", "pi", PASSES, QUANTITIES, *WHOLE_CASE)


class Wanted:
    """Checks each name, and gathers `paths`: those that workers keep, each with the key of the study that asks for it.

    `variants` makes some of the study's cases, since an analysis may exist in only a few of them.
    """

    def __init__(self, inputs: StudyInputs, variants: Callable[[], Iterator[Case]]) -> None:
        self.paths: dict[str, str] = {}
        self._inputs = inputs
        self._variants = variants
        self._base = inputs.variation.base
        self._analyses = dict.fromkeys(schedule(self._base))

    def add_outputs(self, outputs: Sequence[str]) -> None:
        for number, path in enumerate(outputs):
            with errors_under(key := f"outputs[{number}]"):
                if path in self.paths:
                    raise refusal(f"{shown(path)} is given twice; keep one")
                self._add(path, key)

    def goal(self, derive: Mapping[str, Formula], require: Sequence[Formula], aim: str, objective: str | None) -> Goal:
        """`aim` is "minimise" or "maximise". Call this once, after `add_outputs`."""
        names = {aim: [objective]} if objective else {}
        for name, formula in derive.items():
            key = join_keys("derive", key_part(name))
            if not name.isidentifier() or name in (*_RESERVED, *self._inputs.cases.keys, *self._analyses):
                raise InputError.at(
                    key, "is not free as a name; choose a plain word that nothing else has, such as cost"
                )
            names[key] = formula.names
        for number, formula in enumerate(require):
            if not formula.is_comparison:
                raise InputError.at(
                    f"require[{number}]", 'compares nothing; write it like "push.footing.sway <= 0.015"'
                )
            names[f"require[{number}]"] = formula.names
        with errors_under("derive"):
            in_working_order({name: formula.names for name, formula in derive.items()})
        inputs = {}
        constants = {}
        for key, used in names.items():
            with errors_under(key):
                for name in (name for name in used if name not in derive):
                    if column := self._inputs.column_of(name):
                        inputs[name] = column
                    elif root_of(name) in Case.model_fields and root_of(name) not in self._analyses:
                        if key == aim:
                            raise refusal(f"{shown(name)} is not varied; name an input, an output or a derived value")
                        constants[name] = self._inputs.constant(name)
                    else:
                        self._add(name, key, others=[*derive, *self._inputs.cases.keys])
        # They cost little beside a design's checks, and a formula for its cost can then be added with no new solving.
        if QUANTITIES not in self._analyses and (self._base.standard or QUANTITIES in map(root_of, self.paths)):
            self.paths.setdefault(QUANTITIES, "")
        return Goal(
            derive={name: formula.text for name, formula in derive.items()},
            require=list(dict.fromkeys(formula.text for formula in require)),
            objective=objective,
            largest=aim == "maximise",
            inputs=inputs,
            constants=constants,
        )

    def _add(self, path: str, key: str, others: Sequence[str] = ()) -> None:
        root = root_of(path)
        if root not in self._analyses:
            parts = {QUANTITIES: list(quantities.UNITS), VERDICT: VERDICT_KEYS}.get(root)
            part = root_of(path[len(root) + 1 :])
            if parts and part and part not in parts:
                raise refusal(f"{root} has no {shown(part)}; {suggestion(part, parts)}")
            if root not in (QUANTITIES, *WHOLE_CASE) and not self._may_exist(root):
                known = [*self._analyses, *self._of_variants, *WHOLE_CASE, QUANTITIES, *others]
                signed = key.startswith(("derive", "require")) and any(name.startswith(root) for name in self._analyses)
                cure = "put a path that holds a sign in { }" if signed else suggestion(root, dict.fromkeys(known))
                raise refusal(f"{shown(path)} starts with {shown(root)}, which is no analysis; {cure}")
        self.paths.setdefault(path, key)

    def _may_exist(self, analysis: str) -> bool:
        """Any variant may turn out to liquefy, and so have an analysis that none of those tried has."""
        return analysis.removesuffix("_liquefied") in self._analyses or analysis in self._of_variants

    @cached_property
    def _of_variants(self) -> dict[str, None]:
        names: dict[str, None] = {}
        for variant in self._variants():
            with suppress(InputError):
                names |= dict.fromkeys(schedule(variant))
        return names
