"""The HDF5 file of a run."""

import json
import platform
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import pydantic_core

from femcore.store import Variable, read_variables, write_variables, writing_hdf5
from pilefem.errors import InputError

KIND = "pilefem results"
FORMAT = 1


class Stored(NamedTuple):
    """A file's content. `case`, `summaries` and `inputs` are JSON. A file of version 0.1.0 has no `inputs`."""

    case: str
    source: str | None
    versions: dict[str, str]
    warnings: list[str]
    summaries: dict[str, str]
    arrays: dict[str, dict[str, Variable]]
    inputs: dict[str, str]


def as_json(summary: Mapping[str, Any]) -> str:
    """Raises `ValueError` for a number that is not finite."""
    # Pydantic's encoder writes long lists of floats five times as fast, but it lets NaN pass and refuses stray bytes.
    with suppress(ValueError):
        text = pydantic_core.to_json(summary).decode()
        if "NaN" not in text and "Infinity" not in text:
            return text
    return json.dumps(summary, allow_nan=False)


@cache
def versions() -> dict[str, str]:
    """Of what is running now."""
    found = {"python": platform.python_version()}
    for name in ("pilefem", "numpy", "scipy", "numba", "h5py"):
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = "unknown"
    return found


def write(path: Path, head: Stored, analyses: Iterable[tuple[str, str, str, dict[str, Variable]]]) -> None:
    """`analyses` yields each name, input, summary and arrays in turn, so that only one is in memory at a time."""
    with writing_hdf5(path) as (file, _):
        file.attrs.update(kind=KIND, format=FORMAT, source=head.source or "", versions=json.dumps(head.versions))
        file["case"], file["warnings"] = head.case, json.dumps(head.warnings)
        parent = file.create_group("analyses", track_order=True)
        for name, given, summary, variables in analyses:
            group = parent.create_group(name, track_order=True)
            write_variables(group, variables)
            group["input"] = given
            group["summary"] = summary


def read(path: Path) -> Stored:
    """Raises `InputError` for a file that is missing, damaged, foreign or of a newer format."""
    if not path.is_file():
        raise InputError.at("", "there is no such file; check the name and the folder", path)
    try:
        with h5py.File(path, "r") as file:
            return _content(file, path)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, IndexError, RuntimeError) as error:
        message = f"cannot be read as pilefem results ({error}); it is damaged or not HDF5, so run the case again"
        raise InputError.at("", message, path) from None


def _content(file: Any, path: Path) -> Stored:
    if str(file.attrs.get("kind")) != KIND:
        raise InputError.at("", "is an HDF5 file, but not of pilefem results; give one that `pilefem run` wrote", path)
    if (found := int(file.attrs["format"])) > FORMAT:
        raise InputError.at("", f"has format {found}, and this version reads up to {FORMAT}; upgrade pilefem", path)
    arrays = {name: read_variables(group) for name, group in file["analyses"].items()}
    summaries = {name: str(variables.pop("summary").values[()]) for name, variables in arrays.items()}
    inputs = {name: str(one.pop("input").values[()]) for name, one in arrays.items() if "input" in one}
    case, warnings = (file[name].asstr()[()] for name in ("case", "warnings"))
    for text in (case, *summaries.values(), *inputs.values()):
        json.loads(text)
    known = json.loads(file.attrs["versions"])
    return Stored(case, file.attrs["source"] or None, known, json.loads(warnings), summaries, arrays, inputs)
