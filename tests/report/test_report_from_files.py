"""A report prints what the results file holds, and files of version 0.1.0 keep their reports."""

from importlib.resources import files

import h5py
import pytest

import pilefem
from pilefem import report
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficient


@pytest.fixture(scope="module")
def designed(folder):
    results = pilefem.run(pilefem.load(files("pilefem.templates") / "pier-design.toml"))
    results.save(folder / "designed.h5")
    return results


def test_a_coefficient_keeps_the_value_that_it_had_in_the_run(designed, folder, tmp_path, monkeypatch):
    name = designed.summary()["analyses"]["type2+x"]["unconfirmed"][0]
    then = road.COEFFICIENTS[name].value
    monkeypatch.setitem(road.COEFFICIENTS, name, Coefficient(987.0, "changed since", confirmed=False))
    report.write_tables(pilefem.read_results(folder / "designed.h5"), tmp_path / "a.csv")
    table = (tmp_path / "a.unconfirmed.csv").read_text(encoding="utf-8-sig")
    assert f"{name},{then}" in table
    assert "changed since" not in table


def test_a_file_with_no_inputs_recovers_them(designed, tmp_path):
    designed.save(tmp_path / "old.h5")
    names = ("normal", "level1+x", "type1+x", "type2+x")
    with h5py.File(tmp_path / "old.h5", "r+") as file:
        for name in names:
            del file["analyses"][name]["input"]
    old = pilefem.read_results(tmp_path / "old.h5")
    for name in names:
        recovered, true = old._input(name), designed._input(name)
        assert recovered.analysis.model_copy(update={"check": true.analysis.check}) == true.analysis
        assert [load.H for load in recovered.loads.values()] == [load.H for load in true.loads.values()]
        assert [one.name for one in recovered.unconfirmed] == [one.name for one in true.unconfirmed]
