"""Layers, piles and loads that a case names by file: `layers = { file = "log.csv" }`."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TypeVar

from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import NAME
from pilefem.inputs.messages import join_keys, key_part, raise_if_any, under
from pilefem.inputs.table import Table

if TYPE_CHECKING:
    from pilefem.case.tables.entries import Entries

KEYS = ("ground.layers", "piles", "loads")

_Built = TypeVar("_Built")


class TableFile(Table):
    """A CSV or xlsx `file`, named from the case file's folder. `sheet` picks one sheet of a workbook."""

    file: Annotated[str, NAME]
    sheet: Annotated[str, NAME] | None = None


class Filled(NamedTuple):
    """A case's `data` with the rows of its `tables` in place. Keys that are `unread` have `problems` instead."""

    data: Any
    tables: list["Entries"]
    problems: list[Problem]
    unread: list[str]

    def located(self, problems: list[Problem]) -> list[Problem]:
        """The tables' own problems, then these, each with its table's file and row if it lies in one."""
        return [*self.problems, *(self.in_row(one) for one in problems if not _within(one.key, self.unread))]

    def in_row(self, problem: Problem) -> Problem:
        """The problem with its table's file and row before the message, if its key came from a table."""
        for table in self.tables:
            if line := table.line_of(problem.key):
                return Problem(problem.key, f"{table.source}:{line}: {problem.message}", problem.line)
        return problem


def with_tables(build: Callable[[Any], _Built], data: Any) -> _Built:
    """`build(data)`, once any tables that it names from the current folder are read."""
    if not any(_named(data)):
        return build(data)
    filled = fill_tables(data, Path())
    problems = []
    try:
        built = build(filled.data)
    except InputError as error:
        problems = error.problems
    raise_if_any(filled.located(problems))
    return built


def fill_tables(data: Any, folder: Path) -> Filled:
    """Read the tables that a case's plain `data` names from `folder`. `data` itself is left as it is."""
    tables = []
    problems = []
    unread = []
    for key, given in list(_named(data)):
        # Loads written in the case may stand beside those of the table.
        own = {name: load for name, load in given.items() if key == "loads" and isinstance(load, Mapping | Table)}
        try:
            named = TableFile.from_dict({name: given[name] for name in given if name not in own})
            table = _read(key, named, folder, data)
        except InputError as error:
            in_file = [Problem(key, line) for line in str(error).splitlines()]
            problems += in_file if error.source else under(key, error.problems)
            unread.append(key)
            rows = None
        else:
            tables.append(table)
            rows = table.data | own if own else table.data
            for place in (join_keys(key, key_part(name)) for name in own):
                if line := table.lines.get(place):
                    problems.append(Problem(place, f"is also given at {table.source}:{line}; keep one of the two"))
        data = {**data, "ground": {**data["ground"], "layers": rows}} if key == "ground.layers" else {**data, key: rows}
    return Filled(data, tables, problems, unread)


def _named(data: Any) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for key in KEYS:
        given = data
        for part in key.split("."):
            given = given.get(part) if isinstance(given, Mapping) else None
        if isinstance(given, Mapping) and "file" in given and not isinstance(given["file"], Mapping | Table):
            yield key, given


def _read(key: str, named: TableFile, folder: Path, data: Mapping[str, Any]) -> "Entries":
    # Imported late so that a case that names no table starts sooner.
    from pilefem.case.tables.entries import read_layers, read_piles, read_used_loads

    # A case written on Windows may name its folders with backslashes.
    path = folder / named.file.replace("\\", "/")
    if key == "loads":
        return read_used_loads(path, named.sheet, set(_words([data.get(part) for part in ("analyses", "loads")])))
    return (read_piles if key == "piles" else read_layers)(path, sheet=named.sheet)


def _words(data: Any) -> Iterator[str]:
    """All text in part of a case, which includes the name of any load that it uses."""
    if isinstance(data, Table):
        data = data.to_dict()
    if isinstance(data, Mapping):
        data = list(data.items())
    if isinstance(data, str):
        yield data
    elif isinstance(data, list | tuple):
        for item in data:
            yield from _words(item)


def _within(key: str, outer: list[str]) -> bool:
    return any(key == one or key.startswith((f"{one}.", f"{one}[")) for one in outer)
