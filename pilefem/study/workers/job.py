"""All that a worker needs for a study."""

from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from pilefem.plugins import installed_plugins
from pilefem.study.storage.definition import digest

_PACKAGES = ("pilefem", "analyses", "elements", "materials", "femcore")


class Job(NamedTuple):
    """It holds contents, never paths, so a worker needs no shared disk. `plugins` are (file name, content).

    Of the `keys`, the `parameters` have no place in the case. `kept` gives each path to be taken from the results the
    key of the study that asks for it.
    """

    case: dict[str, Any]
    keys: list[str]
    parameters: list[str]
    kept: dict[str, str]
    files: dict[str, bytes]
    plugins: list[tuple[str, bytes]]
    software: dict[str, str]


def software() -> dict[str, str]:
    """What must be the same on every worker."""
    try:
        version = metadata.version("pilefem")
    except metadata.PackageNotFoundError:
        version = "unknown"
    return {"pilefem": version, **installed_plugins()}


@cache
def source_digest() -> str:
    """Of pilefem's own code, which in a working copy changes without a new version."""
    root = Path(__file__).parents[3]
    return digest(b"".join(path.read_bytes() for name in _PACKAGES for path in sorted((root / name).rglob("*.py"))))
