"""The results of a study, read from its file as they are asked for."""

import csv
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case
from pilefem.case.variants.variation import Variation, renaming_files, write_case
from pilefem.errors import InputError
from pilefem.inert import inert
from pilefem.inputs.messages import shown, suggestion
from pilefem.study.storage.batch import STATUSES
from pilefem.study.study import FileName, case_number
from pilefem.study.workers.job import digest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KIND = "pilefem study"
FORMAT = 1
_CELLS = 50_000  # read at a time


def stored_name(name: str) -> str:
    return name.replace("%", "%25").replace("/", "%2F")


class StudyResults:
    """Made by `run_study` or `read_study`. `inputs` and `outputs` are the names of the columns.

    `results[name]` is a masked array with one row a case, for any of those, "status" or "reason".
    """

    def __init__(self, path: FileName) -> None:
        self.path, self._fingerprint = Path(path), ""
        self._absolute = self.path.absolute()
        with self._opened() as file:
            self._fingerprint, self._count = file.attrs["fingerprint"], len(file["status"])
            self.title: str = file.attrs["title"]
            self.inputs, self.outputs = (
                tuple(unquote(name) for name, dataset in file[group].items() if not dataset.is_scale)
                for group in ("inputs", "outputs")
            )

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return f"<pilefem.StudyResults of {len(self):,} cases in {self.path}>"

    def __getitem__(self, name: str) -> np.ma.MaskedArray:
        return self._column(name, slice(None))

    def case(self, number: int) -> Case:
        """One variant, to be run in full. Load the study's plug-ins first. Raises `InputError` if it is not valid."""
        return self._variation().case(self._row(number))

    def save_case(self, number: int, path: FileName) -> None:
        """Write one variant as a case file."""
        write_case(self._variation().data(self._row(number)), Path(), Path(path), f"Case {number} of a study.")

    def save_csv(self, path: FileName) -> None:
        """One line a case. A series takes a column for each point, and a missing value is a blank."""
        from femcore.store import replacing

        names = ("reason", *self.inputs, *self.outputs)
        with self._opened() as file, replacing(Path(path)) as temporary:
            datasets = [self._dataset(file, name) for name in names]
            headings = ["case", "status"]
            for name, dataset in zip(names, datasets, strict=True):
                headings += [name] if dataset.ndim == 1 else [_nth(name, i) for i in range(dataset.shape[1])]
            # Spreadsheets need a byte-order mark to read UTF-8, and other programs are better off without.
            plain = json.dumps([headings, self._definition(file)], ensure_ascii=False).isascii()
            with temporary.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as text:
                writer, step = csv.writer(text), max(1, _CELLS // len(headings))
                writer.writerow(headings)
                for start in range(0, len(self), step):
                    rows = slice(start, start + step)
                    blocks = [_read(dataset, rows) for dataset in (file["case"], file["status"], *datasets)]
                    columns = [column for block in blocks for column in block.reshape(len(block), -1).T.tolist()]
                    writer.writerows(map(_cell, row) for row in zip(*columns, strict=True))

    def plot(self, output: str) -> "Figure":
        """A matplotlib figure of one output against each input."""
        from pilefem.study.conclusions.plots import figure

        return figure(self, output)

    def _column(self, name: str, rows: slice | Array) -> np.ma.MaskedArray:
        with self._opened(name) as file:
            return _read(self._dataset(file, name), rows)

    def _unit(self, name: str) -> str | None:
        with self._opened(name) as file:
            unit: str | None = self._dataset(file, name).attrs.get("units")
            return unit

    def _tally(self) -> dict[str, tuple[int, int]]:
        """For each status that occurs, how many cases have it, and the first of them."""
        found: dict[str, tuple[int, int]] = {}
        with self._opened() as file:
            for start in range(0, len(self), _CELLS):
                seen = np.unique(file["status"][start : start + _CELLS], return_index=True, return_counts=True)
                for status, first, count in zip(*seen, strict=True):
                    before, first = found.get(STATUSES[status], (0, start + int(first)))
                    found[STATUSES[status]] = before + int(count), first
        return {name: found[name] for name in STATUSES if name in found}

    def _dataset(self, file: Any, name: str) -> Any:
        group = "inputs" if name in self.inputs else "outputs" if name in self.outputs else ""
        return file[f"{group}/{stored_name(name)}"]

    def _row(self, number: int) -> list[Any]:
        number, row = case_number(number, len(self)), []
        with self._opened() as file:
            for dataset in (self._dataset(file, name) for name in self.inputs):
                (value,) = _read(dataset, slice(number, number + 1)).tolist()
                row.append(json.loads(value) if dataset.attrs.get("notation") == "json" else value)
        return row

    def _definition(self, file: Any) -> Any:
        return json.loads(file["definition"].asstr()[()])

    def _variation(self) -> Variation:
        with self._opened() as file:
            defined, paths = self._definition(file), json.loads(file.attrs["files"])
        for name, path in paths.items():
            if not os.path.isfile(path) or digest(Path(path).read_bytes()) != defined["files"][name]:
                raise InputError.at("", "has moved or changed since the study ran; put it back as it was", path)
        return Variation(
            Case.from_dict(renaming_files(defined["case"], paths.__getitem__)), self.inputs, paths.__getitem__
        )

    @contextmanager
    def _opened(self, column: str | None = None) -> Iterator[Any]:
        import h5py

        if column is not None and column not in (names := (*self.inputs, *self.outputs, "status", "reason")):
            raise KeyError(f"the study has no column {shown(column)}; {suggestion(column, names)}")
        if not self._absolute.is_file():
            raise InputError.at("", "there is no such file; check the name and the folder", self.path)
        try:
            file = h5py.File(self._absolute, "r")
        except OSError as error:
            raise InputError.at("", f"is damaged or not HDF5 ({error}); run the study again", self.path) from None
        with file:
            if str(file.attrs.get("kind")) != KIND:
                raise InputError.at("", "holds no study; give a file that `pilefem study` wrote", self.path)
            if (found := int(file.attrs["format"])) > FORMAT:
                message = f"has format {found}, and this version reads up to {FORMAT}; upgrade pilefem"
                raise InputError.at("", message, self.path)
            if self._fingerprint not in ("", file.attrs["fingerprint"]):
                raise InputError.at("", "now holds another study; read it again with read_study", self.path)
            yield file


def read_study(path: FileName) -> StudyResults:
    """Open a file that `run_study` or `pilefem study` wrote. Raises `InputError` if it is anything else."""
    try:
        return StudyResults(path)
    except (OSError, KeyError, RuntimeError) as error:
        raise InputError.at("", f"is damaged ({error}); run the study again", path) from None


def _read(dataset: Any, rows: slice | Array) -> np.ma.MaskedArray:
    """Under the mask lies 0 or False, so that a missing check never passes."""
    if dataset.dtype == object:
        texts = np.array(dataset.asstr()[rows], dtype=object)
        return np.ma.MaskedArray(texts, (texts == "") & dataset.name.startswith("/outputs/"), fill_value="")
    values = dataset[rows]
    if "_FillValue" not in dataset.attrs:
        return np.ma.MaskedArray(values, False)
    missing = values == dataset.attrs["_FillValue"]
    values[missing] = 0
    if values.dtype == np.int8:
        return np.ma.MaskedArray(values.astype(bool), missing, fill_value=False)
    return np.ma.MaskedArray(values, missing)


def _nth(name: str, index: int) -> str:
    return name.replace("[*]", f"[{index}]") if "[*]" in name else f"{name}[{index}]"


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return shown(value)
    if isinstance(value, str):
        return inert(value)
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
