"""`pilefem run` and `pilefem check` as a user meets them."""

import json
import re
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from tests.builders import ROOT

GROUP = ROOT / "validation" / "group-3.toml"


def command(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def edited(folder, old, new):
    text = GROUP.read_text(encoding="utf-8")
    assert old in text
    (folder / "edited.toml").write_text(text.replace(old, new), encoding="utf-8")
    return folder / "edited.toml"


def test_run_prints_a_short_table_and_writes_the_results(tmp_path):
    done = command("run", edited(tmp_path, "Three piles", "[bold]Three piles"), "--out", tmp_path / "new" / "folder")
    assert done.exit_code == 0
    assert "[bold]Three piles" in done.stdout
    assert "sway 50.37 mm" in done.stdout
    assert len(done.stdout.splitlines()) < 20
    assert pilefem.read_results(tmp_path / "new" / "folder" / "edited.h5").case.title.startswith("[bold]")


def test_json_is_the_summary_and_nothing_else(tmp_path):
    done = command("run", GROUP, "--json", "--out", tmp_path)
    assert json.loads(done.stdout) == pilefem.run(pilefem.load(GROUP)).summary()


def test_load_beyond_capacity_exits_with_3_and_keeps_its_steps(tmp_path):
    done = command("run", edited(tmp_path, "H = 3750", "V = 40000, H = 10"), "--json", "--out", tmp_path)
    factor = (3 * 8141.75 - 4328) / 40000
    assert done.exit_code == 3
    assert "edited.toml: analyses.push: no equilibrium" in done.stderr
    assert "push limit" in done.stderr
    kept = pilefem.read_results(tmp_path / "edited.h5").summary()
    assert kept == json.loads(done.stdout)
    assert kept["analyses"]["push"]["status"] == "no-equilibrium"
    assert 0.8 * factor < kept["analyses"]["push"]["curve"]["factor"][-1] <= factor * (1 + 1e-6)


@pytest.mark.parametrize("verb", ["run", "check"])
def test_bad_input_exits_with_2_and_names_file_line_and_key(tmp_path, monkeypatch, verb):
    monkeypatch.chdir(tmp_path)
    done = command(verb, edited(tmp_path, ', lateral = { model = "bilinear", kh = 9252.0, pu = [224.12, 244.88] }', ""))
    assert done.exit_code == 2
    assert "edited.toml:8: ground.layers[2].lateral: missing" in done.stderr
    assert command(verb, "absent.toml").exit_code == 2
    assert not list(tmp_path.glob("*.h5"))


def test_a_folder_that_cannot_be_written_is_refused(tmp_path):
    (tmp_path / "file").touch()
    done = command("run", GROUP, "--out", tmp_path / "file")
    assert (done.exit_code, "--out" in done.stderr) == (2, True)


def python(code, folder):
    return subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=False)


def test_help_check_and_reading_results_load_no_numba(tmp_path):
    pilefem.run(pilefem.load(GROUP)).save(tmp_path / "group.h5")
    code = f"""
import sys, pilefem
from pilefem.cli import app
app(["--help"], standalone_mode=False)
app(["check", {str(ROOT / "validation" / "road-abutment.toml")!r}], standalone_mode=False)
pilefem.read_results("group.h5").summary()
print("numba" in sys.modules)
"""
    lines = python(code, tmp_path).stdout.splitlines()
    assert "valid; 12 piles" in lines[-2]
    assert lines[-1] == "False"


def test_a_user_s_file_that_hides_our_package_is_named(tmp_path):
    (tmp_path / "materials.py").touch()
    assert "materials.py hides pilefem's own package" in python("import pilefem", tmp_path).stderr.splitlines()[-1]


def test_a_unit_slip_is_named_with_its_file_and_line(tmp_path):
    text = (ROOT / "validation" / "chang.toml").read_text(encoding="utf-8")
    (path := tmp_path / "slip.toml").write_text(re.sub(r"\bE = [\d.e]+", "E = 25000", text), encoding="utf-8")
    line = next(number for number, row in enumerate(text.splitlines(), 1) if re.search(r"\bE = ", row))
    assert re.search(
        rf"warning: .*slip\.toml:{line}: pile_types\..*\.E: ", CliRunner().invoke(app, ["check", str(path)]).stderr
    )
