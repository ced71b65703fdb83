"""Reading the HDF5 file of a study, a column at a time. docs/how-to/studies.md describes it."""

import json
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.study.storage.definition import Definition

KIND = "pilefem study"
FORMAT = 1
CELLS = 1_000_000  # read or written at a time
GROUPS = ("inputs", "outputs", "extras")

Masked = np.ma.MaskedArray


def stored_name(name: str) -> str:
    return name.replace("%", "%25").replace("/", "%2F")


class StudyFile:
    """`inputs`, `outputs` and `extras` are the names of its columns. `paths` are those of the files that it names.

    The file is opened for each reading, so that a new run can replace it. Raises `InputError` if it is no study's.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.fingerprint = ""
        self._absolute = path.absolute()
        try:
            with self._opened() as file:
                self.fingerprint = file.attrs["fingerprint"]
                self.count = len(file["status"])
                self.definition = Definition.model_validate_json(file["definition"].asstr()[()])
                self.paths: dict[str, str] = json.loads(file.attrs["files"])
                self.inputs, self.outputs, self.extras = (_names_in(file.get(group, {})) for group in GROUPS)
        except InputError:
            raise
        except (OSError, KeyError, RuntimeError, ValueError) as error:
            raise InputError.at("", f"is damaged ({error}); run the study again", path) from None
        self._places = {name: name for name in ("case", "status", "reason")}
        for group, names in zip(GROUPS, (self.inputs, self.outputs, self.extras), strict=True):
            self._places = {name: f"{group}/{stored_name(name)}" for name in names} | self._places

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def column(self, name: str, rows: slice | Array = slice(None)) -> Masked:
        """The values of these cases, masked where there is none. Raises `KeyError` for an unknown name."""
        with self._opened() as file:
            return _read(self._dataset(file, name), rows)

    def blocks(self, names: Sequence[str]) -> Generator[list[Masked], None, None]:
        """These columns for a run of cases at a time, from the first case to the last."""
        with self._opened() as file:
            datasets = [self._dataset(file, name) for name in names]
            step = min(max(1, CELLS * self.count // sum(dataset.size for dataset in datasets)), 8192)
            for start in range(0, self.count, step):
                yield [_read(dataset, slice(start, start + step)) for dataset in datasets]

    def unit(self, name: str) -> str | None:
        with self._opened() as file:
            unit: str | None = self._dataset(file, name).attrs.get("units")
            return unit

    def factor(self, name: str) -> float:
        """What takes a value as it is stored to the unit that `unit` names."""
        return 1.0

    def label(self, name: str) -> str:
        """A column's name with its unit."""
        unit = self.unit(name)
        return f"{name} ({unit})" if unit and unit != "1" else name

    def input_rows(self, start: int, stop: int) -> list[tuple[Any, ...]]:
        """The inputs of these cases as plain values, in the order of `inputs`."""
        by_formula = {one.name for one in self.definition.inputs if one.source == "formula"}
        columns = []
        with self._opened() as file:
            for name in self.inputs:
                dataset = self._dataset(file, name)
                values = _read(dataset, slice(start, stop))
                plain = (values.filled(np.nan) if name in by_formula else values).tolist()
                columns.append(list(map(json.loads, plain)) if dataset.attrs.get("notation") == "json" else plain)
        return list(zip(*columns, strict=True))

    def _dataset(self, file: Any, name: str) -> Any:
        if name not in self._places:
            raise KeyError(f"the study has no column {shown(name)}; {suggestion(name, self._places)}")
        return file[self._places[name]]

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        import h5py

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
            if self.fingerprint not in ("", file.attrs["fingerprint"]):
                raise InputError.at("", "now holds another study; read it again with read_study", self.path)
            yield file


def _names_in(group: Any) -> tuple[str, ...]:
    return tuple(unquote(name) for name, dataset in group.items() if not dataset.is_scale)


def _read(dataset: Any, rows: slice | Array) -> Masked:
    """Under the mask lies 0 or False, so that a missing check never passes."""
    if dataset.dtype == object:
        texts = np.array(dataset.asstr()[rows], dtype=object)
        return Masked(texts, (texts == "") & dataset.name.startswith(("/outputs/", "/extras/")), fill_value="")
    values = dataset[rows]
    if "_FillValue" not in dataset.attrs:
        return Masked(values, False)
    missing = values == dataset.attrs["_FillValue"]
    values[missing] = 0
    if values.dtype == np.int8:
        return Masked(values.astype(bool), missing, fill_value=False)
    return Masked(values, missing)
