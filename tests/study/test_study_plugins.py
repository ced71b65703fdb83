"""Plug-ins, and the files that travel with a study."""

import shutil
import sys
from pathlib import Path

import pytest

import pilefem
from pilefem import InputError, plugins
from pilefem.plugins import load_plugins
from pilefem.study import Study
from pilefem.study.running import definition_of, job_of
from pilefem.study.workers.solver import Solver
from tests.builders import ROOT


def test_a_file_runs_once_and_again_when_it_changes(tmp_path, capsys):
    for text in ("a", "a", "b", "a"):
        (tmp_path / "mine.py").write_text(f"print({text!r})")
        load_plugins([tmp_path / "mine.py"])
    assert capsys.readouterr().out.split() == ["a", "b", "a"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "mine.py: the plug-in cannot be read"),
        ("x = 1\n1 / 0", "mine.py:2: the plug-in failed with ZeroDivisionError"),
        ("\n\ndef (", "mine.py:3: the plug-in failed with SyntaxError"),
        ("raise SystemExit", "mine.py:1: the plug-in failed with SystemExit"),
    ],
)
def test_a_missing_or_failing_file_is_bad_input(tmp_path, text, words):
    if text:
        (tmp_path / "mine.py").write_text(text)
    with pytest.raises(InputError, match=words):
        load_plugins([tmp_path / "mine.py"])


def test_an_installed_plug_in_is_loaded_on_demand_and_must_match_on_workers(tmp_path, monkeypatch, capsys, case):
    (info := tmp_path / "site_laws-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: site-laws\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[pilefem.plugins]\nsite = site_laws\n")
    (tmp_path / "site_laws.py").write_text("raise ValueError('broken')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(plugins, "_installed", set())
    job = job_of(Study(case, outputs=["a.factor"], vary={"loads.push.H": [1]}))
    with pytest.raises(InputError, match="installed plug-in site failed with ValueError"):
        load_plugins()
    (tmp_path / "site_laws.py").write_text("print('loaded')")
    load_plugins()
    del sys.modules["site_laws"]
    load_plugins()
    assert capsys.readouterr().out == "loaded\n"
    with pytest.raises(InputError, match="a worker differs from this machine in site"):
        Solver(job, tmp_path)


def test_files_that_variants_name_travel_with_the_job_and_are_in_its_definition(case, tmp_path, monkeypatch):
    def study():
        return Study(case, outputs=["a.factor"], vary={"ground.layers": [{"file": "logs/one.csv"}]})

    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"one\.csv: cannot be read"):
        study()
    (tmp_path / "logs").mkdir()
    (record := tmp_path / "logs" / "one.csv").write_text("first")
    first = study()
    record.write_text("second")
    second = study()
    record.unlink()
    assert definition_of(first).fingerprint != definition_of(second).fingerprint
    variation = Solver(job_of(first), tmp_path / "worker").variation
    copy = Path(variation.data(list(first.inputs(0).values()))["ground"]["layers"]["file"])
    assert (copy.name, copy.read_text(), copy.is_relative_to(tmp_path / "worker")) == ("one.csv", "first", True)


def test_the_record_of_a_time_history_travels_with_the_job(tmp_path):
    for name in ("shaken-pier.toml", "synthetic-motion.csv"):
        shutil.copy(ROOT / "validation" / name, tmp_path)
    case, output = pilefem.load(tmp_path / "shaken-pier.toml"), "shake.peak.top_sway"
    expected = pilefem.run(case).summary()["analyses"]["shake"]["peak"]["top_sway"]
    job = job_of(Study(case, outputs=[output], vary={"pier.height": [7.0]}))
    (tmp_path / "synthetic-motion.csv").unlink()
    variant = Solver(job, tmp_path / "worker").variation.case([7.0])
    assert pilefem.run(variant).summary()["analyses"]["shake"]["peak"]["top_sway"] == expected
