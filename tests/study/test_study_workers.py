"""Real processes, real kills, and a real Dask cluster on this machine."""

import os
import signal
import subprocess
import sys
import time

import pytest

import pilefem
from pilefem import InputError
from pilefem.study import load_study, run_study

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals")

H = "loads.push.H"
VARY = {H: list(range(1, 41))}
# In a worker it notes each case. A file "wait-H" holds a case up, "die-H" kills it once, and "crash-H" every time.
SPY = """
import os, pathlib, signal, sys, time

if "pilefem.study.workers.worker" in sys.modules:
    from pilefem.study.workers import solver

    folder, solve = pathlib.Path({folder!r}), solver.solve
    print("a plug-in may print")

    def spied(case, *rest):
        load = int(case.loads["push"].H)
        with open(folder / "log", "a") as log:
            print(load, os.getpid(), os.getppid(), os.environ["OPENBLAS_NUM_THREADS"], {edition}, file=log)
        while (folder / f"wait-{{load}}").exists():
            time.sleep(0.01)
        if (die := folder / f"die-{{load}}").exists() or (folder / f"crash-{{load}}").exists():
            die.unlink(missing_ok=True)
            os.kill(os.getpid(), signal.SIGKILL)
        return solve(case, *rest)

    solver.solve = spied
"""
COMMAND = """
import signal, typer
from pilefem.cli.study import study
from pilefem.study.workers import job

signal.signal(signal.SIGINT, signal.default_int_handler)
job.source_digest = lambda: "steady"
typer.run(study)
"""


def spy(folder, edition=1):
    (folder / "spy.py").write_text(SPY.format(folder=str(folder), edition=edition))
    (folder / "log").write_text("")
    return folder / "spy.py"


def logged(folder):
    """Rows of load, worker, its parent, its BLAS threads, and the plug-in's edition."""
    return [tuple(map(int, line.split())) for line in (folder / "log").read_text().splitlines()]


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def sways(study):
    return [pilefem.run(study.case(i)).summary()["analyses"]["a"]["footing"]["sway"] for i in range(len(study))]


def test_ctrl_c_then_a_kill_then_a_dead_worker(study_file, tmp_path):
    path, target = study_file(vary=VARY), tmp_path / "s.h5"
    study = load_study(path, plugins=[spy(tmp_path)])
    expected = sways(study)
    arguments = [sys.executable, "-c", COMMAND, path, "--out", tmp_path, "--workers", "1", "--plugin", spy(tmp_path)]
    for load, how, status in ((15, signal.SIGINT, 130), (30, signal.SIGKILL, -9)):
        spy(tmp_path)
        (gate := tmp_path / f"wait-{load}").touch()
        with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
            try:
                wait_for(lambda load=load: process.poll() is not None or load in [row[0] for row in logged(tmp_path)])
                if how == signal.SIGINT:
                    with pytest.raises(InputError, match="another run is working"):
                        run_study(study, target)
                # A terminal sends Ctrl-C to the workers too. A kill leaves them to notice.
                (os.killpg if how == signal.SIGINT else os.kill)(process.pid, how)
                _, told = process.communicate(timeout=300)
            finally:
                process.kill()
        assert (process.returncode, "Traceback" in told, target.exists()) == (status, False, False), told
        wait_for(lambda: is_gone(logged(tmp_path)[-1][1]))
        gate.unlink()
    assert "Going on from an earlier run" in told

    spy(tmp_path)
    (tmp_path / "die-35").touch()
    results = run_study(study, target, workers=2)
    assert (results["a.footing.sway"].tolist(), results["status"].any()) == (expected, False)
    loads = [row[0] for row in logged(tmp_path)]
    assert (1 in loads, loads.count(35)) == (False, 2)
    assert all(is_gone(worker) and threads == 1 for _, worker, _, threads, _ in logged(tmp_path))


def test_a_case_that_always_crashes_gets_a_status(study_file, tmp_path):
    study = load_study(study_file(vary={H: [1, 2, 3]}), plugins=[spy(tmp_path)])
    (tmp_path / "crash-2").touch()
    results = run_study(study, tmp_path / "s.h5", workers=1)
    assert results["status"].tolist() == [0, 1, 0]
    assert "signal 9" in results["reason"][1]


def test_a_dask_cluster_that_loses_a_worker_and_meets_a_changed_plug_in(study_file, tmp_path):
    distributed = pytest.importorskip("distributed")
    path, target = study_file(vary=VARY), tmp_path / "s.h5"
    study = load_study(path, plugins=[spy(tmp_path)])
    expected = sways(study)
    # The workers must do without the files.
    for name in ("spy.py", "case.toml", "s.toml"):
        (tmp_path / name).unlink()
    gates, deadline = [tmp_path / f"wait-{load}" for load in range(1, 40)], time.monotonic() + 300
    for gate in gates:
        gate.touch()

    def progress(done, total):
        """Once each Dask worker is held up in a case, kills one of them."""
        assert time.monotonic() < deadline
        parents = {parent for load, _, parent, *_ in logged(tmp_path) if load < 40}
        if len(parents) == 2 and gates[0].exists():
            assert parents == ours
            os.kill(min(parents), signal.SIGKILL)
            for gate in gates:
                gate.unlink()

    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "dask")}
    # Even with no dashboard the scheduler serves HTTP, by default on every interface.
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        ours = set(client.run(os.getpid).values())
        results = run_study(study, target, client=client, progress=progress)
        assert (results["a.footing.sway"].tolist(), results["status"].any()) == (expected, False)
        workers = {row[1] for row in logged(tmp_path)}
        wait_for(lambda: all(map(is_gone, workers)))

        changed = load_study(study_file(), plugins=[spy(tmp_path, edition=2)])
        assert len(run_study(changed, target, client=cluster.scheduler_address)) == 2
        assert {row[-1] for row in logged(tmp_path)} == {2}
        assert client.submit(int, "7").result() == 7
