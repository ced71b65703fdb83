"""The finished batches of an unfinished study.

They are kept in SQLite, as HDF5 survives neither a kill nor a full disk while it is added to. Its lock, which dies with
the process, also keeps a second run out.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from pilefem.errors import InputError
from pilefem.study.storage.batch import Batch

_TABLE = """CREATE TABLE IF NOT EXISTS batches
    (study TEXT, start INTEGER, stop INTEGER, columns TEXT, words TEXT, numbers BLOB, UNIQUE (study, start))"""


def checkpoint_path(target: Path) -> Path:
    return target.with_name(target.name + ".unfinished")


class Checkpoint:
    """Sees only the batches with its own fingerprint. Those of other versions of the study stay as they are."""

    def __init__(self, path: Path, fingerprint: str) -> None:
        self.path, self._study, self._spent = path, fingerprint, False
        self._base = sqlite3.connect(path, timeout=1.0)
        try:
            with self._base:
                self._base.execute("BEGIN EXCLUSIVE")
                self._base.execute("PRAGMA locking_mode = EXCLUSIVE")
                self._base.execute(_TABLE)
        except sqlite3.Error as error:
            self._base.close()
            if error.sqlite_errorname == "SQLITE_BUSY":
                message = "another run is working on this study; wait for it, or give another folder"
                raise InputError.at("", message, path) from None
            raise

    def add(self, batches: Iterable[Batch]) -> None:
        with self._base:
            self._base.executemany("INSERT INTO batches VALUES (?,?,?,?,?,?)", [(self._study, *one) for one in batches])

    def gaps(self, count: int) -> list[tuple[int, int]]:
        """The stretches of cases that are still to be solved."""
        gaps, reached = [], 0
        for start, stop in self._select("start, stop"):
            if start > reached:
                gaps.append((reached, start))
            reached = stop
        return [*gaps, (reached, count)] if reached < count else gaps

    def columns(self) -> Iterator[str]:
        return (text for (text,) in self._select("columns"))

    def batches(self) -> Iterator[Batch]:
        return (Batch(*row) for row in self._select(", ".join(Batch._fields)))

    def foreign_cases(self) -> int:
        query = "SELECT total(stop - start) FROM batches WHERE study != ?"
        return int(self._base.execute(query, [self._study]).fetchone()[0])

    def forget(self) -> None:
        """Drop this study's batches, once they are safe in the results file."""
        self._spent = not self.foreign_cases()
        if not self._spent:
            with self._base:
                self._base.execute("DELETE FROM batches WHERE study = ?", [self._study])

    def close(self) -> None:
        with suppress(sqlite3.Error):
            self._spent = self._spent or not self._base.execute("SELECT 1 FROM batches LIMIT 1").fetchone()
        # Removed while still locked where the system allows, so that no other run can have begun on it.
        if self._spent:
            with suppress(PermissionError):
                self.path.unlink(missing_ok=True)
                self._spent = False
        self._base.close()
        if self._spent:
            with suppress(OSError):
                self.path.unlink()

    def _select(self, fields: str) -> sqlite3.Cursor:
        return self._base.execute(f"SELECT {fields} FROM batches WHERE study = ? ORDER BY start", [self._study])
