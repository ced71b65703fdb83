"""All that a worker needs for a study, and the fingerprint that tells its results from any other's."""

import hashlib
import json
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from pilefem.plugins import installed_plugins
from pilefem.study.study import Study

_PACKAGES = ("pilefem", "analyses", "elements", "materials", "femcore")


class Job(NamedTuple):
    """It holds contents, never paths, so a worker needs no shared disk. `plugins` are (file name, content)."""

    case: dict[str, Any]
    keys: list[str]
    outputs: tuple[str, ...]
    files: dict[str, bytes]
    plugins: list[tuple[str, bytes]]
    software: dict[str, str]

    @classmethod
    def of(cls, study: Study) -> "Job":
        plugins = [(path.name, content) for path, content in study._plugins.items()]
        keys = list(study._cases.values)
        return cls(study.base.to_dict(), keys, study.outputs, study._contents, plugins, software())


def software() -> dict[str, str]:
    """What must be the same on every worker."""
    try:
        version = metadata.version("pilefem")
    except metadata.PackageNotFoundError:
        version = "unknown"
    return {"pilefem": version, **installed_plugins()}


def definition(study: Study, job: Job) -> dict[str, Any]:
    """Everything on which the results depend, as plain data."""
    sampling = study._sampling
    return {
        "title": study.title,
        "case": job.case,
        "outputs": job.outputs,
        "shape": study._cases.shape,
        "values": {key: digest(json.dumps(asdict(one)).encode()) for key, one in study._cases.values.items()},
        "sampling": sampling and vars(sampling) | {"scipy": metadata.version("scipy")},
        "files": {name: digest(content) for name, content in job.files.items()},
        "plugins": [(name, digest(content)) for name, content in job.plugins],
        "software": job.software | {"source": source_digest()},
    }


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def source_digest() -> str:
    """Of pilefem's own code, which in a working copy changes without a new version."""
    root = Path(__file__).parents[3]
    return digest(b"".join(path.read_bytes() for name in _PACKAGES for path in sorted((root / name).rglob("*.py"))))
