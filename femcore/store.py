"""HDF5 files that xarray opens: arrays with named dimensions and units, in groups, written all or not at all."""

import io
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

from femcore.arrays import Array
from femcore.files import replacing

try:
    from isal.isal_zlib import compress  # zlib's format, two to five times as fast
except ImportError:
    from zlib import compress  # type: ignore[assignment]

CHUNK_BYTES = 2**20  # what HDF5 keeps of an array in its cache
LEAST_COMPRESSED = 2**13  # bytes; a smaller array would gain less than its index of chunks takes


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
            made[name] = group.create_dataset(name, data=values.astype(object), dtype=h5py.string_dtype())
            continue
        if not np.isfinite(values).all():
            raise ValueError(f"{name} holds a value that is not finite")
        # HDF5 has no booleans that xarray reads.
        made[name] = _write_numbers(group, name, values.astype(np.int8) if values.dtype == bool else values)
        made[name].attrs["units"] = unit
    for name in sizes:
        made[name].make_scale(name)
    for name, variable in everything.items():
        if name not in sizes:
            for axis, dimension in enumerate(variable.dimensions):
                made[name].dims[axis].attach_scale(made[dimension])


def _write_numbers(group: Any, name: str, values: Array) -> Any:
    """A large array is stored by HDF5's own filters, shuffle and gzip, in chunks of whole rows. Nothing is lost."""
    if values.ndim > 1 and not values.any():
        return group.create_dataset(name, values.shape, values.dtype)  # zeros that are never written take no room
    if values.nbytes < LEAST_COMPRESSED:
        return group.create_dataset(name, data=values)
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
    return dataset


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
