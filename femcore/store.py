"""HDF5 files that xarray opens: arrays with named dimensions and units, in groups, written all or not at all."""

import io
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np
from h5py import h5a, h5d, h5ds, h5p, h5s, h5t

from femcore.arrays import Array
from femcore.files import replacing

try:
    from isal.isal_zlib import compress  # zlib's format, two to five times as fast
except ImportError:
    from zlib import compress

CHUNK_BYTES = 2**20  # what HDF5 keeps of an array in its cache
LEAST_COMPRESSED = 2**13  # bytes; a smaller array would gain less than its index of chunks takes

# A design stores a thousand small arrays. h5py's low-level calls write each in a third of the time.
_TEXT = h5py.string_dtype()
_TEXT_TYPE = h5t.py_create(_TEXT, logical=True)
_SCALAR = h5s.create(h5s.SCALAR)
_UNDATED = h5p.create(h5p.DATASET_CREATE)
_UNDATED.set_obj_track_times(False)


class Variable(NamedTuple):
    """An array of numbers or text, the name of each of its axes, and its unit ("1" for none)."""

    dimensions: tuple[str, ...]
    values: Array
    unit: str = "1"


class Disk(io.FileIO):
    """A file that holds back a failure to write, since HDF5 crashes when it closes a file after one."""

    failure: OSError | None = None

    def write(self, content: Any) -> int:
        rest = view = memoryview(content).cast("B")
        try:
            while rest and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return len(view)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
            return 0

    def check(self) -> None:
        """Raise the failure, if there has been one. A long writer calls this now and then, to stop early."""
        if self.failure:
            raise self.failure


@contextmanager
def writing_hdf5(path: Path) -> Iterator[tuple[Any, Disk]]:
    """An open HDF5 file that becomes `path` once the block ends well, and its `Disk`. A full disk is an `OSError`."""
    with replacing(path) as temporary, Disk(temporary, "x+") as disk:
        try:
            with h5py.File(disk, "w", track_order=True) as file:
                yield file, disk
        finally:
            disk.check()


def write_variables(group: Any, variables: Mapping[str, Variable]) -> None:
    """Each dimension gets a scale: the variable of its name if there is one, else its indices."""
    sizes = {
        name: size for one in variables.values() for name, size in zip(one.dimensions, one.values.shape, strict=True)
    }
    indices = {name: Variable((name,), np.arange(size)) for name, size in sizes.items() if name not in variables}
    everything, made = {**indices, **variables}, {}
    for name, (_, values, unit) in everything.items():
        if values.dtype.kind in "UO":
            made[name] = _write_whole(group, name, values.astype(_TEXT))
            continue
        # HDF5 has no booleans that xarray reads.
        made[name] = _write_numbers(group, name, values.astype(np.int8) if values.dtype == bool else values)
        h5a.create(made[name], b"units", _TEXT_TYPE, _SCALAR).write(np.array(unit, _TEXT))
    for name in sizes:
        h5ds.set_scale(made[name], name.encode())
    for name, variable in everything.items():
        if name not in sizes:
            for axis, dimension in enumerate(variable.dimensions):
                h5ds.attach_scale(made[name], made[dimension], axis)


def _write_whole(group: Any, name: str, values: Array) -> Any:
    kind = h5t.py_create(values.dtype, logical=True)
    dataset = h5d.create(group.id, name.encode(), kind, h5s.create_simple(values.shape), _UNDATED)
    dataset.write(h5s.ALL, h5s.ALL, np.asarray(values, order="C"))
    return dataset


def _write_numbers(group: Any, name: str, values: Array) -> Any:
    """A large array is stored by HDF5's own filters, shuffle and gzip, in chunks of whole rows. Nothing is lost."""
    least, most = values.min(initial=0), values.max(initial=0)
    if not (math.isfinite(least) and math.isfinite(most)):
        raise ValueError(f"{name} holds a value that is not finite")
    if values.nbytes < LEAST_COMPRESSED:
        return _write_whole(group, name, values)
    if values.ndim > 1 and least == most:
        return group.create_dataset(name, values.shape, values.dtype).id  # zeros that are never written take no room
    rows = math.ceil(len(values) / math.ceil(values.nbytes / CHUNK_BYTES))
    chunk = np.empty((rows, *values.shape[1:]), values.dtype)
    dataset = group.create_dataset(name, values.shape, values.dtype, chunks=chunk.shape, shuffle=True, compression=1)
    # The filters are applied here, as HDF5's own take several times as long.
    shuffled = chunk.view(np.uint8).reshape(-1, values.itemsize).T
    for first in range(0, len(values), rows):
        part = values[first : first + rows]
        chunk[: len(part)] = part
        chunk[len(part) :] = 0
        dataset.id.write_direct_chunk((first, *[0] * (values.ndim - 1)), compress(shuffled.tobytes(), 3))
    return dataset.id


def read_variables(group: Any) -> dict[str, Variable]:
    """All the datasets directly in a group, their scales included."""
    variables = {}
    for name, dataset in group.items():
        if isinstance(dataset, h5py.Dataset):
            text = h5py.check_string_dtype(dataset.dtype)
            values = np.array(dataset.asstr()[()], dtype=object) if text else np.asarray(dataset[()])
            dimensions = (name,) if dataset.is_scale else tuple(axis.keys()[0] for axis in dataset.dims)
            variables[name] = Variable(dimensions, values, dataset.attrs.get("units", "1"))
    return variables
