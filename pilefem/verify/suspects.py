"""The inputs and modelling choices of a case in which another program may differ from it."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pilefem.case import Case
from pilefem.case.standards import STANDARDS
from pilefem.case.variants.grid import measured
from pilefem.case.variants.keys import Route, in_base_units, spelt
from pilefem.design.building.precast import coefficients_in_use
from pilefem.design.planning import plan
from pilefem.design.registry import standards_of
from pilefem.design.schedule import schedule
from pilefem.design.solving import solve
from pilefem.errors import InputError
from pilefem.inputs.table import Table
from pilefem.standards import building
from pilefem.standards.coefficients import Coefficients

# How much less likely than a slip in a value that the case gives, as a natural logarithm.
_SEVERAL_PLACES = 1.0
_LIST_ENTRY = 1.0
_COEFFICIENT = 2.0
_LEFT_OUT = 3.0

_LONGEST_LIST = 8
_NO_SUSPECTS = {"format", "bridge_axis", "elevation", "steps", "solver", "exact_events", "control", "user_law"}
# Of the many keys that a case leaves out, these are the ones that another program may have been given.
_DEFAULT_NUMBERS = re.compile(
    r"loads\.[^.]+\.[HVM]|footing\.depth|ground\.(scour|surcharge)|piles\[\d+\]\.(p_multiplier|batter)|.*\.lateral\.J"
)
_UNSET_CHOICES = {"ground_class", "row", "may_yield"}
_OTHER_VALUES: dict[str, tuple[Any, ...]] = {
    "element_length": (None, 0.1, 0.2, 0.25, 0.5, 1.0, 2.0),
    "khy_decimals": (None, 2, 3),
    "liquefied": (False, True),
    "water_depth": (None,),
    "standard": tuple(STANDARDS),
}
_CURVES_ALIKE = (("api-sand", "reese-sand"), ("matlock", "api-clay", "stiff-clay"))
_REDUCTIONS = (None, 0.0, 1 / 6, 1 / 3, 2 / 3, 1.0)


class Suspect(NamedTuple):
    """A `key` as a study writes it, and the case's value, which is None if it has none.

    It is either one of `choices`, or a number that is searched from `start`. A larger `rarity` makes it less likely.
    """

    key: str
    given: Any
    rarity: float = 0.0
    choices: tuple[Any, ...] = ()
    start: float = 0.0

    def change(self, value: Any) -> dict[str, Any]:
        """As `Case.replace` takes it. Where a list of positions is given, the value is their spacing."""
        if isinstance(self.given, tuple):
            middle = (min(self.given) + max(self.given)) / 2
            value = [round(middle + (one - middle) * value / self.start, 9) for one in self.given]
        return {self.key: value}


def suspects(case: Case, first: str, differing: Collection[str]) -> list[Suspect]:
    """All that may account for the `first` of the analyses that are `differing`. Either may be a whole-case name."""
    runs = schedule(case)
    own = {run.key for name, run in runs.items() if name == first or first not in runs}
    involved = {run.key for name, run in runs.items() if name in differing or not runs.keys() >= {*differing}}
    found = []
    alike: dict[tuple[Any, ...], list[Suspect]] = {}
    for route, one in _within(case, case, ()):
        analysis = spelt(route[:2]) if route[0] == "analyses" else ""
        if not analysis or analysis in own:
            found.append(one)
        if analysis in involved or (not analysis and not one.rarity and (not one.choices or route[-1] == "cyclic")):
            alike.setdefault((route[0], route[-2:] if isinstance(route[-1], int) else route[-1], *one[1:]), []).append(
                one
            )
    for group in alike.values():
        if len(group) > 1:
            key = ", ".join(one.key for one in group)
            found.append(group[0]._replace(key=key, rarity=group[0].rarity + _SEVERAL_PLACES))
    found += _layout(case)
    if any(run.analysis.liquefied for run in runs.values() if run.key in own):
        found += _reductions(case)
    return found + list(_coefficients(case, [first] if first in runs else runs))


def _within(case: Case, node: Any, route: Route) -> Iterator[tuple[Route, Suspect]]:
    """Every suspect under a node of the case, with its route."""
    if isinstance(node, Table):
        for name in type(node).model_fields:
            if name not in _NO_SUSPECTS:
                yield from _of_key(case, node, (*route, name))
    elif isinstance(node, Mapping):
        for name, item in node.items():
            yield from _within(case, item, (*route, name))
    elif isinstance(node, tuple) and not all(map(_is_number, node)):
        for index, item in enumerate(node):
            yield from _within(case, item, (*route, index))
    elif isinstance(node, tuple):
        # One number may stand for a pair or a list.
        lone = len(set(node)) == 1 and in_base_units(case, route, repr(node[0])) is not None
        if lone:
            yield route, Suspect(spelt(route), node[0], start=node[0])
        for index, item in enumerate(node if lone < len(node) <= _LONGEST_LIST else ()):
            yield (*route, index), Suspect(spelt((*route, index)), item, _LIST_ENTRY, start=item)
    elif _is_number(node):
        yield route, Suspect(spelt(route), node, start=node)


def _of_key(case: Case, table: Table, route: Route) -> Iterator[tuple[Route, Suspect]]:
    name = str(route[-1])
    key = spelt(route)
    value = getattr(table, name)
    given = name in table.model_fields_set
    if not isinstance(value, Table) and (choices := tuple(one for one in _choices(table, name) if one != value)):
        yield route, Suspect(key, value, choices=choices)
    if name == "khy_decimals":
        return
    if given or isinstance(value, Table):
        yield from _within(case, value, route)
    elif _is_number(value) and _DEFAULT_NUMBERS.fullmatch(key):
        yield route, Suspect(key, value, _LEFT_OUT, start=value)
    elif key == "ground.water_depth":
        yield route, Suspect(key, None, _LEFT_OUT, start=max(case.footing.depth, 0.0) + 1.0)


def _choices(table: Table, name: str) -> tuple[Any, ...]:
    value = getattr(table, name)
    if name == table.tag:
        return next((curves for curves in _CURVES_ALIKE if value in curves), ())
    if name in _OTHER_VALUES:
        return () if value == "both" or (name == "standard" and not value) else _OTHER_VALUES[name]
    if (value is None and name not in _UNSET_CHOICES) or (name == "fibres" and not value):
        return ()
    words = _words(type(table).model_fields[name].annotation)
    if name == "size" and value in words:
        return words[max(words.index(value) - 3, 0) : words.index(value) + 4]
    return words


def _words(annotation: Any) -> tuple[Any, ...]:
    """The words, and the truth values, that a type allows."""
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return (False, True) if annotation is bool else tuple(word for one in get_args(annotation) for word in _words(one))


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _layout(case: Case) -> Iterator[Suspect]:
    for index, entry in enumerate(case.piles):
        for name in ("row_spacing", "column_spacing", "spacing"):
            if not (spacing := measured(entry, name)):
                continue
            lists = {"row_spacing": ("x",), "column_spacing": ("y",)}.get(name, ("x", "y"))
            if all(list(getattr(entry, axis)) == sorted(getattr(entry, axis)) for axis in lists):
                yield Suspect(f"piles[{index}].grid.{name}", round(spacing, 9), start=round(spacing, 9))
            elif len(lists) == 1:
                # A grid's key would lay the piles out in rising order, and so number them afresh.
                yield Suspect(f"piles[{index}].{lists[0]}", getattr(entry, lists[0]), start=round(spacing, 9))


def _reductions(case: Case) -> Iterator[Suspect]:
    """A program that averages FL in another way ends with another of the code's values of DE in some layer."""
    for index, layer in enumerate(case.ground.layers):
        if layer.soil != "clay" or layer.DE is not None:
            choices = tuple(one for one in _REDUCTIONS if one != layer.DE)
            yield Suspect(f"ground.layers[{index}].DE", layer.DE, _COEFFICIENT * (layer.DE is None), choices)


@dataclass(frozen=True)
class _Watched(Coefficients):
    """Notes each coefficient that is `read`, with its value."""

    read: dict[str, float] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        self.read[name] = super().__getitem__(name)
        return self.read[name]


def _coefficients(case: Case, analyses: Collection[str]) -> Iterator[Suspect]:
    """Those of the standards' hundreds that these analyses read. The case's own overrides are inputs already."""
    standards = standards_of(case)
    read: dict[str, float] = {}
    for standard in standards.values():
        standard.coefficients = _Watched(standard.coefficients.table, standard.coefficients.overrides, read=read)
    runs = schedule(case)
    for name in analyses:
        run = runs[name]._replace(standard=standards[runs[name].standard.name])
        if run.key == "design":
            list(run.standard.situations())
        with suppress(InputError):
            solve(plan(case, name, scheduled=run))
    for name in coefficients_in_use(case, [type(standard) for standard in standards.values()]):
        if (value := building.COEFFICIENTS[name].value) is not None:
            read[name] = value
    for name, value in read.items():
        if name not in case.coefficients:
            yield Suspect(spelt(("coefficients", name)), value, _COEFFICIENT, start=value)
