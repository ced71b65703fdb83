"""Saving a file for the user: whole or not at all, and with the cure if the disk refuses."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pilefem.errors import InputError, causes, disk_fault, is_lack_of_memory

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A temporary name that becomes `path`. Missing folders are made, and a fault of the disk is an `InputError`."""
    from femcore.files import replacing  # late, as femcore brings NumPy

    if not path.name or os.path.isdir(path):
        raise InputError.at("", "is a folder; give the name of a file", path)
    with explaining_disk_faults(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            yield temporary


@contextmanager
def explaining_disk_faults(path: Path, elsewhere: str = "choose another folder") -> Iterator[None]:
    """An `OSError` in the block becomes an `InputError` about `path`. `elsewhere` says how to save in another place."""
    try:
        yield
    except Exception as error:
        fault = next((cause for cause in causes(error) if isinstance(cause, OSError)), None)
        if fault is None or isinstance(error, InputError) or is_lack_of_memory(error):
            raise
        message = f"cannot be written ({disk_fault(fault)}); {disk_cure(fault, path, elsewhere)}"
        raise InputError.at("", message, path) from None


def disk_cure(error: Exception, path: Path, elsewhere: str = "choose another folder") -> str:
    """What to do about the `error` that writing `path` met."""
    number = getattr(error, "errno", None)
    if number in _FULL or "disk is full" in str(error):  # the latter is how SQLite says it
        return f"free some space, or {elsewhere}"
    # Windows says no more than "permission denied" of a file that another program has open.
    if (isinstance(error, PermissionError) or number == errno.EBUSY) and os.path.exists(path):
        return f"close it if it is open in Excel or another program, or {elsewhere}"
    if number == errno.ENAMETOOLONG:
        return "give a shorter name"
    return f"check that its folder is there and can be written to, or {elsewhere}"


def legible(name: str) -> str:
    """A file's name as text that can be stored. One that is not UTF-8 is mostly Shift JIS, from a zip file."""
    try:
        name.encode()
    except UnicodeEncodeError:
        for encoding in ("utf-8", "cp932"):
            try:
                return os.fsencode(name).decode(encoding)
            except UnicodeError:
                continue
        return name.encode(errors="replace").decode()
    return name
