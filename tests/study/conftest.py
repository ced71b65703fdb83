import pickle
from concurrent.futures import Future
from pathlib import Path
from tempfile import mkdtemp

import pytest
import tomli_w

import pilefem
from pilefem.study import running
from pilefem.study.workers import job
from pilefem.study.workers.solver import Solver
from tests import builders


@pytest.fixture(autouse=True)
def _steady_source(monkeypatch):
    """Editing pilefem while the tests run must not make a resumed study start afresh."""
    monkeypatch.setattr(job, "source_digest", lambda: "steady")


@pytest.fixture
def data():
    """Two by two piles in soil that yields, which can carry a few thousand kN."""
    return {"format": 1} | builders.data(
        layers=[builders.bilinear(4, 8000, [50, 200]), builders.bilinear(30, 30000, 400)],
        pile={"length": 12.0, "axial": builders.SPRING},
        piles=[{"x": [0.0, 3.0], "y": [-1.0, 1.0]}],
        load={"H": 400},
        type="pushover",
        steps=5,
        element_length=1.0,
    )


@pytest.fixture
def case(data):
    return pilefem.Case.from_dict(data)


@pytest.fixture
def study_file(tmp_path, data):
    """Writes a study of the case with these keys."""

    def write(**keys):
        (tmp_path / "case.toml").write_text(tomli_w.dumps(data))
        usual = {"format": 1, "case": "case.toml", "outputs": ["a.footing.sway"], "vary": {"loads.push.H": [100, 200]}}
        (tmp_path / "s.toml").write_text(tomli_w.dumps(usual | keys), encoding="utf-8")
        return tmp_path / "s.toml"

    return write


@pytest.fixture
def in_process(monkeypatch, tmp_path_factory):
    """Solves here, to spare a test the start of workers. Gives the numbers of the cases that were solved."""
    solved = []

    class Pool:
        batch_seconds = 0.5

        def __init__(self, job, workers):
            self.solver = Solver(pickle.loads(pickle.dumps(job)), Path(mkdtemp(dir=tmp_path_factory.getbasetemp())))
            self.size = lambda: workers

        def submit(self, *request):
            future = Future()
            future.set_result(request)
            return future

        def result(self, future):
            method, *arguments = future.result()
            answer = getattr(self.solver, method)(*arguments)
            for batch in answer if method == "trial" else answer[:1]:
                solved.extend(range(batch.start, batch.stop))
            return answer

        def close(self):
            pass

    monkeypatch.setattr(running, "LocalPool", Pool)
    return solved
