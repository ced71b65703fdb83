"""A case's model, opened and added to, against the case's own keys, closed forms and OpenSees."""

import json
import math
import runpy

import numpy as np
import pytest

import elements
import materials
import pilefem
from tests.builders import DIAMETER, ROOT, SECTION, SPRING, YIELDING, bilinear, data, linear, reference

GRID = [{"x": [-2.5, 0, 2.5], "y": [-1.5, 1.5]}]
X = (1, 0, 0, 0, 0, 0)
SHAKE = {
    "type": "time-history",
    "motion": {"file": str(ROOT / "pilefem" / "templates" / "earthquake-motion.csv")},
    "damping": {"ratio": 0.05, "periods": [0.1, 1]},
}


def case_of(analysis=None, **keys):
    job = data(**{"piles": GRID, "pile": {"axial": SPRING}, "element_length": 0.5} | keys)
    if analysis:
        job["analyses"]["a"] = analysis | {"element_length": 1.0}
    return pilefem.Case.from_dict(job)


def assert_alike(one, other, name="a", tolerance=1e-4):
    one, other = one.summary()["analyses"][name], other.summary()["analyses"][name]
    assert one["footing"] == pytest.approx(other["footing"], rel=tolerance, abs=1e-9)
    for ours, theirs in zip(one["piles"], other["piles"], strict=True):
        assert ours["head"] == pytest.approx(theirs["head"], rel=tolerance, abs=1e-2)
        for key in ("moment", "shear", "cross_shear"):
            along = "profile" if "profile" in ours else "envelope"
            assert ours[along].get(key, 0) == pytest.approx(theirs[along].get(key, 0), rel=tolerance, abs=1e-2)


YIELDS = {
    "layers": [bilinear(60, 10000, [30, 900])],
    "pile": {"axial": SPRING, "section": YIELDING},
    "load": {"H": 4000},
    "type": "pushover",
}


@pytest.mark.parametrize("keys", [{}, YIELDS, {"analysis": SHAKE, "footing": {"weight": 3000}}])
def test_an_unchanged_model_gives_the_results_of_its_case(keys):
    case = case_of(**keys)
    results = pilefem.build(case).solve()
    assert_alike(results, pilefem.run(case))
    assert results["a"].keys() == pilefem.run(case)["a"].keys()


def test_a_force_on_one_pile_is_the_cases_own_load_on_it():
    """The case alone is planar, and would be solved as one shaft."""
    model = pilefem.build(case_of())
    pile = model.foundations[0].piles[4]
    assert (pile.depths[8], pile.distances[8]) == (4, 4)
    model.loads["push"].push(pile.nodes[8], (0, 300, 0, 0, 0, 0))
    load = {"H": 100, "on_piles": [{"distance": 4, "H": 300, "direction": 90, "piles": [4]}]}
    assert_alike(model.solve(), pilefem.run(case_of(load=load)))


def test_soil_added_along_the_members_is_a_stiffer_layer():
    model = pilefem.build(case_of())
    for pile in model.foundations[0].piles:
        model.add(elements.lateral_soil(pile.members, materials.linear, [5000 * DIAMETER]))
    assert_alike(model.solve(), pilefem.run(case_of(layers=[linear(60, 15000)])))


def test_an_added_mass_is_a_heavier_footing():
    for analysis in (SHAKE, {"type": "modal", "direction": 0}):
        model = pilefem.build(case_of(analysis, footing={"weight": 1000}))
        model.add(elements.point_mass(model.foundations[0].footing, 2000 / 9.80665))
        model.record_movement("sway", model.foundations[0].footing, X)
        found, wanted = model.solve()["a"], pilefem.run(case_of(analysis, footing={"weight": 3000}))["a"]
        if analysis is SHAKE:
            assert found["recorded"]["sway"] == pytest.approx(wanted["history"]["sway"], abs=1e-7)
        else:
            assert found["periods"][0] == pytest.approx(wanted["periods"][0])
            assert found["modes"][0]["share"] == pytest.approx(wanted["modes"][0]["share"])
            assert found["recorded"]["sway"][0] == pytest.approx(wanted["modes"][0]["shape"]["sway"])


def test_what_acts_along_or_about_a_rigid_pile_reaches_the_footing():
    model = pilefem.build(case_of())
    model.loads["push"].push(model.foundations[0].piles[0].nodes[10], (0, 0, -600, 0, 0, 50))
    wanted = pilefem.run(case_of(load={"H": 100, "V": 600, "Mx": 900, "My": -1500, "T": 50}))
    assert model.solve()["a.footing"] == pytest.approx(wanted["a.footing"], abs=1e-10)
    model.fix(model.foundations[0].piles[0].nodes[-1])
    with pytest.raises(ValueError, match="t-z"):
        model.solve()


def test_p_delta_sees_buckling_across_the_load():
    row = {"piles": [{"x": [-2, 2]}], "pile": {"length": 10, "tip": "fixed"}, "footing": {"depth": -10}}
    euler = 2 * math.pi**2 * SECTION["E"] * SECTION["I"] / 20**2
    with pytest.raises(pilefem.NoEquilibrium, match="buckles") as raised:
        pilefem.build(case_of(load={"V": 2 * euler, "H": 1}, p_delta=True, **row)).solve()
    assert raised.value.results["a.failure.factor"] == pytest.approx(0.5, rel=0.01)


def test_the_matrices_give_the_static_answer_and_the_whole_mass():
    case = case_of(footing={"weight": 980.665}, pile={"section": SECTION | {"mass": 0.5}})
    model = pilefem.build(case)
    stiffness, mass, nodes, vectors = model.matrices()
    force = 100 * (nodes == model.foundations[0].footing) * vectors[:, 0]
    assert np.linalg.solve(stiffness.toarray(), force) @ force / 100 == pytest.approx(
        pilefem.run(case)["a.footing.sway"]
    )
    assert vectors[:, 0] @ mass @ vectors[:, 0] == pytest.approx(100 + 6 * 24 * 0.5)


def test_changed_results_say_so_and_outlive_the_next_change(tmp_path):
    model = pilefem.build(case_of())
    spring = model.add(elements.spring(model.foundations[0].footing, (0,), materials.linear, [1e5]))
    model.record_force("spring", spring)
    first = model.solve()
    spring.params[:] = 1e7
    assert model.solve()["a.footing.sway"] < first["a.footing.sway"] / 10
    first.save(tmp_path / "a.h5")
    stored = pilefem.read_results(tmp_path / "a.h5")
    assert stored["a.recorded.spring"][-1] == pytest.approx(1e5 * stored["a.footing.sway"])
    assert sum(stored["a.piles[*].head.shear"]) + stored["a.recorded.spring"][-1] == pytest.approx(100)
    assert (stored["a.model_changed"], stored["a.footing_stiffness"]) == (True, None)
    with pytest.raises(ValueError, match="changed"):
        stored.footing_stiffness("a")
    pilefem.report.write_report(stored, tmp_path / "a.html")
    assert "the model was changed in Python" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_foundations_that_are_not_joined_keep_their_own_results_and_events():
    weak = case_of(**YIELDS)
    strong = case_of(**YIELDS | {"load": {"H": 300, "direction": 90}, "layers": [linear(60, 30000)]})
    model = pilefem.build(strong)
    model.place(weak, at=(40, 5, -2))
    first, second = model.solve_each()
    assert_alike(first, pilefem.run(strong))
    assert_alike(second, pilefem.run(weak), tolerance=1e-3)
    assert not first["a.events"]
    assert second["a.events[*].factor"] == pytest.approx(pilefem.run(weak)["a.events[*].factor"], rel=1e-3)


def test_a_grillage_and_a_pier_are_the_same_wherever_they_stand():
    for name in ("flexible-row", "pier-hinge"):
        case = pilefem.Case.from_dict(reference(name))
        analysis = next(iter(case.analyses))
        model = pilefem.build(case, analysis)
        model.place(case, at=(50, -7, 3))
        first, second = (one[analysis] for one in model.solve_each())
        assert second["curve"]["top_sway"] == pytest.approx(first["curve"]["top_sway"], abs=1e-7)
        if "grillage" in first:
            assert np.allclose(second["grillage"]["beams"]["ends"], first["grillage"]["beams"]["ends"])


def test_a_standard_checks_the_changed_model_and_says_what_it_leaves():
    case = pilefem.Case.from_dict(reference("road-abutment", element=None, element_length=1.0, steps=None))
    name = next(name for name, analysis in case.analyses.items() if getattr(analysis, "check", None))
    plain = pilefem.run(case)[name]
    assert pilefem.build(case, name).solve()[name]["checks"].keys() == plain["checks"].keys()
    model = pilefem.build(case, name)
    model.add(elements.spring(model.foundations[0].footing, (0,), materials.linear, [1e3]))
    results = model.solve()
    assert results[name]["checks"]
    assert any("What was added" in line for line in results["verdict.not_checked"])
    model.place(case, at=(30, 0, 0))
    for results in model.solve_each():
        assert results["verdict.ok"] is None
        assert any("one foundation alone" in line for line in results["verdict.not_checked"])


def test_a_wharf_is_not_checked_on_strengths_that_its_forces_have_left():
    case = pilefem.load(ROOT / "pilefem" / "templates" / "wharf.toml")
    model = pilefem.build(case, "level2")
    assert model.solve()["level2.yield.factor"] == pytest.approx(pilefem.run(case)["level2.yield.factor"], rel=1e-3)
    assert model.solve()["level2.checks"]
    next(iter(model.loads.values())).push(model.foundations[0].footing, (0, 0, -1500, 0, 0, 0))
    results = model.solve()
    assert results["verdict.ok"] is None
    assert any("do not settle" in line for line in results["verdict.not_checked"])


@pytest.mark.parametrize(
    ("other", "message"),
    [({"type": "pushover"}, "type: differs"), ({"load": {"inertia": 0.1}, "footing": {"weight": 9}}, "every mass")],
)
def test_foundations_must_be_driven_alike(other, message):
    with pytest.raises(pilefem.InputError, match=message):
        pilefem.build(case_of()).place(case_of(**other), at=(9, 0, 0))


def test_what_is_not_one_model_is_refused():
    with pytest.raises(pilefem.InputError, match="method: gives no model"):
        pilefem.build(pilefem.Case.from_dict(data(method="chang")))
    with pytest.raises(pilefem.InputError, match='none is named "b"'):
        pilefem.build(case_of(), "b")
    with pytest.raises(pilefem.InputError, match="cannot be opened"):
        pilefem.build(pilefem.load(ROOT / "validation" / "buckling.toml"))


def test_the_bridge_agrees_with_opensees():
    example = runpy.run_path(str(ROOT / "examples" / "bridge" / "bridge.py"))
    wanted = json.loads((ROOT / "validation" / "bridge.json").read_text(encoding="utf-8"))
    push = {"midspan": example["pushed"][0]["push.recorded.midspan"][-1]}
    shake = {"midspan": max(map(abs, example["shaken"][0]["shake.recorded.midspan"]))}
    for index, (pushed, shaken) in enumerate(zip(example["pushed"], example["shaken"], strict=True)):
        push |= {f"{index}.{name}": pushed[f"push.curve.{name}"][-1] for name in ("sway", "rotation", "top_sway")}
        push |= {f"{index}.head_{name}": abs(pushed[f"push.piles[0].head.{name}"]) for name in ("axial", "moment")}
        shake |= {f"{index}.{name}": shaken[f"shake.peak.{name}"] for name in ("sway", "rotation", "top_sway")}
    assert push == pytest.approx(wanted["push"], rel=0.01)
    assert shake == pytest.approx(wanted["shake"], rel=0.01)
