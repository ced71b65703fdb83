"""The finished cases of an unfinished study.

They are kept in SQLite, as HDF5 survives neither a kill nor a full disk while it is added to. A run holds SQLite's
lock for writing from start to end. That lock dies with the process, keeps a second run out, and lets readers in.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from pilefem.errors import InputError
from pilefem.study.batch import Batch
from pilefem.study.storage.definition import Definition

SUFFIX = ".unfinished"
_TABLES = (
    "versions (study TEXT UNIQUE, definition TEXT, paths TEXT)",
    "finished (study TEXT, start INTEGER, stop INTEGER, columns TEXT, words TEXT, numbers BLOB, UNIQUE (study, start))",
)
_PATIENCE = 60.0  # s that a run and a reader wait for each other
_AT_A_TIME = 8  # batches, so that a reader never holds a run up for long


class Gap(NamedTuple):
    """Cases `start` up to `stop` are still to be solved."""

    start: int
    stop: int


def checkpoint_path(target: Path) -> Path:
    return target.with_name(target.name + SUFFIX)


class Version:
    """The batches that one version of a study had when this was made. `paths` are those of the files that it names."""

    def __init__(self, database: sqlite3.Connection, fingerprint: str) -> None:
        self.fingerprint = fingerprint
        self._database = database
        query = "SELECT definition, paths, (SELECT max(rowid) FROM finished) FROM versions WHERE study = ?"
        ((definition, paths, self._newest),) = database.execute(query, [fingerprint]).fetchall()
        self.definition = Definition.model_validate_json(definition)
        self.paths: dict[str, str] = json.loads(paths)

    def finished(self) -> int:
        """The number of cases."""
        return sum(stop - start for start, stop in self._select("stop"))

    def gaps(self, count: int) -> list[Gap]:
        """What is missing among the first `count` cases."""
        gaps = []
        reached = 0
        for start, stop in self._select("stop", count):
            if start > reached:
                gaps.append(Gap(reached, start))
            reached = stop
        return [*gaps, Gap(reached, count)] if reached < count else gaps

    def end_of_batch(self, count: int) -> int:
        """`count`, or a little more if a batch would be cut in two there."""
        return max(count, max((stop for _, stop in self._select("stop", count)), default=0))

    def columns(self, count: int) -> Iterator[str]:
        """`Batch.columns` of each batch among the first `count` cases."""
        return (text for _, text in self._select("columns", count))

    def batches(self, count: int) -> Iterator[Batch]:
        """In order, among the first `count` cases."""
        return (Batch(*row) for row in self._select("stop, columns, words, numbers", count))

    def _select(self, fields: str, count: int = 2**62) -> Iterator[tuple]:
        query = f"""SELECT start, {fields} FROM finished WHERE study = ? AND start > ? AND start < ? AND rowid <= ?
            ORDER BY start LIMIT {_AT_A_TIME}"""
        reached = -1
        while rows := self._database.execute(query, [self.fingerprint, reached, count, self._newest]).fetchall():
            yield from rows
            reached = rows[-1][0]


class Checkpoint:
    """The file as one run holds it. The batches of other versions of the study stay until they are dropped."""

    def __init__(self, path: Path, definition: Definition, paths: Mapping[str, str]) -> None:
        self.path = path
        self._study = definition.fingerprint
        self._database = sqlite3.connect(path, timeout=0.2, isolation_level=None)
        self._ours = False
        try:
            self._begin()
            self._database.execute(f"PRAGMA busy_timeout = {1000 * _PATIENCE:.0f}")
            for table in _TABLES:
                self._database.execute(f"CREATE TABLE IF NOT EXISTS {table}")
            version = [self._study, definition.model_dump_json(), json.dumps(paths)]
            self._database.execute("INSERT OR REPLACE INTO versions VALUES (?,?,?)", version)
            self._commit()
        except BaseException:
            self.close()
            raise

    def version(self) -> Version:
        """This run's own, as far as it has come."""
        return Version(self._database, self._study)

    def other_versions(self) -> list[Version]:
        query = "SELECT DISTINCT study FROM finished WHERE study != ?"
        return [Version(self._database, study) for (study,) in self._database.execute(query, [self._study]).fetchall()]

    def add(self, batches: Iterable[Batch]) -> None:
        if rows := [(self._study, *batch) for batch in batches]:
            self._database.executemany("INSERT INTO finished VALUES (?,?,?,?,?,?)", rows)
            self._commit()

    def drop(self, fingerprints: list[str]) -> None:
        """Forget these versions, once their cases are safe in the results file. Call only `close` after this."""
        if self._holds_cases(besides=fingerprints):
            for table in ("finished", "versions"):
                self._database.executemany(f"DELETE FROM {table} WHERE study = ?", [[one] for one in fingerprints])
            self._commit()
        else:
            # Deleting rows would need room for a journal, and a full disk has none.
            self._remove()

    def close(self) -> None:
        """A file with no case in it is removed."""
        with suppress(sqlite3.Error):
            if self._ours and not self._holds_cases(besides=[]):
                self._remove()
        self._database.close()

    def _begin(self) -> None:
        try:
            self._database.execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise self._taken() from None
            raise
        self._ours = True

    def _commit(self) -> None:
        """The lock is free for an instant after each commit. Should another run take it then, this one gives way."""
        before = self._database.execute("PRAGMA data_version").fetchall()
        self._database.execute("COMMIT")
        self._ours = False
        self._begin()
        if self._database.execute("PRAGMA data_version").fetchall() != before:
            self._ours = False
            raise self._taken()

    def _taken(self) -> InputError:
        return InputError.at("", "another run is working on this study; wait for it, or give another folder", self.path)

    def _holds_cases(self, besides: list[str]) -> bool:
        # Version 0.1.0 kept its cases in a table named batches, which only that version can finish.
        tables = self._database.execute("SELECT name FROM sqlite_master WHERE name IN ('finished', 'batches')")
        unlisted = f"study NOT IN ({','.join('?' * len(besides))})"
        queries = [f"SELECT 1 FROM {name} WHERE {unlisted} LIMIT 1" for (name,) in tables.fetchall()]
        return any(self._database.execute(query, besides).fetchall() for query in queries)

    def _remove(self) -> None:
        """While it is still locked where the system allows, so that no other run can have begun on it."""
        self._ours = False
        try:
            remove_checkpoint(self.path)
        except PermissionError:
            self._database.close()
            with suppress(OSError):
                remove_checkpoint(self.path)


def remove_checkpoint(path: Path) -> None:
    """With the journal that a killed run may have left beside it."""
    for one in (path, path.with_name(f"{path.name}-journal")):
        one.unlink(missing_ok=True)


@contextmanager
def latest_version(path: Path) -> Iterator[Version]:
    """The version that was run last, to be read whether or not it is still running. Raises `InputError`."""
    try:
        with closing(sqlite3.connect(path, timeout=_PATIENCE, isolation_level=None)) as database:
            newest = database.execute("SELECT study FROM versions ORDER BY rowid DESC LIMIT 1").fetchall()
            version = Version(database, newest[0][0]) if newest else None
            if version is None or not version.finished():
                raise InputError.at("", "has no finished case yet; wait for one, or run the study again", path)
            yield version
    except sqlite3.Error as error:
        raise InputError.at("", f"cannot be read ({error}); run the study again", path) from None
