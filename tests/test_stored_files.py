"""Files of every released format open whole. Those in stored/ are never rewritten; a new format gets a new folder."""

from pathlib import Path

import pytest

import pilefem
from pilefem.report import write_report
from pilefem.study import load_study, read_study

pytestmark = pytest.mark.parametrize(
    "folder", sorted((Path(__file__).parent / "stored").iterdir()), ids=lambda f: f.name
)


def keys(value, above=""):
    if isinstance(value, dict):
        return {above}.union(*(keys(item, f"{above}.{key}") for key, item in value.items()))
    return {above}.union(*(keys(item, above) for item in value)) if isinstance(value, list) else {above}


def test_results_open_and_a_fresh_run_still_has_their_keys(folder, tmp_path):
    stored, fresh = pilefem.read_results(folder / "case.h5"), pilefem.run(pilefem.load(folder / "case.toml"))
    assert stored.case == fresh.case
    assert keys(stored.summary()) <= keys(fresh.summary())
    assert set(stored.arrays("a")) <= set(fresh.arrays("a"))
    assert stored.arrays("a")["head_shear"][-1].sum() == pytest.approx(400)
    write_report(stored, tmp_path / "case.html")
    assert stored.case.title in (tmp_path / "case.html").read_text(encoding="utf-8")


def test_a_study_opens_and_gives_back_its_cases(folder):
    stored, study = read_study(folder / "study.h5"), load_study(folder / "study.toml")
    assert stored["loads.push.H"].tolist() == [200, 400]
    assert stored.case(1) == study.case(1)
    sway = pilefem.read_results(folder / "case.h5").summary()["analyses"]["a"]["footing"]["sway"]
    assert stored["a.footing.sway"][1] == pytest.approx(sway)
