"""What a study stores, and how it is got out again."""

import copy
import csv
import io
import runpy

import h5py
import numpy as np
import pytest
import typer
import xarray
from typer.testing import CliRunner

import pilefem
from pilefem import InputError
from pilefem.cli.study import study as command
from pilefem.results.paths import look_up
from pilefem.study import Study, load_study, read_study, run_study
from pilefem.study.workers import solver
from tests import builders

pytestmark = pytest.mark.usefixtures("in_process")

H, ROWS = "loads.push.H", "piles[0].grid.rows"
OUTPUTS = ["a.footing.sway", "a.piles[5].head.moment", "a.piles[*].head.axial", "a.curve.sway", "a.curve.sway@0.5"]


@pytest.fixture
def mixed(case, tmp_path):
    """Solved, invalid, and beyond capacity, with two layouts."""
    study = Study(case, outputs=[*OUTPUTS, "a.status", "a.yield.factor"], vary={ROWS: [2, 3], H: [300, 0, 1e6]})
    return run_study(study, tmp_path / "s.h5")


def cli(*arguments):
    app = typer.Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_outputs_are_those_of_the_case_run_alone(mixed, data):
    data = copy.deepcopy(data)
    data["piles"][0]["x"], data["loads"]["push"]["H"] = [-1.5, 1.5, 4.5], 300
    alone = builders.run(data).summary()["analyses"]
    for path in (*OUTPUTS[:2], OUTPUTS[4]):
        assert mixed[path][3] == look_up(alone, path)
    for name in ("sway", "factor"):
        assert mixed[f"a.curve.{name}"][3].compressed().tolist() == alone["a"]["curve"][name]
    assert mixed["a.piles[*].head.axial"][3].tolist() == [pile["head"]["axial"] for pile in alone["a"]["piles"]]
    assert mixed.case(3) == pilefem.Case.from_dict(data)


def test_a_failed_case_has_a_status_a_reason_and_no_final_state(mixed):
    assert mixed["status"].tolist() == [0, 2, 3] * 2
    assert [bool(reason) for reason in mixed["reason"]] == [False, True, True] * 2
    assert "nothing is pushed" in mixed["reason"][1]
    assert mixed["a.status"].tolist() == ["solved", None, "no-equilibrium"] * 2
    assert mixed["a.footing.sway"].mask.tolist() == [False, True, True] * 2
    assert mixed["a.piles[*].head.axial"].count(axis=1).tolist() == [4, 0, 0, 6, 0, 0]
    assert 0 < mixed["a.curve.factor"][2].max() < 1


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
@pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")
def test_xarray_masks_what_is_missing_and_the_file_holds_no_nan(mixed, engine):
    pytest.importorskip({"netcdf4": "netCDF4"}.get(engine, engine))
    with xarray.open_datatree(mixed.path, engine=engine) as tree:
        assert tree["outputs/a.curve.sway"].dims == tree["outputs/a.curve.factor"].dims == ("case", "a.curve_point")
        assert tree["outputs/a.piles[5].head.moment"].notnull().values.tolist() == [False] * 3 + [True, False, False]
        assert (tree[f"inputs/{H}"].units, tree["outputs/a.footing.sway"].units) == ("kN", "m")
        assert tree["status"].values.tolist() == mixed["status"].tolist()
        assert tree["reason"].values.tolist() == mixed["reason"].tolist()
    with xarray.open_dataset(mixed.path, group="outputs", engine=engine) as outputs:
        assert outputs["a.footing.sway"].count() == 2
    with h5py.File(mixed.path) as file:
        assert file.attrs["format"] == 1
        assert all(np.isfinite(one[()]).all() for one in file["outputs"].values() if one.dtype != object)


def test_csv_holds_every_value_exactly(mixed, tmp_path):
    mixed.save_csv(tmp_path / "s.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "s.csv").read_text())))
    assert [(row["case"], row["status"], row[ROWS]) for row in rows[2:4]] == [("2", "3", "2"), ("3", "0", "3")]
    assert float(rows[3]["a.piles[5].head.axial"]) == mixed["a.piles[*].head.axial"][3, 5]
    assert float(rows[0]["a.curve.sway[2]"]) == mixed["a.curve.sway"][0, 2]
    assert rows[1]["a.footing.sway"] == ""


def test_plots_have_a_panel_for_each_input(mixed):
    panels = [axes for axes in mixed.plot("a.footing.sway").axes if axes.get_xlabel()]
    assert [axes.get_xlabel() for axes in panels] == [ROWS, f"{H} (kN)"]
    drawn = np.ma.masked_invalid(panels[0].collections[0].get_offsets())
    assert drawn[:, 1].compressed().tolist() == mixed["a.footing.sway"].compressed().tolist()
    assert mixed.plot("a.curve.sway").axes[0].get_xlabel() == "a.curve.factor"
    assert "5 have no value" in mixed.plot("a.piles[5].head.moment").get_suptitle()


def test_inputs_of_every_kind_come_back_from_the_file_alone(data, tmp_path):
    data["loads"] = {"地震 1/2.a": {"H": 100}}
    data["analyses"]["a"]["push"] = "地震 1/2.a"
    vary = {
        'loads."地震 1/2.a".H': [50.5],
        "pile_types.P.head": ["pinned", {"model": "linear", "stiffness": 1e5}],
        "pile_types.P.axial.pull_limit": [None, 900],
        "pile_types.P.tip": ["fixed"],
        "analyses.a.p_delta": [True],
    }
    study = Study(pilefem.Case.from_dict(data), outputs=["a.footing"], vary=vary)
    results = run_study(study, tmp_path / "s.h5")
    assert (results.inputs, results.outputs[0]) == (tuple(vary), "a.footing.sway")
    for number in range(4):
        results.save_case(number, tmp_path / "one.toml")
        assert results.case(number) == study.case(number) == pilefem.load(tmp_path / "one.toml")


def test_an_exception_in_one_case_stops_no_other(case, tmp_path, monkeypatch):
    solve = solver.solve
    monkeypatch.setattr(solver, "solve", lambda case, *rest: 1 / (case.loads["push"].H - 2) and solve(case, *rest))
    results = run_study(Study(case, outputs=OUTPUTS[:1], vary={H: [1, 2, 3]}), tmp_path / "s.h5")
    assert results["status"].tolist() == [0, 1, 0]
    assert results["reason"][1].startswith("ZeroDivisionError")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"outputs": ["a.footing.sway", "a.footing.swya"]}, r's.toml:\d+: outputs\[1\]: .*did you mean "sway"'),
        ({"outputs": ["a.piles[4].head.axial"]}, "has 4 entries"),
        ({"outputs": ["a.piles[*].head.axail"]}, 'did you mean "axial"'),
        ({"outputs": ["a.curve.sway@2"]}, "from 0 to 1"),
        ({"vary": {"pile_types.P.head.model": ["linear"], "pile_types.P.head.stifness": [1, 2]}}, '"stiffness"'),
    ],
)
def test_a_slip_is_found_before_the_work_starts(study_file, tmp_path, in_process, keys, words):
    with pytest.raises(InputError, match=words):
        run_study(load_study(study_file(**keys)), tmp_path / "out" / "s.h5")
    assert not in_process
    assert not list((tmp_path / "out").iterdir())


def test_an_output_that_never_applies_is_masked_and_reported(case, tmp_path, caplog):
    results = run_study(Study(case, outputs=["a.yield.factor"], vary={H: [1, 2]}), tmp_path / "s.h5")
    assert results["a.yield.factor"].mask.all()
    assert "No case has a value for a.yield.factor" in caplog.text


def test_the_command(study_file, tmp_path, in_process):
    path, out = study_file(vary={H: [100, 0]}), tmp_path / "out"
    first = cli(path, "--out", out, "--csv")
    assert first.exit_code == 0
    assert "2 cases: 1 solved, 1 invalid\nFirst invalid, case 1: " in first.stdout
    assert "2 of 2 cases" in first.stderr
    assert "already solved" in cli(path, "--out", out).stderr
    assert cli(out / "s.h5", "--out", out, "--plots").exit_code == cli(path, "--out", out, "--case", 0).exit_code == 0
    assert sorted(in_process) == [0, 1]
    assert sorted(one.name for one in out.iterdir()) == ["s-case-0.toml", "s-plots", "s.csv", "s.h5"]
    assert next((out / "s-plots").iterdir()).read_bytes().startswith(b"\x89PNG")
    assert pilefem.load(out / "s-case-0.toml").loads["push"].H == 100


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--workers", 0], "workers"),
        (["--workers", 1, "--scheduler", "unused"], "local workers only"),
        (["--case", 2], "from 0 to 1"),
        (["--case", 0, "--csv"], "separately"),
        (["--plugin", "absent.py"], "absent.py"),
    ],
)
def test_bad_options(study_file, tmp_path, options, words):
    result = cli(study_file(), "--out", tmp_path, *options)
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_foreign_and_damaged_files_are_refused(mixed, case, tmp_path):
    pilefem.run(case).save(tmp_path / "run.h5")
    (tmp_path / "cut.h5").write_bytes(mixed.path.read_bytes()[:3000])
    with h5py.File(mixed.path, "r+") as file:
        file.attrs["format"] = 2
    for name, words in {"run": "holds no study", "cut": "damaged", "s": "upgrade", "absent": "no such file"}.items():
        with pytest.raises(InputError, match=words):
            read_study(tmp_path / f"{name}.h5")


def test_the_example_finds_the_smallest_group(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = runpy.run_path(str(builders.ROOT / "examples" / "smallest-group" / "choose.py"))
    chosen = pilefem.load("smallest-group.toml")
    assert all(check["ok"] for check in pilefem.run(chosen).summary()["analyses"]["level2"]["checks"].values())
    results = found["results"]
    smaller = np.flatnonzero(results[ROWS] * results["piles[0].grid.columns"] < len(chosen.placed))
    assert len(smaller)
    assert not results["verdict.ok"][smaller].filled(False).any()
    assert len(load_study(builders.ROOT / "examples" / "study-uncertain-ground.toml")) == 256


def test_more_columns_than_one_attribute_of_hdf5_can_list(case, tmp_path, monkeypatch):
    wide = {f"c{number}": float(number) for number in range(4200)}
    monkeypatch.setattr(pilefem.Results, "_roots_for", lambda results, paths: {"a": {"wide": wide}})
    results = run_study(Study(case, outputs="a.wide", vary={H: [1, 2]}), tmp_path / "s.h5")
    assert (len(results.outputs), results["a.wide.c4199"].tolist()) == (4200, [4199, 4199])
    with h5py.File(results.path) as file:
        assert h5py.h5ds.is_attached(file["outputs/a.wide.c4199"].id, file["case"].id, 0)


def test_a_whole_design_analysis_is_an_output(tmp_path):
    case = pilefem.load(builders.ROOT / "examples" / "abutment.toml").replace({"design.directions": ["+x"]})
    results = run_study(
        Study(case, outputs=["type1+x_liquefied", "envelope"], vary={"title": ["a"]}), tmp_path / "s.h5"
    )
    alone = pilefem.run(case)
    for name in ("type1+x_liquefied.liquefaction.PL", "envelope.level1.extremes.moment.value"):
        assert results[name].tolist() == [alone[name]]


def test_no_heading_or_cell_of_the_csv_is_a_formula(case, tmp_path):
    renamed = case.replace({"analyses": {"+x": case.analyses["a"]}})
    study = Study(renamed, outputs="+x.footing.sway", vary={"title": ["=1+1"], H: [-10]})
    run_study(study, tmp_path / "s.h5").save_csv(tmp_path / "s.csv")
    (row,) = csv.DictReader(io.StringIO((tmp_path / "s.csv").read_text()))
    assert (row["title"], row[H], float(row["'+x.footing.sway"]) < 0) == ("'=1+1", "-10", True)
