"""Writing the HDF5 file of a study, a batch at a time. docs/studies.md describes it."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from femcore.arrays import Array
from femcore.store import Disk, writing_hdf5
from pilefem.results.file import versions
from pilefem.study.inputs.values import Range, Values
from pilefem.study.outputs import EVERY, axis_of, unit_of
from pilefem.study.results import FORMAT, KIND, stored_name
from pilefem.study.storage.batch import KINDS, STATUSES, Column, columns_in
from pilefem.study.storage.checkpoint import Checkpoint
from pilefem.study.study import Study
from pilefem.study.workers.pools import log

# netCDF's own mark for a missing number.
FILL: dict[str, Any] = {"number": np.float64(9.969209968386869e36), "flag": np.int8(-1)}
_ROWS = 8192


def write(target: Path, study: Study, checkpoint: Checkpoint, definition: str, fingerprint: str) -> None:
    with writing_hdf5(target) as (file, disk):
        _limit_cache(file)
        file.attrs.update(kind=KIND, format=FORMAT, title=study.title, fingerprint=fingerprint)
        file.attrs.update(versions=json.dumps(versions()), files=json.dumps(study._paths))
        file["definition"] = definition
        _scale(file, "case", len(study))
        _write_inputs(file, study, disk)
        _write_outputs(file, study, checkpoint, disk)


def _limit_cache(file: Any) -> None:
    """HDF5 would otherwise hold many megabytes of the text that it has written."""
    config = file.id.get_mdc_config()
    config.set_initial_size = True
    config.initial_size = config.min_size = config.max_size = 256 * 1024
    file.id.set_mdc_config(config)


def _write_inputs(file: Any, study: Study, disk: Disk) -> None:
    group, cases = file.create_group("inputs", track_order=True), study._cases
    kinds = {key: _input_kind(values) for key, values in cases.values.items()}
    datasets = {}
    for key, kind in kinds.items():
        datasets[key] = _create(group, key, kind, [file["case"]], study._variation.unit(key))
        if kind == "json":
            datasets[key].attrs["notation"] = "json"
    for start in range(0, len(study), _ROWS):
        for key, values in cases.columns(start, min(start + _ROWS, len(study))).items():
            if kinds[key] == "json":
                values = [json.dumps(value, ensure_ascii=False) for value in values]
            _put(datasets[key], start, np.array(values, dtype=float if kinds[key] in FILL else object))
        disk.check()


def _input_kind(values: Values) -> str:
    types = {float} if isinstance(values, Range) or not values.values else set(map(type, values.values))
    if types <= {int, float, type(None)}:
        return "number"
    return "flag" if types <= {bool, type(None)} else "text" if types == {str} else "json"


def _write_outputs(file: Any, study: Study, checkpoint: Checkpoint, disk: Disk) -> None:
    status = file.create_dataset("status", (len(study),), np.int8)
    status.attrs.update(flag_values=np.arange(len(STATUSES), dtype=np.int8), flag_meanings=" ".join(STATUSES))
    status.dims[0].attach_scale(file["case"])
    reason = _create(file, "reason", "text", [file["case"]], None)
    group, columns = file.create_group("outputs", track_order=True), _merged(checkpoint, study.outputs)
    widths: dict[str, int] = {}
    for column in columns:
        if column.width:
            widths[_dimension(column.name)] = max(widths.get(_dimension(column.name), 0), column.width)
    scales = {name: _scale(group, stored_name(name), width) for name, width in widths.items()}
    datasets = {}
    for name, _, kind, width in columns:
        axes = [file["case"], scales[_dimension(name)]] if width else [file["case"]]
        datasets[name] = _create(group, name, kind, axes, unit_of(name))
    for batch in checkpoint.batches():
        statuses, reasons, found = batch.unpacked()
        status[batch.start : batch.stop] = statuses
        _put(reason, batch.start, np.array(reasons, dtype=object))
        blocks = {name: _blank(dataset, len(statuses)) for name, dataset in datasets.items()}
        for column, values in found:
            _place(blocks[column.name], values)
        for name, block in blocks.items():
            _put(datasets[name], batch.start, block)
        disk.check()


def _merged(checkpoint: Checkpoint, outputs: Sequence[str]) -> list[Column]:
    """The columns of the whole study, each wide enough for every case, in the order of the outputs."""
    merged: dict[str, Column] = {}
    answered = set()
    for text in checkpoint.columns():
        for new in columns_in(text):
            old = merged.get(new.name, new)
            kind = max(old.kind, new.kind, key=KINDS.index)
            merged[new.name] = old._replace(kind=kind, width=0 if kind == "text" else max(old.width, new.width))
            answered.add(new.output)
    for number, path in enumerate(outputs):
        if number not in answered and not any(name == path or name.startswith(path + ".") for name in merged):
            log.warning("No case has a value for %s.", path)
            merged[path] = Column(path, number, "number", 0)
    return sorted(merged.values(), key=lambda column: column.output)


def _dimension(name: str) -> str:
    """Series of one curve, or over one list, share their second axis."""
    if EVERY in name:
        return name.partition(EVERY)[0] + "_index"
    return (name.rpartition(".")[0] if axis_of(name) else name) + "_point"


def _scale(group: Any, name: str, size: int) -> Any:
    scale = group.create_dataset(name, (size,), np.int64)
    for start in range(0, size, _ROWS):
        scale[start : start + _ROWS] = np.arange(start, min(start + _ROWS, size))
    scale.make_scale(name)
    return scale


def _create(group: Any, name: str, kind: str, axes: Sequence[Any], unit: str | None) -> Any:
    dtype = FILL[kind].dtype if kind in FILL else h5py.string_dtype()
    dataset = group.create_dataset(stored_name(name), tuple(map(len, axes)), dtype)
    if kind in FILL:
        dataset.attrs["_FillValue"] = FILL[kind]
    if unit and kind == "number":
        dataset.attrs["units"] = unit
    for dimension, scale in zip(dataset.dims, axes, strict=True):
        dimension.attach_scale(scale)
    return dataset


def _blank(dataset: Any, rows: int) -> Array:
    shape = (rows, dataset.shape[1] if dataset.ndim > 1 else 1)
    return np.full(shape, "", dtype=object) if dataset.dtype == object else np.full(shape, np.nan)


def _place(block: Array, values: Array) -> None:
    """Fill in the rows that have values. Where an output is text in any case, its numbers become text."""
    if block.dtype == object and values.dtype != object:
        values = np.array([["\n".join(map(repr, row[~np.isnan(row)].tolist()))] for row in values], dtype=object)
    np.copyto(block[:, : values.shape[1]], values, where=values != "" if values.dtype == object else ~np.isnan(values))


def _put(dataset: Any, start: int, values: Array) -> None:
    if dataset.dtype != object:
        fill = FILL["flag" if dataset.dtype == np.int8 else "number"]
        values = np.where(np.isfinite(values), values, fill).astype(dataset.dtype)
    dataset[start : start + len(values)] = values.reshape(-1, *dataset.shape[1:])
