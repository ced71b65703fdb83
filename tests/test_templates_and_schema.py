"""Every template runs, and the schema takes every case that the reader does."""

import json
import tomllib

import jsonschema
import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from pilefem.cli.new import templates
from pilefem.study import load_study
from tests.builders import ROOT, data

FILES = [path for folder in ("validation", "examples", "pilefem/templates") for path in (ROOT / folder).rglob("*.toml")]


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize("name", templates())
def test_a_template_runs_as_written_with_no_warning(name, tmp_path):
    written = command("new", name, "--out", tmp_path)
    path = tmp_path / f"{name}.toml"
    if "pilefem study" in written.stdout:
        study = load_study(path)
        case = study.case(len(study) - 1)
    else:
        case = pilefem.load(path)
    summary = pilefem.run(case).summary()
    assert summary["warnings"] == []
    for analysis in summary["analyses"].values():
        assert analysis["warnings"] == []
        assert all(check["ok"] for check in analysis.get("checks", {}).values())


def test_new_lists_suggests_and_keeps_edited_files(tmp_path):
    assert all(name in command("new").stdout for name in templates())
    assert 'did you mean "group"' in command("new", "grup").stderr
    (tmp_path / "group.toml").write_text("mine")
    assert command("new", "study", "--out", tmp_path).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert command("new", "study", "--out", tmp_path, "--overwrite").exit_code == 0
    assert pilefem.load(tmp_path / "group.toml").placed


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(command("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_the_schema_takes_every_shipped_case(validator):
    cases = {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in FILES}
    faults = {name: [error.message for error in validator.iter_errors(one)] for name, one in cases.items()}
    assert {name for name in cases if faults[name]} == {name for name, one in cases.items() if "outputs" in one}


@pytest.mark.parametrize(
    ("layer", "valid"),
    [
        ({"thickness": "250 cm", "lateral": {"model": "mine", "a": [1, 2]}}, True),
        ({"thickness": "deep"}, False),
        ({"thicknes": 1}, False),
        ({"thickness": 1, "soil": "peat"}, False),
        ({"thickness": 1, "lateral": {"model": "matlock", "eps50": 0.01}}, False),
    ],
)
def test_the_schema_marks_slips(validator, layer, valid):
    assert validator.is_valid({"format": 1} | data(layers=[layer])) == valid


def test_the_schema_gives_units_and_meanings(validator):
    about = validator.schema["definitions"]["ApiSand"]["properties"]["k"]["description"]
    assert "kN/m3" in about
    assert "times depth" in about
