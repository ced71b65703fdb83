"""Every example runs. The studies among them are run by tests/study."""

import runpy
import sys

import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from tests.builders import ROOT

CASES = sorted(path for path in (ROOT / "examples").glob("*.toml") if not path.name.startswith("study-"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_an_example_runs_to_its_verdicts_and_a_report(path, tmp_path):
    done = CliRunner().invoke(app, ["run", str(path), "--out", str(tmp_path)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    analyses = pilefem.read_results(tmp_path / f"{path.stem}.h5").summary()["analyses"]
    assert any(analysis.get("checks") for analysis in analyses.values())
    assert "<svg" in (tmp_path / f"{path.stem}.html").read_text(encoding="utf-8")


def test_the_readme_figure_is_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["draw_abutment.py", str(tmp_path / "figure.png")])
    assert len(runpy.run_path(str(ROOT / "examples" / "draw_abutment.py"))["figure"].axes) >= 4
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")
