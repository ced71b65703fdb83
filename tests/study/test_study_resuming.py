"""Finished work is kept, and is never mixed with that of another study."""

from contextlib import contextmanager

import pytest

from pilefem import InputError
from pilefem.study import Study, read_study, run_study
from pilefem.study.workers import job
from tests.study.test_study_results import cli

H = "loads.push.H"


def make(case, **changes):
    return Study(case, **{"outputs": ["a.footing.sway"], "vary": {H: range(10, 210, 10)}} | changes)


def interrupt(study, path, after):
    def progress(done, total):
        if done >= after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_study(study, path, workers=1, progress=progress)


@contextmanager
def files_up_to(size):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("what", ["values", "outputs", "case", "plug-in", "version", "source"])
def test_a_changed_study_starts_afresh_and_keeps_the_old_results(case, tmp_path, in_process, monkeypatch, caplog, what):
    plugin, path = tmp_path / "mine.py", tmp_path / "s.h5"
    plugin.write_text("FACTOR = 1")
    keys = {"vary": {H: [10, 20]}, "plugins": [plugin]}
    old = run_study(make(case, **keys), path)
    sway = old["a.footing.sway"].tolist()
    run_study(make(case, **keys), path)
    assert sorted(in_process) == [0, 1]
    if what == "plug-in":
        plugin.write_text("FACTOR = 2")
    elif what == "version":
        monkeypatch.setattr(job.metadata, "version", lambda name: "99")
    elif what == "source":
        monkeypatch.setattr(job, "source_digest", lambda: "edited")
    elif what == "case":
        case = case.model_copy(update={"footing": {"depth": 0.1}})
    else:
        keys |= {"vary": {H: [11, 21]}} if what == "values" else {"outputs": ["a.footing.rotation"]}
    run_study(make(case, **keys), path)
    assert sorted(in_process) == [0, 0, 1, 1]
    assert "kept as s.old-1.h5" in caplog.text
    assert read_study(tmp_path / "s.old-1.h5")["a.footing.sway"].tolist() == sway
    with pytest.raises(InputError, match="another study"):
        old["status"]


def test_unfinished_work_of_another_version_waits_for_that_version(case, tmp_path, in_process, caplog):
    path = tmp_path / "s.h5"
    interrupt(make(case), path, 5)
    done = list(in_process)
    other = run_study(make(case, vary={H: [-10, -20]}), path)
    assert (other["a.footing.sway"] < 0).all()
    assert f"{len(done)} cases of another version" in caplog.text
    in_process.clear()
    assert (run_study(make(case), path)["a.footing.sway"] > 0).all()
    assert sorted(done + in_process) == list(range(20))
    assert sorted(one.name for one in tmp_path.iterdir()) == ["s.h5", "s.old-1.h5"]


def test_a_full_disk_loses_nothing_that_was_kept(case, tmp_path, in_process):
    study, path = make(case, outputs=["a.piles[*].profile.moment", "a.piles[0].profile"]), tmp_path / "s.h5"
    whole = run_study(study, tmp_path / "whole" / "s.h5")
    with files_up_to(40_000), pytest.raises(InputError, match="cannot be written"):
        run_study(study, path, workers=1)
    in_process.clear()
    interrupt(study, path, 20)
    assert 0 < len(in_process) < 20
    in_process.clear()
    # Now it is the results file that finds no room.
    for size in (100, 40_000, whole.path.stat().st_size - 100):
        with files_up_to(size), pytest.raises(InputError, match="cannot be written"):
            run_study(study, path)
        assert not path.exists()
    results = run_study(study, path)
    assert not in_process
    assert all(results[name].tolist() == whole[name].tolist() for name in whole.outputs)
    assert sorted(one.name for one in tmp_path.iterdir()) == ["s.h5", "whole"]


def test_a_damaged_checkpoint_is_reported_and_left(case, tmp_path):
    (tmp_path / "s.h5.unfinished").write_text("not a checkpoint" * 100)
    with pytest.raises(InputError, match="delete it"):
        run_study(make(case), tmp_path / "s.h5")
    assert (tmp_path / "s.h5.unfinished").exists()


def same(results, fresh):
    names = [*fresh.inputs, *fresh.outputs, "status", "reason", "passes"]
    return results.outputs == fresh.outputs and all(results[name].tolist() == fresh[name].tolist() for name in names)


RICH = {"outputs": ["a.footing", "a.curve.sway", "a.piles[*].head.axial", "a.status"], "vary": {H: [10, 0, 1e6]}}


@pytest.mark.parametrize(
    ("changes", "solved", "old_is_kept"),
    [
        ({"title": "New"}, [], False),
        ({"derive": {"mm": "1000 * max(a.curve.sway)"}, "maximise": "mm"}, [], False),
        ({"vary": {H: [1e6, 20, 0, 10]}}, [1], False),
        ({"vary": {"piles[0].grid.rows": [3, 2], H: [10, 0, 1e6]}}, [0, 1, 2], False),
        ({"vary": {H: [10]}}, [], True),
        ({"outputs": ["a.curve.sway"]}, [], True),
    ],
)
def test_after_a_change_only_what_is_new_is_solved(case, tmp_path, in_process, changes, solved, old_is_kept):
    run_study(Study(case, **RICH), tmp_path / "s.h5")
    in_process.clear()
    changed = Study(case.replace({"title": "Another"}), **RICH | changes)
    results = run_study(changed, tmp_path / "s.h5")
    assert sorted(in_process) == solved
    assert sorted(one.name for one in tmp_path.iterdir()) == ["s.h5", "s.old-1.h5"][: 1 + old_is_kept]
    assert same(results, run_study(changed, tmp_path / "fresh" / "s.h5"))
    in_process.clear()
    run_study(Study(case, **RICH), tmp_path / "s.h5")
    assert not in_process


@pytest.mark.parametrize(("method", "count"), [("sobol", 7), ("latin-hypercube", [4, 3])])
def test_more_samples_keep_the_earlier_ones(case, tmp_path, in_process, method, count):
    vary = {H: {"distribution": "uniform", "from": 1, "to": 9}}
    run_study(make(case, vary=vary, sampling={"method": method, "count": 4, "seed": 1}), tmp_path / "s.h5")
    results = run_study(
        make(case, vary=vary, sampling={"method": method, "count": count, "seed": 1}), tmp_path / "s.h5"
    )
    assert sorted(in_process) == list(range(7))
    assert len(set(results[H].tolist())) == 7


def test_a_stopped_study_is_read_and_then_changed_without_losing_a_case(case, tmp_path, in_process):
    path = tmp_path / "s.h5"
    study = Study(case, **RICH | {"vary": {H: range(0, 200, 10)}})
    interrupt(study, path, 5)
    done = sorted(in_process)
    stopped = read_study(path)
    assert [number for number, status in enumerate(stopped["status"]) if status != 4] == done != list(range(20))
    assert stopped.case(19) == study.case(19)
    assert f"{20 - len(done)} pending" in cli(path, "--out", tmp_path / "out", "--csv", "--report").stdout
    changed = Study(case, **RICH | {"vary": {H: range(0, 210, 10)}})
    results = run_study(changed, path)
    assert sorted(in_process) == list(range(21))
    assert stopped["a.footing.sway"][done].tolist() == results["a.footing.sway"][done].tolist()
    assert sorted(one.name for one in tmp_path.iterdir()) == ["out", "s.h5"]
    assert same(results, run_study(changed, tmp_path / "fresh" / "s.h5"))


def test_a_running_study_is_read_and_leaves_no_journal(case, tmp_path, in_process):
    seen = {}

    def progress(done, total):
        seen[done] = int((read_study(tmp_path / "s.h5")["status"] == 0).sum())
        assert [one.name for one in tmp_path.iterdir()] == ["s.h5.unfinished"]

    for leftover in ("s.h5.unfinished-journal", ".s.h5.0123abcd.part"):
        (tmp_path / leftover).write_bytes(bytes(600))
    run_study(make(case), tmp_path / "s.h5", workers=1, progress=progress)
    assert len(seen) > 2
    assert list(seen) == list(seen.values())
