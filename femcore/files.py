"""Writing a file whole or not at all."""

import os
import platform
import re
import secrets
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# A temporary file is `.NAME.RANDOM.MACHINE-PROCESS.part`. Version 0.1.0 did not name the machine and the process.
_TEMPORARY = re.compile(r"\..+\.[0-9a-f]{8}(\.(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9}))?\.part")
_MACHINE = f"{zlib.crc32(os.fsencode(platform.node())):08x}"
_MINUTE = 60  # s
_DAY = 24 * 3600  # s


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name that becomes `path` once the block ends well. A kill, or a reader, never meets half a file.

    The temporary files that killed runs left in the same folder are deleted first.
    """
    _clear_abandoned(path.parent)
    temporary = path.with_name(f".{path.name[:50]}.{secrets.token_hex(4)}.{_MACHINE}-{os.getpid()}.part")
    try:
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _clear_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for name in os.listdir(folder):
            if found := _TEMPORARY.fullmatch(name):
                with suppress(OSError):
                    if _is_abandoned(folder / name, found["machine"], found["process"]):
                        (folder / name).unlink()


def _is_abandoned(temporary: Path, machine: str | None, process: str | None) -> bool:
    """Another run may be writing in the same folder, even from another machine."""
    idle = time.time() - temporary.stat().st_mtime
    if process is None or idle > _DAY:
        return True
    if machine != _MACHINE:
        return False
    if os.name == "nt":  # it has no harmless signal, but it refuses to delete a file that is open
        return idle > _MINUTE
    try:
        os.kill(int(process), 0)  # signal 0 only asks whether the process is there
    except ProcessLookupError:
        return True
    return False
