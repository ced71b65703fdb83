import json

import pytest
from typer.testing import CliRunner

from pilefem.cli import app


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs a command in an empty folder. A case is saved as case.toml, and the text `table` is given as --against."""
    monkeypatch.chdir(tmp_path)

    def invoke(name, case, *arguments, table=None):
        case.save("case.toml")
        if table is not None:
            (tmp_path / "table.csv").write_text(table, encoding="utf-8")
            arguments += ("--against", "table.csv")
        done = CliRunner().invoke(app, [name, "case.toml", *arguments], catch_exceptions=False)
        done.data = json.loads(done.stdout) if "--json" in arguments and done.stdout else None
        return done

    return invoke
