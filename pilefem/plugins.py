"""Users' own Python code: files named on the command line, and installed packages.

A plug-in does its work on import, by registering laws under names that a case can then use. A case or study file
never names a plug-in, so opening one runs no code.
"""

import hashlib
import os
import sys
import traceback
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from pilefem.errors import InputError, Problem

__all__ = ["load_plugins"]

GROUP = "pilefem.plugins"

_loaded: dict[Path, bytes] = {}
_installed: set[str] = set()


def load_plugins(files: Iterable[str | os.PathLike[str]] = ()) -> None:
    """Import the installed entry points of the group `pilefem.plugins`, and then each of `files` in order.

    A file is run again only if it has changed. Raises `InputError` for one that is missing or raises an exception.

    Args:
        files: Python files.
    """
    _load_installed()
    for path, content in read_plugins(files).items():
        if _loaded.get(path.resolve()) != content:
            _loaded.pop(path.resolve(), None)
            _run(path, content)
            _loaded[path.resolve()] = content


def read_plugins(files: Iterable[str | os.PathLike[str]]) -> dict[Path, bytes]:
    contents = {}
    for path in map(Path, [files] if isinstance(files, str | os.PathLike) else files):
        try:
            contents[path] = path.read_bytes()
        except OSError as error:
            message = f"the plug-in cannot be read ({error.strerror}); name a Python file that you may open"
            raise InputError.at("", message, path) from None
    return contents


def installed_plugins() -> dict[str, str]:
    """A digest of each installed plug-in's version and source, found without importing it."""
    from importlib.metadata import entry_points

    found = {}
    for point in entry_points(group=GROUP):
        digest = hashlib.sha256(point.dist.version.encode() if point.dist else b"")
        # An editable install changes without a new version.
        if spec := find_spec(point.module.partition(".")[0]):
            sources = [path for folder in spec.submodule_search_locations or () for path in Path(folder).rglob("*.py")]
            for path in sorted(sources or map(Path, filter(None, [spec.origin]))):
                digest.update(path.read_bytes() if path.is_file() else b"")
        found[f"{point.name} = {point.value}"] = digest.hexdigest()
    return dict(sorted(found.items()))


def _load_installed() -> None:
    from importlib.metadata import entry_points

    for point in entry_points(group=GROUP):
        if point.value not in _installed:
            # Marked first, as the plug-in may itself do something that asks for plug-ins.
            _installed.add(point.value)
            try:
                point.load()
            except (Exception, SystemExit) as error:
                _installed.remove(point.value)
                message = f"the installed plug-in {point.name} failed with {_told(error)}; mend or uninstall it"
                raise InputError.at("", message) from error


def _run(path: Path, content: bytes) -> None:
    # Compiled here and not by `import`, whose cached bytecode can miss an edit made within the same second.
    module = ModuleType(f"pilefem_plugin_{hashlib.sha256(content).hexdigest()[:12]}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    try:
        exec(compile(content, module.__file__, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[module.__name__]
        lines = [one.lineno for one in traceback.extract_tb(error.__traceback__) if one.filename == module.__file__]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        raise InputError([Problem("", f"the plug-in failed with {_told(error)}; mend it", line)], path) from error


def _told(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
