"""The tutorial works as written."""

import re
import shlex

from typer.testing import CliRunner

from pilefem.cli import app
from tests.builders import ROOT


def test_tutorial_runs_top_to_bottom(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, text in re.findall(
        r"```(\w+)\n(.*?)```", (ROOT / "docs" / "tutorials/first-job.md").read_text("utf-8"), re.S
    ):
        if language == "toml":
            (tmp_path / "pier.toml").write_text(text, "utf-8")
        elif language == "python":
            exec(text, names)
        else:
            for line in text.splitlines():
                assert CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False).exit_code == 0, line
    assert {path.suffix for path in tmp_path.iterdir()} == {".toml", ".h5", ".html"}
    assert 4500 < 13500 * names["failure"]["factor"] < 13500
