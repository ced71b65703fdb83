"""From one value for each varied key to a validated case."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from pilefem.case import Case
from pilefem.errors import InputError
from pilefem.inputs.fields import plain
from pilefem.inputs.messages import refusal
from pilefem.inputs.table import Table
from pilefem.study import grid
from pilefem.study.keys import Route, in_base_units, opened, replaced, routes_of, spelt, unit_at, value_at

_MOST_BUILT = 500


class Variation:
    """A case and the keys that are varied in it. `files` says where each file that a value names is to be found."""

    def __init__(self, base: Case, keys: Sequence[str], files: Mapping[str, str] | None = None) -> None:
        self.base, self.files = base, files
        self.routes = {key: routes_of(key) for key in keys}
        places = [(route, column) for column, key in enumerate(keys) for route in self.routes[key]]
        # A whole table is set before a key within it.
        self._places = sorted(places, key=lambda place: len(place[0]))
        self._columns = {top: [column for route, column in places if route[0] == top] for (top, *_), _ in places}
        self._built: dict[tuple[Any, str], Any] = {}

    @classmethod
    def of_data(cls, data: Mapping[str, Any], keys: Sequence[str], files: Mapping[str, str]) -> "Variation":
        return cls(Case.from_dict(renaming_files(data, files.__getitem__)), keys, files)

    def case(self, row: Sequence[Any]) -> Case:
        """Raises `InputError` for a variant that is not valid."""
        # In a grid the same ground or the same loads come round many times, and need be built only once.
        marks = {top: (top, repr([row[column] for column in columns])) for top, columns in self._columns.items()}
        built: dict[Any, Any] = {top: self._built[mark] for top, mark in marks.items() if mark in self._built}
        if len(built) == len(marks):
            return self.base._with_built(built)
        case = Case.from_dict(self._changed(row, built))
        if len(self._built) > _MOST_BUILT:
            self._built.clear()
        self._built |= {mark: getattr(case, str(top)) for top, mark in marks.items() if top in case.model_fields_set}
        return case

    def write(self, row: Sequence[Any], path: Path, heading: str) -> None:
        """Save a variant as a case file, valid or not."""
        import tomli_w

        from femcore.store import replacing

        text = f"# {heading}\n" + tomli_w.dumps(_as_given(self._changed(row)))
        with replacing(path) as temporary:
            temporary.write_text(text, encoding="utf-8")

    def check(self, key: str) -> None:
        """Raises `InputError` if the key names no place in the case, or clashes with another."""
        every = [route for route, _ in self._places]
        for route in self.routes[key]:
            if every.count(route) > 1:
                raise refusal(f"{spelt(route)} is varied twice; keep one")
            if grid.is_grid(route):
                grid.check_grid(value_at(self.base, route[:2]), route, every)
            else:
                value_at(self.base, route[: self._settled(route, every)])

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
        return values[0]

    def _settled(self, route: Route, every: Sequence[Route]) -> int:
        """How much of a route leads through tables whose kind no other key changes."""
        for depth in range(1, len(route)):
            tag = getattr(value_at(self.base, route[:depth]), "tag", None)
            if route[:depth] in every or (*route[:depth], tag) in every:
                return depth
        return len(route)

    def _changed(self, row: Sequence[Any], built: dict[Any, Any] | None = None) -> dict[str, Any]:
        """`built` holds top-level keys that already have the row's values."""
        data = opened(self.base) | (built or {})
        grids: dict[Any, dict[Any, Any]] = {}
        for route, column in self._places:
            if built and route[0] in built:
                continue
            value = row[column]
            if grid.is_grid(route):
                grids.setdefault(route[1], {})[route[3]] = value
                continue
            if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
                value = int(value)
            elif self.files:
                value = renaming_files(value, self.files.__getitem__, route[-1])
            data = replaced(data, route, value)
        for index, settings in grids.items():
            for axis, positions in grid.laid_out(self.base.piles[index], index, settings).items():
                data = replaced(data, ("piles", index, axis), positions)
        return data


def renaming_files(value: Any, rename: Callable[[str], str], key: str | int = "") -> Any:
    """Plain data with each text under a key named `file` renamed. That is how a case refers to any other file."""
    if isinstance(value, Mapping):
        return {name: renaming_files(item, rename, name) for name, item in value.items()}
    if isinstance(value, list):
        return [renaming_files(item, rename, key) for item in value]
    return rename(value) if key == "file" and isinstance(value, str) else value


def _as_given(value: Any) -> Any:
    """Plain data for TOML, which has no None."""
    value = plain(value) if isinstance(value, Table) else value
    if isinstance(value, Mapping):
        return {name: _as_given(item) for name, item in value.items() if item is not None}
    return [_as_given(item) for item in value] if isinstance(value, list | tuple) else value
