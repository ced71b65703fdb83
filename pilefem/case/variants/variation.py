"""From one value for each varied key to a validated case, and from a case to its file."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from pilefem.case.variants import grid
from pilefem.case.variants.keys import Route, in_base_units, opened, replaced, routes_of, spelt, unit_at, value_at
from pilefem.errors import InputError
from pilefem.inputs.fields import plain
from pilefem.inputs.messages import raise_if_any, refusal, under
from pilefem.inputs.table import Table
from pilefem.saving import writing

if TYPE_CHECKING:
    from pilefem.case.case import Case

_MOST_BUILT = 500


class _Place(NamedTuple):
    """A place in the case, and the column of a row that holds its value."""

    route: Route
    column: int


class Variation:
    """A case and the keys that are varied in it. A row gives one value for each key, in their order.

    `locate` turns the name of a file in a value into the path at which it is found. Keys that are `ignored` have
    a value in each row, but no place in the case.
    """

    def __init__(
        self,
        base: "Case",
        keys: Sequence[str],
        locate: Callable[[str], str] | None = None,
        ignored: Collection[str] = (),
    ) -> None:
        self.base = base
        self.routes = {key: [] if key in ignored else routes_of(key) for key in keys}
        self._locate = locate
        places = [_Place(route, column) for column, key in enumerate(keys) for route in self.routes[key]]
        # A whole table is set before a key within it.
        self._places = sorted(places, key=lambda place: len(place.route))
        self._columns_under: dict[str, list[int]] = {}
        for route, column in places:
            self._columns_under.setdefault(str(route[0]), []).append(column)
        self._built: dict[tuple[str, str], Any] = {}

    def case(self, row: Sequence[Any]) -> "Case":
        """The variant with a row's values. Raises `InputError` if it is not valid."""
        # In a grid the same ground or the same loads come round many times, and need be built only once.
        marks = {top: (top, repr([row[column] for column in columns])) for top, columns in self._columns_under.items()}
        built = {top: self._built[mark] for top, mark in marks.items() if mark in self._built}
        if len(built) == len(marks):
            return self.base._with_built(built)
        case = self.base.from_dict(self.data(row, built))
        if len(self._built) > _MOST_BUILT:
            self._built.clear()
        self._built |= {mark: getattr(case, top) for top, mark in marks.items() if top in case.model_fields_set}
        return case

    def data(self, row: Sequence[Any], built: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The variant before it is validated. `built` holds top-level keys that already have the row's values."""
        data = opened(self.base) | dict(built or {})
        grids: dict[int, dict[str, Any]] = {}
        for route, column in self._places:
            if built and route[0] in built:
                continue
            value = row[column]
            if grid.is_grid(route):
                grids.setdefault(int(route[1]), {})[str(route[3])] = value
                continue
            if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
                value = int(value)
            elif self._locate:
                value = renaming_files(value, self._locate, route[-1])
            data = replaced(data, route, value)
        for index, settings in grids.items():
            for axis, positions in grid.laid_out(self.base.piles[index], index, settings).items():
                data = replaced(data, ("piles", index, axis), positions)
        return data

    def check(self, key: str) -> None:
        """Raises `InputError` if the key names no place in the case, or clashes with another."""
        every = [place.route for place in self._places]
        for route in self.routes[key]:
            if every.count(route) > 1:
                raise refusal(f"{spelt(route)} is varied twice; keep one")
            if grid.is_grid(route):
                grid.check_grid(value_at(self.base, route[:2]), route, every)
            else:
                value_at(self.base, route[: self._settled_depth(route, every)])

    def number(self, key: str, text: str) -> float | None:
        """A text such as "800 mm" in the key's base unit, or None if it is no number there."""
        numbers = set()
        for route in self.routes[key]:
            number = None
            with suppress(InputError):
                is_grid = grid.is_grid(route)
                number = grid.READERS[str(route[3])].read(text) if is_grid else in_base_units(self.base, route, text)
            numbers.add(number)
        return numbers.pop() if len(numbers) == 1 else None

    def unit(self, key: str) -> str | None:
        """The key's base unit, or None if it takes no number."""
        if not self.routes[key]:
            return None
        route = self.routes[key][0]
        if grid.is_grid(route):
            return "m" if str(route[3]).endswith("spacing") else "1"
        return unit_at(self.base, route)

    def base_value(self, key: str) -> Any:
        """The case's own value as plain data, or None if it has none."""
        values = []
        for route in self.routes[key]:
            if grid.is_grid(route):
                values.append(grid.grid_value(value_at(self.base, route[:2]), str(route[3])))
                continue
            try:
                owner = value_at(self.base, route[:-1])
                # A default is not the same as a value given: some keys are refused where they have no use.
                left_out = isinstance(owner, Table) and route[-1] not in opened(owner)
                values.append(None if left_out else plain(value_at(self.base, route)))
            except InputError:
                values.append(None)
        if any(value != values[0] for value in values):
            raise refusal("is blank, but its keys differ in the case; fill it in")
        return values[0] if values else None

    def _settled_depth(self, route: Route, every: Sequence[Route]) -> int:
        """How much of a route leads through tables whose kind no other key changes."""
        for depth in range(1, len(route)):
            tag = getattr(value_at(self.base, route[:depth]), "tag", None)
            if route[:depth] in every or (*route[:depth], tag) in every:
                return depth
        return len(route)


def with_changes(case: "Case", changes: Mapping[str, Any]) -> "Case":
    """The work of `Case.replace`. The copy has no `source` yet."""
    if not isinstance(changes, Mapping) or not all(isinstance(key, str) for key in changes):
        raise refusal('give a dict of keys and their new values, such as {"ground.layers[0].N": 12}')
    problems = []
    for key in changes:
        try:
            routes_of(key)
        except InputError as error:
            problems += under(key, error.problems)
    raise_if_any(problems)
    folder = Path(case.source or "").parent
    variation = Variation(case, list(changes), lambda name: str((folder / name).absolute()))
    for key in changes:
        try:
            variation.check(key)
        except InputError as error:
            problems += under(key, error.problems)
    raise_if_any(problems)
    return variation.case(list(changes.values()))


def write_case(data: Any, folder: Path, path: Path, heading: str = "") -> None:
    """Write a case, or its data, valid or not, as TOML. Files that it names from `folder` are named from `path`."""
    import tomli_w

    def from_new_folder(name: str) -> str:
        named = (folder / name.replace("\\", "/")).resolve()
        try:
            return Path(os.path.relpath(named, path.parent.resolve())).as_posix()
        except ValueError:  # it is on another drive
            return str(named)

    comment = "".join(f"# {line}\n" for line in heading.splitlines())
    text = comment + tomli_w.dumps(renaming_files(_as_given(data), from_new_folder))
    with writing(path) as temporary:
        temporary.write_text(text, encoding="utf-8")


def renaming_files(value: Any, rename: Callable[[str], str], key: str | int = "") -> Any:
    """Plain data with each text under a key named `file` renamed. That is how a case refers to any other file."""
    if isinstance(value, Mapping):
        return {name: renaming_files(item, rename, name) for name, item in value.items()}
    if isinstance(value, list):
        return [renaming_files(item, rename, key) for item in value]
    return rename(os.fspath(value)) if key == "file" and isinstance(value, str | os.PathLike) else value


def _as_given(value: Any) -> Any:
    """Plain data for TOML, which has no None."""
    value = plain(value) if isinstance(value, Table) else value
    if isinstance(value, Mapping):
        return {name: _as_given(item) for name, item in value.items() if item is not None}
    return [_as_given(item) for item in value] if isinstance(value, list | tuple) else value
