"""Changing a case from Python, saving it, and reading one value of its results."""

import shutil

import numpy as np
import pytest

import pilefem
from pilefem import InputError
from pilefem.verify import compare, read_expected
from tests.builders import ROOT

TEMPLATES = ROOT / "pilefem" / "templates"
CASES = [
    path
    for folder in (TEMPLATES, ROOT / "examples", ROOT / "validation")
    for path in sorted(folder.glob("*.toml"))
    if not path.stem.startswith("study")
]


@pytest.fixture(scope="module")
def pier():
    return pilefem.load(TEMPLATES / "pier-design.toml")


def test_replace_gives_the_case_as_it_would_be_typed(pier):
    before = pier.to_dict()
    changes = {"ground.layers[0].N": np.int64(8), "pile_types.P.section.diameter": "1100 mm", "piles[0].grid.rows": 2}
    changed = pier.replace(changes | {"design.directions": None})
    typed = pier.to_dict()
    typed["ground"]["layers"][0]["N"] = 8
    typed["pile_types"]["P"]["section"]["diameter"] = 1.1
    typed["piles"][0]["x"] = [-1.525, 1.525]
    del typed["design"]["directions"]
    assert changed == pilefem.Case.from_dict(typed)
    assert (changed.source, pier.to_dict(), pier.replace({})) == (pier.source, before, pier)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ground.layers[0].NN": 1}, 'did you mean "N"'),
        ({"ground.layers[9].N": 1}, "is a list of 4"),
        ({"pile_types.Q.length": 1}, 'no entry named "Q"'),
        ({"ground..N": 1}, "is not a key"),
        ({"pile_types.P.length": 90}, "layers end at"),
        ([("footing.depth", 1)], "give a dict"),
    ],
)
def test_bad_changes_are_refused(pier, changes, words):
    with pytest.raises(InputError, match=words):
        pier.replace(changes)


def test_every_shipped_case_is_the_same_once_saved(tmp_path):
    for path in CASES:
        case = pilefem.load(path)
        case.save(tmp_path / "new" / "saved.toml")
        if "file = " not in (tmp_path / "new" / "saved.toml").read_text(encoding="utf-8"):
            assert pilefem.load(tmp_path / "new" / "saved.toml") == case, path


def test_a_saved_case_finds_its_record_from_the_new_folder(tmp_path, monkeypatch):
    (tmp_path / "job" / "first").mkdir(parents=True)
    for name in ("shaken-pier.toml", "synthetic-motion.csv"):
        shutil.copy(ROOT / "validation" / name, tmp_path / "job" / "first")
    monkeypatch.chdir(tmp_path)
    case = pilefem.load("job/first/shaken-pier.toml").replace({"analyses.shake.motion.file": "synthetic-motion.csv"})
    expected = pilefem.run(case)["shake.peak.top_sway"]
    case.save("job/second/deep/copy.toml")
    (tmp_path / "job").rename("moved")
    assert pilefem.run(pilefem.load("moved/second/deep/copy.toml"))["shake.peak.top_sway"] == expected


def test_paths_reach_analyses_and_the_envelope(pier, tmp_path):
    results = pilefem.run(pier)
    summary = results.summary()
    piles = summary["analyses"]["level1+x"]["piles"]
    assert results["level1+x.piles[*].head.axial"] == [pile["head"]["axial"] for pile in piles]
    most = results["envelope.level1.extremes.max_axial.value"]
    assert most == pytest.approx(max(results["level1+x.piles[*].head.axial"]))
    with pytest.raises(KeyError, match='did you mean "envelope"'):
        results["envelop.level1"]
    (tmp_path / "t.csv").write_text(f"quantity,value\nenvelope.level1.extremes.max_axial.value,{most}\n")
    assert [row.ok for row in compare(summary, read_expected(tmp_path / "t.csv"))] == [True]


def test_an_analysis_named_envelope_keeps_its_name():
    case = pilefem.load(TEMPLATES / "pile.toml")
    name, analysis = next(iter(case.analyses.items()))
    renamed = pilefem.run(case.replace({"analyses": {"envelope": analysis}}))
    assert renamed["envelope.footing.sway"] == pilefem.run(case)[f"{name}.footing.sway"]


def test_a_table_written_alone_where_a_list_may_stand_is_reached_as_written():
    case = pilefem.load(ROOT / "tests/solver/cases/false-collapse-railway.toml")
    key = "analyses.a.check.spectrum"
    changed = case.replace({f"{key}.khy[0][1]": 1.25, f"{key}.periods[0]": 0.2})
    (spectrum,) = changed.analyses["a"].check.spectra
    assert (spectrum.khy[0][1], spectrum.periods[0]) == (1.25, 0.2)
