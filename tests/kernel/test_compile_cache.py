"""The cache of compiled kernels is reused whenever it may be, and can never spoil a run."""

import logging
import os
import sys
from collections import namedtuple
from types import ModuleType

import numba
import numpy as np
import pytest

from femcore.kernels import cache
from femcore.kernels.compiler import entry, inner
from femcore.kernels.fingerprint import fingerprint

CALLEE = "SCALE = 2.0\n@inner\ndef scaled(x): return SCALE * x"
CALLER = "@entry\ndef kernel(x): return callee.scaled(x) + 1"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    yield tmp_path / "pilefem"
    monkeypatch.undo()
    numba.config.reload_config()


@pytest.fixture
def imported(monkeypatch):
    """Gives the kernel as a new process would import it from files in the folder `place`."""

    def module(name, source, place, **names):
        made = ModuleType(name)
        vars(made).update(entry=entry, inner=inner, np=np, **names)
        monkeypatch.setitem(sys.modules, name, made)
        exec(compile(source, f"{place}/{name}.py", "exec"), vars(made))
        return made

    def kernel(callee=CALLEE, place="here"):
        return module("caller", CALLER, place, callee=module("callee", callee, place)).kernel

    return kernel


def was_compiled(kernel, gives=7.0):
    assert kernel(3.0) == pytest.approx(gives)
    return bool(kernel.stats.cache_misses)


def test_the_same_code_elsewhere_is_not_compiled_again(folder, imported, caplog):
    caplog.set_level(logging.INFO, "femcore.compiling")
    assert was_compiled(imported())
    assert not was_compiled(imported("# A remark.\n" + CALLEE, place="there"))
    assert len(list(folder.iterdir())) == 1
    assert caplog.text.count("done once") == 1


@pytest.mark.parametrize(("old", "new", "gives"), [("2.0", "3.0", 10.0), ("* x", "- x", 0.0)])
def test_an_edit_in_another_file_is_seen(folder, imported, old, new, gives):
    assert was_compiled(imported())
    assert was_compiled(imported(CALLEE.replace(old, new)), gives)


def test_options_arrays_and_the_order_of_fields_count(imported):
    def of(callee, *settings):
        return fingerprint(imported(callee).py_func, *settings)

    table = CALLEE.replace("2.0", "np.arange(5000.0)")
    assert of(table) == of(table)
    assert of(table) != of(table + "\nSCALE[2500] = 0")
    assert of(CALLEE) != of(CALLEE.replace("@inner", "@(lambda f: inner(f, fastmath=True))"))
    pairs = [numba.typeof(namedtuple("Pair", fields)(1.0, 2.0)) for fields in ("a b", "b a")]
    assert of(CALLEE, pairs[0]) != of(CALLEE, pairs[1])


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda good: good[:-99], lambda good: good[:999] + b"?" + good[1000:]]
)
def test_a_damaged_file_is_compiled_again_and_mended(folder, imported, damage):
    assert was_compiled(imported())
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert was_compiled(imported())
    assert not was_compiled(imported())


def test_with_nowhere_to_cache_it_runs_and_promises_nothing(folder, imported, caplog):
    caplog.set_level(logging.INFO, "femcore.compiling")
    folder.write_text("a file in the folder's place")
    assert was_compiled(imported())
    assert "NUMBA_CACHE_DIR" in caplog.text
    assert "once" not in caplog.text


def test_only_kernels_long_unused_are_cleared_away(folder, imported):
    assert was_compiled(imported())
    (used,) = folder.iterdir()
    for name in (used.name, "unused.kernel", "notes.txt"):
        (folder / name).touch()
        os.utime(folder / name, (0, 0))
    assert not was_compiled(imported())
    cache._clear_unused.cache_clear()
    assert was_compiled(imported(CALLEE.replace("2.0", "3.0")), 10.0)
    assert used.exists()
    assert (folder / "notes.txt").exists()
    assert not (folder / "unused.kernel").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="each system has its own place")
def test_by_default_it_is_in_the_users_cache_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache.cache_folder() == tmp_path / "pilefem"
