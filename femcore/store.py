"""HDF5 files that xarray opens: arrays with named dimensions and units, in groups, written all or not at all."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

from femcore.arrays import Array
from femcore.files import replacing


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
        # HDF5 has no booleans that xarray reads. Zeros that are never written take no room.
        values = values.astype(np.int8) if values.dtype == bool else values
        made[name] = group.create_dataset(
            name, values.shape, values.dtype, data=values if values.any() or values.ndim < 2 else None
        )
        made[name].attrs["units"] = unit
    for name in sizes:
        made[name].make_scale(name)
    for name, variable in everything.items():
        if name not in sizes:
            for axis, dimension in enumerate(variable.dimensions):
                made[name].dims[axis].attach_scale(made[dimension])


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
