"""Compiled kernels on disk: one file for each, named by its fingerprint, in a folder outside the package.

This stands in for Numba's cache in our kernels only. Whatever is wrong with the folder or a file costs a compile,
never the run. It leans on Numba's internals, which is why setup.cfg bounds Numba's version.
"""

import hashlib
import logging
import pickle
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from femcore.files import replacing
from femcore.kernels.fingerprint import fingerprint

# What a user who waits would like to know. The command line prints it.
notices = logging.getLogger("femcore.compiling")

_KEPT_UNUSED = 30 * 24 * 3600  # s
_CHECKSUM_SIZE = hashlib.sha256().digest_size


def cache_folder() -> Path:
    """`pilefem` in NUMBA_CACHE_DIR if that is set, or else in the user's cache folder."""
    if numba.config.CACHE_DIR:
        return Path(numba.config.CACHE_DIR, "pilefem").absolute()
    with suppress(RuntimeError):
        folder = platformdirs.user_cache_path("pilefem", appauthor=False)
        if folder.is_absolute():
            return folder
    raise OSError("this user has no home folder")


class KernelCache(NullCache):
    """Numba calls `load_overload` before it compiles `function` for some argument types, and `save_overload` after."""

    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        self.function = function
        self.options = options

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        # Unpickling can raise anything.
        with suppress(Exception):
            path = self._path(signature, context)
            compiled = CompileResult._rebuild(context, *pickle.loads(_read(path)))
            with suppress(OSError):
                path.touch()  # in use, so not to be cleared away
            return compiled
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        try:
            path = self._path(signature, compiled.target_context)
            _clear_unused(path.parent)
            _write(path, serialize.dumps(compiled._reduce()))
        except OSError as error:
            _announce_not_kept(error)

    def _path(self, signature: Any, context: Any) -> Path:
        arguments = tuple(getattr(signature, "args", signature))
        processor = context.codegen().magic_tuple()
        return cache_folder() / f"{fingerprint(self.function, self.options, arguments, processor)}.kernel"


def _checksum(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


def _read(path: Path) -> bytes:
    """Damaged machine code would crash, or give wrong numbers, so it is checked before it is loaded."""
    stored = path.read_bytes()
    content = stored[_CHECKSUM_SIZE:]
    if stored[:_CHECKSUM_SIZE] != _checksum(path, content):
        raise ValueError(f"{path} is damaged")
    return content


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as temporary:
        temporary.write_bytes(_checksum(path, content) + content)


@cache
def _clear_unused(folder: Path) -> None:
    for path in folder.glob("*.kernel"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _KEPT_UNUSED:
                path.unlink()


def _announce_compiling() -> None:
    """Promise that it is done once only if the folder takes a file as large as a large kernel."""
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=cache_folder()) as trial:
            trial.write(bytes(1_000_000))
    except OSError as error:
        _announce_not_kept(error)
    else:
        notices.info("Compiling the parts of the solver that this needs. This is done once; later runs reuse them.")


def _announce_not_kept(error: OSError) -> None:
    where = ""
    with suppress(OSError):
        where = f" in {cache_folder()}"
    notices.info(
        f"Compiling the solver, as on every run: it cannot be kept{where} ({error.strerror or error}). "
        "Set NUMBA_CACHE_DIR to a folder that you can write to."
    )
