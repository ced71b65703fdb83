"""A user's law as a section's bending, a head joint and a pier's hinge, with public names only."""

import copy

import pytest

import pilefem
from pilefem import InputError, report
from pilefem.plugins import load_plugins
from pilefem.study import Study, run_study

PLUGIN = """
import femcore, pilefem

@femcore.law(params=("k", "most"), states=1)
def capped(deformation, params, state, trial):
    k, most = params[0], params[1]
    elastic = k * (deformation - state[0])
    force = min(max(elastic, -most), most)
    trial[0] = deformation - force / k
    return 0.9999 * force + 1e-4 * k * deformation, k if force == elastic else 1e-4 * k

pilefem.register_law("capped-moment", capped, limit="most")
"""
SECTION = {"shape": "circle", "diameter": 0.8, "E": 2.5e7}
PLACES = {  # the key, the first slope, the greatest moment, and the event
    "bending": ("pile_types.P.section.bending", 5e5, 150, "yield"),
    "head": ("pile_types.P.head", 1e5, 100, "joint-yield"),
    "hinge": ("pier.hinge", 1e6, 1500, "hinge-yield"),
}
BASE = {
    "ground": {"layers": [{"thickness": 30, "lateral": {"model": "linear", "kh": 10000}}]},
    "pile_types": {"P": {"length": 15, "section": SECTION}},
    "piles": [{"type": "P", "x": [-1.5, 1.5], "y": 0}],
    "pier": {"height": 5, "section": {"shape": "rectangle", "size": [1.0, 2.0], "E": 2.5e7}},
    "loads": {"push": {"H": 100, "at": "pier-top"}},
    "analyses": {"a": {"type": "pushover", "push": "push", "control": "top_sway", "target": 0.05, "steps": 5}},
}


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("laws") / "capped_moment.py"
    path.write_text(PLUGIN)
    load_plugins([path])
    return path


def with_law(place, **changes):
    key, k, most, _ = PLACES[place]
    law = {"model": "capped-moment", "k": k, "most": most} | changes
    return pilefem.Case.from_dict(copy.deepcopy(BASE)).replace({key: law})


def with_table(place):
    key, k, most, _ = PLACES[place]
    corners = {"curvature" if place == "bending" else "rotation": [most / k, 1e4 * most / k + most / k]}
    table = corners | {"moment": [most, 2 * most]} | ({"model": "table"} if place == "head" else {})
    return pilefem.Case.from_dict(copy.deepcopy(BASE)).replace({key: table})


@pytest.mark.parametrize("place", PLACES)
def test_a_law_gives_what_a_table_of_its_corners_does(plugin, place, tmp_path):
    results, wanted = pilefem.run(with_law(place)), pilefem.run(with_table(place))
    assert results["a.factor"] == pytest.approx(wanted["a.factor"], rel=1e-4)
    kind = PLACES[place][-1]
    first = [next(event["factor"] for event in one["a.events"] if event["kind"] == kind) for one in (results, wanted)]
    assert first[0] == pytest.approx(first[1], rel=0.01)
    results.save(tmp_path / "a.h5")
    report.write_tables(pilefem.read_results(tmp_path / "a.h5"), tmp_path / "a.csv")
    assert any("capped-moment" in file.read_text(encoding="utf-8") for file in tmp_path.rglob("*.csv"))


@pytest.mark.parametrize("place", PLACES)
def test_a_study_varies_its_parameters(plugin, place, tmp_path):
    key, _, most, _ = PLACES[place]
    study = Study(with_law(place), vary={f"{key}.most": [most, most / 2]}, outputs=["a.factor"], plugins=[plugin])
    found = run_study(study, tmp_path / "study.h5", workers=1)["a.factor"]
    assert found[1] == pytest.approx(pilefem.run(with_law(place, most=most / 2))["a.factor"])
    assert found[1] < 0.99 * found[0]


@pytest.mark.parametrize("place", ["bending", "head"])
def test_a_hand_method_refuses_it(plugin, place):
    static = {"type": "static", "load": "push", "method": "transfer-matrix"}
    with pytest.raises(InputError, match=r"cannot take the (nonlinear bending|user's law)"):
        pilefem.run(with_law(place).replace({"analyses.a": static, "loads.push.at": "footing"}))


def test_a_parameter_cannot_vary_with_depth(plugin):
    with pytest.raises(InputError, match=r"head.k: can vary with depth only in soil"):
        pilefem.run(with_law("head", k=[1e5, 2e5]))
