"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from femcore.store import replacing
from pilefem.errors import InputError, disk_fault


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A temporary name that becomes `path`. Missing folders are made, and a refusal names its cause."""
    if not path.name or os.path.isdir(path):
        raise InputError.at("", "is a folder; give the name of a file", path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            yield temporary
    except OSError as error:
        reason = disk_fault(error)
        raise InputError.at(
            "", f"cannot be written ({reason}); check the folder, and close the file if it is open", path
        ) from None
