"""Taking over the cases that earlier versions of a study solved, wherever they now stand in its order."""

import json
import pickle
import sqlite3
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case
from pilefem.case.variants.keys import overlap, spelt
from pilefem.case.variants.variation import Variation
from pilefem.study.batch import ERROR, Batch, Collector, Row
from pilefem.study.goal import PASSES
from pilefem.study.inputs.cases import CaseList
from pilefem.study.outputs import VERDICT, gives
from pilefem.study.storage.checkpoint import Gap, Version
from pilefem.study.storage.definition import Definition, digest
from pilefem.study.storage.reading import StudyFile

Source = StudyFile | Version

_ROWS = 4096
_MOST_VALUES = 200_000  # in a batch


class _Solved(NamedTuple):
    """`outputs` are by name: a number, a flag, a text or a list."""

    row: Row
    status: int
    reason: str
    outputs: dict[str, Any]


class _Identities:
    """Gives the same text to rows that make the same variant, whichever version of the study they are from."""

    def __init__(self, base: Case, definition: Definition) -> None:
        variation = Variation(base, [one.name for one in definition.inputs], ignored=definition.parameters)
        self._places = [
            (spelt(route), column) for column, routes in enumerate(variation.routes.values()) for route in routes
        ]
        self._places.sort()
        every = [route for routes in variation.routes.values() for route in routes]
        # A key that is given the case's own value changes nothing, unless a table that holds it is varied too.
        alone = [spelt(route) for route in every if sum(overlap(route, other) for other in every) == 1]
        self._own = {key: _as_text(Variation(base, [key]).base_value(key)) for key in alone}

    def of(self, row: Row) -> str:
        values = ((key, _as_text(row[column])) for key, column in self._places)
        return digest(repr([(key, text) for key, text in values if text != self._own.get(key)]).encode())[:32]


class EarlierCases:
    """The cases of those `sources` that the study can use. They are held in a temporary database until `close`."""

    def __init__(self, base: Case, definition: Definition, sources: Sequence[Source]) -> None:
        self._definition = definition
        self._base = base
        self._sources = [source for source in sources if definition.can_use(source.definition)]
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE cases (identity TEXT, source INTEGER, used INTEGER, solved BLOB)")
        self._database.execute("CREATE INDEX by_identity ON cases (identity)")
        for number, source in enumerate(self._sources):
            identities = _Identities(base, source.definition)
            # An error may have been the machine's, so such a case is tried again.
            usable = (case for case in _cases_of(source) if case.status != ERROR)
            rows = ((identities.of(case.row), number, pickle.dumps(case)) for case in usable)
            self._database.executemany("INSERT INTO cases VALUES (?,?,0,?)", rows)

    def batches(self, cases: CaseList, gaps: Sequence[Gap]) -> Iterator[Batch]:
        """Those cases in the gaps that were solved before."""
        if not self._sources:
            return
        identities = _Identities(self._base, self._definition)
        path_of = cache(self._path_of)
        collector = Collector(0)
        for number, row in _numbered_rows(cases, gaps):
            identity = [identities.of(row)]
            found = self._database.execute("SELECT solved FROM cases WHERE identity = ?", identity).fetchone()
            if not found:
                continue
            self._database.execute("UPDATE cases SET used = 1 WHERE identity = ?", identity)
            if collector.stop != number or collector.size > _MOST_VALUES or number - collector.start >= _ROWS:
                if collector.stop > collector.start:
                    yield collector.batch()
                collector = Collector(number)
            solved: _Solved = pickle.loads(found[0])
            outputs = {
                name: (path, value) for name, value in solved.outputs.items() if (path := path_of(name)) is not None
            }
            collector.add(row, solved.status, solved.reason, outputs)
        if collector.stop > collector.start:
            yield collector.batch()

    def used_up(self) -> list[str]:
        """The fingerprints of the sources that hold nothing that has not been taken over."""
        left = {number for (number,) in self._database.execute("SELECT DISTINCT source FROM cases WHERE NOT used")}
        return [
            source.fingerprint
            for number, source in enumerate(self._sources)
            if number not in left and set(source.definition.kept) == set(self._definition.kept)
        ]

    def close(self) -> None:
        self._database.close()

    def _path_of(self, name: str) -> int | None:
        """The verdict is always kept, after all else."""
        return next((place for place, path in enumerate([*self._definition.kept, VERDICT]) if gives(path, name)), None)


def _as_text(value: Any) -> str:
    """Numbers to 13 digits, so that the round-off of a range's steps does not tell two values apart."""
    return f"{value + 0.0:.13g}" if type(value) in (int, float) else json.dumps(value)


def _numbered_rows(cases: CaseList, gaps: Sequence[Gap]) -> Iterator[tuple[int, Row]]:
    for start, stop in gaps:
        for first in range(start, stop, _ROWS):
            yield from enumerate(cases.rows(first, min(first + _ROWS, stop)), first)


def _cases_of(source: Source) -> Iterator[_Solved]:
    return _cases_in_file(source) if isinstance(source, StudyFile) else _cases_in_checkpoint(source)


def _cases_in_checkpoint(version: Version) -> Iterator[_Solved]:
    for batch in version.batches(version.definition.count):
        found = batch.unpacked()
        columns = []
        for column, values in found.columns:
            missing = values == "" if column.kind == "text" else np.isnan(values)
            masked = np.ma.MaskedArray(values == 1 if column.kind == "flag" else values, missing)
            columns.append((column.name, masked if column.width else masked[:, 0]))
        yield from map(_Solved, found.rows, found.statuses, found.reasons, _by_case(columns))


def _cases_in_file(file: StudyFile) -> Iterator[_Solved]:
    worked_out = {*file.definition.goal.formulas, PASSES}
    names = [name for name in (*file.outputs, *file.extras) if name not in worked_out]
    rows = (row for start in range(0, file.count, _ROWS) for row in file.input_rows(start, start + _ROWS))
    for statuses, reasons, *columns in file.blocks(["status", "reason", *names]):
        outputs = _by_case(list(zip(names, columns, strict=True)))
        yield from map(_Solved, islice(rows, len(statuses)), statuses.tolist(), reasons.tolist(), outputs)


def _by_case(columns: Sequence[tuple[str, Array]]) -> Iterator[dict[str, Any]]:
    """The values that each case has in turn, for as long as it is asked. A series loses the padding at its end."""
    lists = [(name, values.tolist()) for name, values in columns]
    for place in count():
        outputs = {}
        for name, values in lists:
            value = values[place]
            while isinstance(value, list) and value and value[-1] is None:
                value.pop()
            if value not in (None, []):
                outputs[name] = value
        yield outputs
