"""Writing the HDF5 file of a study from its checkpoint, a block of cases at a time. See docs/how-to/studies.md."""

import json
import logging
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from femcore.arrays import Array
from femcore.store import writing_hdf5
from pilefem.results.file import versions
from pilefem.results.paths import EVERY
from pilefem.study.batch import KINDS, PENDING, STATUSES, Batch, Column, Row, columns_in
from pilefem.study.goal import PASSES
from pilefem.study.inputs.values import as_numbers
from pilefem.study.outputs import axis_of, unit_of
from pilefem.study.storage.checkpoint import Version
from pilefem.study.storage.definition import Definition
from pilefem.study.storage.reading import CELLS, FORMAT, GROUPS, KIND, StudyFile, stored_name

log = logging.getLogger("pilefem.study")

# netCDF's own mark for a missing number.
FILL: dict[str, Any] = {"number": np.float64(9.969209968386869e36), "flag": np.int8(-1)}
_ROWS = 8192
_REFERENCE = np.dtype([("dataset", h5py.ref_dtype), ("dimension", np.uint32)], align=True)


class _Block:
    """Cases `start` up to `stop`, pending until a batch is placed. Arrays hold NaN or "" where there is no value."""

    def __init__(self, start: int, stop: int, definition: Definition, columns: Sequence[Column]) -> None:
        self.start = start
        self.stop = stop
        count = stop - start
        self._definition = definition
        self.rows: list[Row] = [[None] * len(definition.inputs)] * count
        self.statuses = np.full(count, PENDING, np.int8)
        self.reasons = np.full(count, "", object)
        self.outputs = {
            name: np.full((count, 1), "", object) if kind == "text" else np.full((count, max(width, 1)), np.nan)
            for name, _, kind, width in columns
        }

    def place(self, batch: Batch) -> None:
        found = batch.unpacked()
        rows = slice(batch.start - self.start, batch.stop - self.start)
        self.rows[rows] = found.rows
        self.statuses[rows] = found.statuses
        self.reasons[rows] = found.reasons
        for column, values in found.columns:
            _fill_in(self.outputs[column.name][rows], values)

    def inputs(self) -> dict[str, Array]:
        found = {}
        for one, values in zip(self._definition.inputs, zip(*self.rows, strict=True), strict=True):
            if one.kind in FILL:
                found[one.name] = as_numbers(values)
            elif one.kind == "json":
                found[one.name] = np.array([json.dumps(value, ensure_ascii=False) for value in values], object)
            else:
                found[one.name] = np.array([value or "" for value in values], object)
        return found

    def worked_out(self, inputs: Mapping[str, Array]) -> dict[str, Array]:
        """The columns of the study's formulas, and `passes`."""
        return self._definition.goal.work_out(self.statuses, inputs, self.outputs)


class _Layout:
    """Makes the datasets of a file, each along the dimension scales that xarray reads.

    HDF5's own call to attach a scale writes the scale's list of users anew each time, and fails at 4,085 of them.
    """

    def __init__(self, file: Any, count: int) -> None:
        self._file = file
        self._users: dict[str, list[tuple[Any, int]]] = {}
        self.cases = self.scale(file, "case", count)

    def scale(self, group: Any, name: str, size: int) -> Any:
        # Tracking the order of its attributes gives a dataset the newer header, in which they may exceed 64 kB.
        scale = group.create_dataset(stored_name(name), (size,), np.int64, track_order=True)
        for start in range(0, size, _ROWS):
            scale[start : start + _ROWS] = np.arange(start, min(start + _ROWS, size))
        scale.make_scale(stored_name(name))
        return scale

    def dataset(self, group: Any, name: str, kind: str, unit: str | None = None, along: Any = None) -> Any:
        """`along` is the scale of a series. A `kind` that has no fill value is text."""
        axes = [self.cases] if along is None else [self.cases, along]
        dtype = FILL[kind].dtype if kind in FILL else h5py.string_dtype()
        dataset = group.create_dataset(stored_name(name), tuple(map(len, axes)), dtype)
        if kind in FILL:
            dataset.attrs["_FillValue"] = FILL[kind]
        if kind == "json":
            dataset.attrs["notation"] = "json"
        if unit and kind == "number":
            dataset.attrs["units"] = unit
        self.attach(dataset, axes)
        return dataset

    def attach(self, dataset: Any, axes: Sequence[Any]) -> None:
        scales = np.empty(len(axes), h5py.vlen_dtype(h5py.ref_dtype))
        for dimension, scale in enumerate(axes):
            scales[dimension] = np.array([scale.ref], h5py.ref_dtype)
            self._users.setdefault(scale.name, []).append((dataset.ref, dimension))
        dataset.attrs.create("DIMENSION_LIST", scales, dtype=scales.dtype)

    def finish(self) -> None:
        for name, users in self._users.items():
            self._file[name].attrs["REFERENCE_LIST"] = np.array(users, _REFERENCE)


def write(target: Path, version: Version, count: int, warn: bool = True) -> None:
    """Write the first `count` cases. With `warn`, outputs that no case has are named to the logger."""
    definition = version.definition
    columns = _merged(version.columns(count))
    for number, path in enumerate(definition.kept):
        if not any(column.path == number or _lies_under(column.name, path) for column in columns):
            columns.append(Column(path, number, "number", 0))
            if warn:
                log.warning("No case has a value for %s.", path)
    columns.sort(key=lambda column: column.path)
    with writing_hdf5(target) as (file, disk):
        _limit_cache(file)
        file.attrs.update(kind=KIND, format=FORMAT, title=definition.title, fingerprint=version.fingerprint)
        file.attrs.update(versions=json.dumps(versions()), files=json.dumps(version.paths))
        file["definition"] = definition.model_dump_json()
        layout = _Layout(file, count)
        status = file.create_dataset("status", (count,), np.int8)
        status.attrs.update(flag_values=np.arange(len(STATUSES), dtype=np.int8), flag_meanings=" ".join(STATUSES))
        layout.attach(status, [layout.cases])
        reason = layout.dataset(file, "reason", "text")
        groups = {name: file.create_group(name, track_order=True) for name in GROUPS}
        inputs = {one.name: layout.dataset(groups["inputs"], one.name, one.kind, one.unit) for one in definition.inputs}
        outputs = _output_datasets(layout, groups, definition, columns)
        layout.finish()
        for block in _blocks(version, count, columns):
            status[block.start : block.stop] = block.statuses
            _put(reason, block.start, block.reasons)
            given = block.inputs()
            for name, values in given.items():
                _put(inputs[name], block.start, values)
            for name, values in (block.outputs | block.worked_out(given)).items():
                _put(outputs[name], block.start, values)
            disk.check()


def snapshot(version: Version, count: int) -> StudyFile:
    """The first `count` cases as they now stand, in a temporary file that lasts as long as what is returned."""
    folder = tempfile.mkdtemp(prefix="pilefem-")
    try:
        write(Path(folder) / "study.h5", version, count, warn=False)
        file = StudyFile(Path(folder) / "study.h5")
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(file, shutil.rmtree, folder, ignore_errors=True)
    return file


def check_formulas(definition: Definition, batches: Iterable[Batch]) -> None:
    """Raises `InputError` if a formula cannot be worked out from what these cases gave."""
    for batch in batches:
        block = _Block(batch.start, batch.stop, definition, _merged([batch.columns]))
        block.place(batch)
        block.worked_out(block.inputs())


def _limit_cache(file: Any) -> None:
    """HDF5 would otherwise hold many megabytes of the text that it has written."""
    config = file.id.get_mdc_config()
    config.set_initial_size = True
    config.initial_size = config.min_size = config.max_size = 256 * 1024
    file.id.set_mdc_config(config)


def _merged(of_batches: Iterable[str]) -> list[Column]:
    """The columns of all the batches, each of a kind and a width that holds every case."""
    merged: dict[str, Column] = {}
    before = ""
    for text in of_batches:
        for new in columns_in(text) if text != before else ():
            old = merged.get(new.name, new)
            kind = max(old.kind, new.kind, key=KINDS.index)
            merged[new.name] = old._replace(kind=kind, width=0 if kind == "text" else max(old.width, new.width))
        before = text
    return list(merged.values())


def _lies_under(name: str, path: str) -> bool:
    return name == path or name.startswith(path + ".")


def _output_datasets(
    layout: _Layout, groups: Mapping[str, Any], definition: Definition, columns: Sequence[Column]
) -> dict[str, Any]:
    """What the study names in `outputs` or derives goes to "outputs", and all else that it keeps to "extras"."""
    listed = len(definition.outputs)
    goal = definition.goal
    members = {
        "outputs": [column for column in columns if column.path < listed],
        "extras": [column for column in columns if column.path >= listed],
    }
    members["outputs"] += [Column(name, listed, "number", 0) for name in goal.derive]
    members["extras"] += [Column(name, listed, "flag", 0) for name in (*goal.require, PASSES)]
    datasets = {}
    for group, held in members.items():
        widths: dict[str, int] = {}
        for name, _, _, width in held:
            if width:
                widths[_dimension(name)] = max(widths.get(_dimension(name), 0), width)
        scales = {name: layout.scale(groups[group], name, width) for name, width in widths.items()}
        for name, _, kind, width in held:
            unit = None if name in goal.derive else unit_of(name)
            datasets[name] = layout.dataset(
                groups[group], name, kind, unit, scales[_dimension(name)] if width else None
            )
    return datasets


def _dimension(name: str) -> str:
    """Series of one curve, or over one list, share their second axis."""
    if EVERY in name:
        return name.partition(EVERY)[0] + "_index"
    return (name.rpartition(".")[0] if axis_of(name) else name) + "_point"


def _blocks(version: Version, count: int, columns: Sequence[Column]) -> Iterator[_Block]:
    """Small batches are put together, as each writing takes time. No batch is cut in two."""
    size = min(max(1, CELLS // (1 + sum(max(column.width, 1) for column in columns))), _ROWS)
    batches = version.batches(count)
    waiting = next(batches, None)
    start = 0
    while start < count:
        stop = min(start + size, count)
        held = []
        while waiting and waiting.start < stop:
            held.append(waiting)
            stop = max(stop, waiting.stop)
            waiting = next(batches, None)
        block = _Block(start, stop, version.definition, columns)
        for batch in held:
            block.place(batch)
        yield block
        start = stop


def _fill_in(block: Array, values: Array) -> None:
    """Fill in the rows that have values. Where an output is text in any case, its numbers become text."""
    if block.dtype == object and values.dtype != object:
        values = np.array([["\n".join(map(repr, row[~np.isnan(row)].tolist()))] for row in values], dtype=object)
    np.copyto(block[:, : values.shape[1]], values, where=values != "" if values.dtype == object else ~np.isnan(values))


def _put(dataset: Any, start: int, values: Array) -> None:
    if dataset.dtype != object:
        fill = FILL["flag" if dataset.dtype == np.int8 else "number"]
        # A series may be shorter than the axis that it shares.
        padded = np.full((len(values), dataset.shape[1] if dataset.ndim > 1 else 1), fill)
        padded[:, : values.shape[1]] = np.where(np.isfinite(values), values, fill)
        values = padded
    dataset[start : start + len(values)] = values.reshape(-1, *dataset.shape[1:])
