"""From a study's `table`, `vary`, `follow` and `sampling` to its list of cases."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from pilefem.case import Case
from pilefem.case.variants import grid
from pilefem.case.variants.keys import Route, overlap, routes_of, spelt, value_at
from pilefem.case.variants.variation import Variation
from pilefem.errors import InputError
from pilefem.inputs.messages import join_keys, key_part, raise_if_any, refusal, shown, suggestion, under
from pilefem.study.formulas import Formula
from pilefem.study.inputs.cases import CaseList, Follower
from pilefem.study.inputs.sampling import MAX_CASES, Sampling
from pilefem.study.inputs.values import Distribution, Listed, Values, kind_of, read_list, read_values


@contextmanager
def errors_under(key: str) -> Iterator[None]:
    """Problems in the block are those of a key of the study. An error about another file keeps its own place."""
    try:
        yield
    except InputError as error:
        raise (error if error.source else InputError(under(key, error.problems))) from None


class StudyInputs:
    """Reads and checks the inputs. `cases` lists the values of each case, and `variation` puts them into the case.

    `formulas` are the study's other ones. A plain word that is no key of a case is a parameter, if a formula uses it.
    """

    def __init__(
        self,
        base: Case,
        columns: Mapping[str, list[Any]],
        vary: Mapping[str, Any],
        follow: Mapping[str, Formula],
        sampling: Sampling | None,
        formulas: Sequence[Formula],
    ) -> None:
        given = {"table": columns, "vary": vary, "follow": follow}
        places = [(key, join_keys(part, key_part(key))) for part, keys in given.items() for key in keys]
        if not (columns or vary):
            raise InputError.at("vary", 'missing; under [vary] give a key and its values: "loads.quake.H" = [10, 20]')
        keys = [key for key, _ in places]
        self._column_of: dict[str, str] = {}
        for key, place in places:
            with errors_under(place):
                self._column_of |= dict.fromkeys([key, *map(spelt, routes_of(key))], key)
                if keys.count(key) > 1:
                    raise refusal(f"{key} is varied twice; keep one")
        self._used = {name for formula in (*follow.values(), *formulas) for name in formula.names}
        self.parameters = [key for key in keys if key.isidentifier() and key in self._used - set(Case.model_fields)]
        self.variation = Variation(base, keys, ignored=self.parameters)
        self._table: dict[str, Listed] = {}
        self._varied: dict[str, Values] = {}
        problems = []
        for key, place in places:
            try:
                self.variation.check(key)
                if key in vary:
                    self._varied[key] = read_values(vary[key], partial(self.variation.number, key))
                elif key in columns:
                    self._table[key] = self._table_column(key, columns[key])
            except InputError as error:
                problems += under(place, error.problems)
        raise_if_any(problems)
        followers = {key: self._follower(key, formula) for key, formula in follow.items()}
        nominal = self._nominal_values(sampling)
        try:
            self.cases = CaseList(self._table, self._varied, sampling, followers, nominal)
        except InputError as error:
            located = any(problem.key for problem in error.problems)
            raise (error if located else InputError(under("follow", error.problems))) from None
        if self.cases.count > MAX_CASES:
            raise InputError.at(
                "vary", f"makes {self.cases.count:,} cases and the limit is {MAX_CASES:,}; sample instead"
            )
        with errors_under("follow"):
            self.cases.columns(0, 1)

    def column_of(self, name: str) -> str | None:
        """The input that a name in a formula means, if any. Raises `InputError` if it takes more than numbers."""
        key = self._column_of.get(name)
        values = (self._table | self._varied).get(key or "")
        if values is not None and kind_of(values) not in ("number", "flag"):
            raise refusal(f"{shown(name)} takes values that are not numbers, so a formula cannot use it")
        return key

    def constant(self, name: str) -> list[float]:
        """The number, or list of numbers, that the case has at a key. Raises `InputError` if variants differ there."""
        route = routes_of(name)[0]
        if route[0] not in Case.model_fields:
            known = [*self._column_of, *Case.model_fields]
            raise refusal(f"{shown(name)} is neither varied nor a key of the case; {suggestion(name, known)}")
        for key, routes in self.variation.routes.items():
            if any(overlap(route, other) or grid.moves(other, route) for other in routes):
                raise refusal(
                    f"{shown(name)} changes with {shown(key)}; use the keys that are varied, as they are named"
                )
        base = self.variation.base
        value = (
            grid.measured(value_at(base, route[:2]), str(route[3])) if grid.is_grid(route) else value_at(base, route)
        )
        numbers: list[Any] = list(value) if isinstance(value, tuple) else [value]
        if not numbers or not all(isinstance(number, int | float) for number in numbers):
            raise refusal(f"the case has no number at {shown(name)}; give it there, or write the number in the formula")
        return numbers

    def _table_column(self, key: str, cells: list[Any]) -> Listed:
        """A blank keeps the case's own value."""
        values = read_list(cells, partial(self.variation.number, key))
        own = self.variation.base_value(key) if None in values else None
        return Listed([own if value is None else value for value in values])

    def _follower(self, key: str, formula: Formula) -> Follower:
        with errors_under(join_keys("follow", key_part(key))):
            inputs = {name: column for name in formula.names if (column := self.column_of(name))}
            constants = {name: self.constant(name) for name in formula.names if name not in inputs}
        return Follower(formula, inputs, constants)

    def _nominal_values(self, sampling: Sampling | None) -> dict[str, Any]:
        """What each sampled key is while the best design is being chosen. This also checks `sampling`."""
        sampled = {key: one for key, one in self._varied.items() if isinstance(one, Distribution)}
        if sampled and not sampling:
            raise InputError.at("sampling", "missing; a distribution needs sampling = { count = 1000, seed = 1 }")
        if sampling and not sampled:
            raise InputError.at("sampling", "has nothing to sample; give a key a distribution, or remove sampling")
        if not sampling or sampling.on != "best":
            return {}
        if not self._table and len(sampled) == len(self._varied):
            raise InputError.at(
                "sampling.on", "there are no designs to choose from; vary a key by a list, or remove it"
            )
        nominal = {}
        for key, distribution in sampled.items():
            with errors_under(join_keys("vary", key_part(key))):
                nominal[key] = distribution.typical() if key in self.parameters else self._own_value(key)
        return nominal

    def _own_value(self, key: str) -> Any:
        routes = self.variation.routes[key]
        others: list[Route] = [one for other, ones in self.variation.routes.items() if other != key for one in ones]
        with suppress(InputError):
            value = self.variation.base_value(key)
            in_formula = any(self._column_of.get(name) == key for name in self._used)
            hidden = any(overlap(route, other) for route in routes for other in others)
            if not hidden and (value is not None or not in_formula):
                return value
        cure = "give it one value in the case, and vary no table that holds it"
        raise refusal(f'sampling on = "best" chooses the design with the case\'s own value here; {cure}')
