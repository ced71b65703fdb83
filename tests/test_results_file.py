"""The HDF5 file, and the Python entry points."""

import pickle
import shutil

import h5py
import numpy as np
import pytest
import xarray

import pilefem
from femcore.store import Variable, write_variables, writing_hdf5
from pilefem.results.file import as_json
from tests.builders import ROOT, data, reference, run
from tests.rounding import close_to


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    plain = reference("road-abutment", element=None, element_length=1.0)
    plain["analyses"] = {"地震 時": plain["analyses"]["converged"]}
    results, path = run(plain), tmp_path_factory.mktemp("results") / "abutment.h5"
    results.save(path)
    return results, path


def test_file_gives_back_everything(saved, tmp_path):
    results, path = saved
    read = pilefem.read_results(path)
    read.save(tmp_path / "again.h5")
    for other in (read, pilefem.read_results(tmp_path / "again.h5"), pickle.loads(pickle.dumps(results))):
        assert other.summary() == results.summary()
        assert other.case == results.case
        np.testing.assert_equal(other.arrays("地震 時"), results.arrays("地震 時"))
    assert read.footing_stiffness("地震 時", 40) == pytest.approx(results.footing_stiffness("地震 時", 40))


def test_file_opens_in_xarray_with_units_and_every_step(saved):
    results, path = saved
    summary = results.summary()["analyses"]["地震 時"]
    with xarray.open_datatree(path, engine="h5netcdf") as tree:
        assert tree.attrs["format"] == 1
        steps = tree["analyses/地震 時"].to_dataset().load()
    for name, variable in steps.data_vars.items():
        assert variable.dtype.kind in "OUT" or (np.isfinite(variable).all() and variable.attrs["units"]), name
    pushing = steps.isel(step=steps["load"] == "quake")
    assert pushing.footing_sway.values == pytest.approx(summary["curve"]["sway"][1:])
    assert pushing.head_shear.sum("pile").values == pytest.approx(1832.32 + 13747.428 * pushing.factor.values, rel=1e-5)
    last = steps.moment.isel(step=-1, station=steps.station_pile == 8)
    assert last.values == pytest.approx(summary["piles"][8]["profile"]["moment"], abs=1e-3)
    assert list(steps.check_name.values) == list(summary["checks"])
    assert "kHE" in steps.working_name.values


def test_failed_write_leaves_the_earlier_file_and_no_litter(saved, tmp_path, monkeypatch):
    results, path = saved
    shutil.copy(path, tmp_path / "kept.h5")

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pilefem.results.file.write_variables", full_disk)
    with pytest.raises(OSError, match="No space"):
        results.save(tmp_path / "kept.h5")
    assert [one.name for one in tmp_path.iterdir()] == ["kept.h5"]
    assert (tmp_path / "kept.h5").read_bytes() == path.read_bytes()


def test_saving_does_not_disturb_a_reader(saved, tmp_path):
    shutil.copy(saved[1], tmp_path / "open.h5")
    with h5py.File(tmp_path / "open.h5") as reader:
        run(data()).save(tmp_path / "open.h5")
        assert list(reader["analyses"]) == ["地震 時"]
    assert list(pilefem.read_results(tmp_path / "open.h5").summary()["analyses"]) == ["a"]


def test_wrong_files_are_refused_by_name(saved, tmp_path):
    content = saved[1].read_bytes()
    (tmp_path / "cut.h5").write_bytes(content[: len(content) // 2])
    (tmp_path / "newer.h5").write_bytes(content)
    with h5py.File(tmp_path / "newer.h5", "r+") as file:
        file.attrs["format"] = 99
    h5py.File(tmp_path / "foreign.h5", "w").close()
    words = {"cut": "damaged", "newer": "upgrade", "foreign": "not of pilefem", "missing": "no such file"}
    for name, word in words.items():
        with pytest.raises(pilefem.InputError, match=f"{name}.h5: .*{word}"):
            pilefem.read_results(tmp_path / f"{name}.h5")


def test_run_writes_and_prints_nothing_and_summaries_are_separate(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    results = pilefem.run(pilefem.load(ROOT / "validation" / "group-3.toml"))
    first = results.summary()
    results.summary()["analyses"]["push"]["piles"][0]["profile"]["moment"].clear()
    results.arrays("push")
    assert results.summary() == first
    assert (capfd.readouterr(), list(tmp_path.iterdir())) == (("", ""), [])


@pytest.mark.parametrize("name", ["group-3", "battered-3d", "moving-ground", "pier-hinge"])
def test_the_brief_summary_of_studies_is_part_of_the_whole_one(name):
    results = run(reference(name))
    for analysis in results.summary()["analyses"]:
        paths = [f"{analysis}.{path}" for path in ("footing.sway", "curve", "piles[*].head")]
        brief = results._roots_for(paths)[analysis]
        whole = results.summary()["analyses"][analysis]
        assert "events" not in brief
        assert brief["footing"] == close_to(whole["footing"])
        assert brief.get("curve") == close_to(whole.get("curve"))
        assert [pile["head"] for pile in brief["piles"]] == close_to([pile["head"] for pile in whole["piles"]])
        assert [list(pile["head"]) for pile in brief["piles"]] == [list(pile["head"]) for pile in whole["piles"]]
        for force, value in whole["piles"][-1]["head"].items():
            alone = results._roots_for([f"{analysis}.piles[0].head.{force}"])[analysis]
            assert alone["piles"][-1]["head"][force] == close_to(value)
        assert "events" in results._roots_for([f"{analysis}.piles[0].peak_moment"])[analysis]


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_large_arrays_are_compressed_and_lose_nothing(tmp_path, engine):
    if engine == "netcdf4":
        pytest.importorskip("netCDF4")
    # Its rows fill three chunks, the last only in part.
    values = np.tile(np.random.default_rng(0).normal(size=(1001, 70)).astype(np.float32), 10)
    variables = {"moment": Variable(("step", "station"), values, "kN m")}
    variables["none"] = Variable(("step", "station"), np.zeros_like(values))
    with writing_hdf5(tmp_path / "large.h5") as (file, _):
        write_variables(file, variables)
    assert (tmp_path / "large.h5").stat().st_size < values.nbytes / 5
    with xarray.open_dataset(tmp_path / "large.h5", engine=engine) as read:
        np.testing.assert_array_equal(read.moment.values, values)
        assert read.moment.attrs["units"] == "kN m"
        assert not read.none.values.any()


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_a_value_that_is_not_finite_is_never_stored(tmp_path, value):
    with pytest.raises(ValueError, match="not finite"), writing_hdf5(tmp_path / "bad.h5") as (file, _):
        write_variables(file, {"sway": Variable(("step",), np.array([0.0, value, 1.0]))})
    with pytest.raises(ValueError, match="JSON"):
        as_json({"sway": [0.0, float(value)]})
