"""What `run` and `verify` leave on disk."""

import tomli_w
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from tests.builders import bilinear, data


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def written(folder, H):
    (folder / "c.toml").write_text(tomli_w.dumps({"format": 1} | data(layers=[bilinear(30, 1e4, 50)], load={"H": H})))
    return folder / "c.toml"


def test_a_failed_run_leaves_an_earlier_solution_alone(tmp_path):
    statuses = [command("run", written(tmp_path, H), "--json", "--out", tmp_path).exit_code for H in (1e6, 2e6, 50)]
    assert statuses == [3, 3, 0]
    assert {path.name for path in tmp_path.iterdir()} == {"c.toml", "c.h5"}
    solved = (tmp_path / "c.h5").read_bytes()
    assert [command("run", written(tmp_path, H), "--json", "--out", tmp_path).exit_code for H in ("x", 1e6)] == [2, 3]
    assert (tmp_path / "c.h5").read_bytes() == solved
    assert pilefem.read_results(tmp_path / "c.failed.h5").summary()["analyses"]["a"]["status"] == "no-equilibrium"


def test_run_writes_the_report_in_the_language_asked_for(tmp_path):
    assert command("run", written(tmp_path, 50), "--out", tmp_path, "--lang", "ja").exit_code == 0
    assert 'lang="ja"' in (tmp_path / "c.html").read_text(encoding="utf-8")


def test_verify_draws_its_overlay(tmp_path):
    (table := tmp_path / "t.csv").write_text("quantity,value\na.piles[0].profile.moment@2,1\n")
    case, plot = written(tmp_path, 50), tmp_path / "figures" / "overlay.png"
    assert command("verify", case, "--plot", plot).exit_code == 2
    assert command("verify", case, "--against", table, "--plot", plot).exit_code == 1
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_a_study_given_as_a_case_is_sent_to_its_command(tmp_path):
    command("new", "study", "--out", tmp_path)
    assert "pilefem study" in command("check", tmp_path / "study.toml").stderr
