"""A full disk, a closed pipe, an odd name or a kill loses nothing, and gets the right advice."""

import errno
import os
import shutil
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import pilefem
from femcore import store
from femcore.files import replacing
from pilefem.cli import app
from pilefem.saving import writing
from tests.builders import ROOT

CASE = ROOT / "validation" / "chang.toml"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices, signals or file names")


def command(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def process(*arguments, **streams):
    return subprocess.run([sys.executable, "-m", "pilefem", *map(str, arguments)], check=False, **streams)


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@on_linux
def test_a_full_disk_keeps_the_earlier_results(tmp_path, monkeypatch):
    (tmp_path / "chang.h5").write_text("earlier")
    disk = store.Disk
    monkeypatch.setattr(store, "Disk", lambda *_: disk("/dev/full", "r+"))
    done = command("run", CASE, "--json", "--out", tmp_path)
    assert done.exit_code == 2
    assert "free some space" in done.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_file_that_fails_half_way_is_not_left(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(OSError(errno.ENOSPC, "")))
    done = command("new", "abutment", "--out", tmp_path)
    assert done.exit_code == 2
    assert "free some space" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_full_disk_is_found_behind_a_library_s_own_error(tmp_path):
    hiding = AttributeError("as matplotlib raises when it closes a PDF")
    hiding.__context__ = OSError(errno.ENOSPC, "")
    with pytest.raises(pilefem.InputError, match="free some space"), writing(tmp_path / "a.pdf"):
        raise hiding


def test_a_file_that_excel_holds_is_to_be_closed(tmp_path, monkeypatch):
    (table := tmp_path / "table.csv").write_text("earlier")
    monkeypatch.setattr(type(table), "replace", failing(PermissionError(errno.EACCES, "")))
    with pytest.raises(pilefem.InputError, match="close it if it is open in Excel"), writing(table) as temporary:
        temporary.write_text("later")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


@on_linux
def test_what_a_killed_run_left_is_cleared_but_not_what_a_live_one_writes(tmp_path):
    killed = "import os, pathlib, femcore.files as files\nwith files.replacing(pathlib.Path('a.h5')) as part:"
    subprocess.run([sys.executable, "-c", killed + " part.touch(); os._exit(9)"], cwd=tmp_path, check=False)
    assert len(list(tmp_path.glob(".a.h5.*.part"))) == 1
    (tmp_path / ".download.part").touch()
    with replacing(tmp_path / "live.h5") as live:
        live.touch()
        with replacing(tmp_path / ("杭" * 80)) as other:
            other.touch()
    assert sorted(os.listdir(tmp_path)) == [".download.part", "live.h5", "杭" * 80]


def test_results_are_saved_when_nobody_reads_the_output(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = process("run", CASE, "--out", tmp_path, stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 0
    assert sorted(os.listdir(tmp_path)) == ["chang.h5", "chang.html"]


@on_linux
def test_output_that_a_full_disk_loses_is_a_failure():
    with open("/dev/full", "w") as full:
        done = process("new", stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("The output cannot be written")


@on_linux
def test_a_shift_jis_file_name_is_saved_and_read_as_japanese(tmp_path):
    name = os.fsdecode("橋台".encode("cp932"))
    shutil.copy(CASE, tmp_path / f"{name}.toml")
    assert command("run", tmp_path / f"{name}.toml", "--out", tmp_path).exit_code == 0
    assert pilefem.read_results(tmp_path / f"{name}.h5").case == pilefem.load(CASE)
    assert "橋台.toml" in (tmp_path / f"{name}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("error", [MemoryError(), ImportError("a.so: failed to map segment from shared object")])
def test_too_little_memory_is_said_plainly(tmp_path, monkeypatch, error):
    monkeypatch.setattr("pilefem.job.solve", failing(error))
    done = command("run", CASE, "--out", tmp_path)
    assert done.exit_code == 2
    assert "too little memory" in done.stderr
