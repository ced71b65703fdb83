"""A road verdict does not depend on how the job is typed, and no override is ignored."""

import copy
import random

import pytest

from pilefem.standards import road
from tests.builders import solve
from tests.design.road.jobs import STEEL, job, planned, summary, warnings


def random_job(seed):
    """A pier off its centre, on an uneven group, in ground that partly liquefies."""
    pick = random.Random(seed)
    data = job("one-thick-layer", seismic={"zone": pick.choice(["A1", "C"])})
    weights = {"unit_weight": 18, "submerged_unit_weight": 9}
    soils = [
        {"soil": "sand", "N": pick.uniform(6, 16), "FC": pick.uniform(5, 30), "phi": 30},
        {"soil": "clay", "N": pick.uniform(4, 10), "c": pick.uniform(40, 80)},
        {"soil": "sand", "N": pick.uniform(30, 45), "FC": 10, "phi": 36},
        {"soil": "sand", "N": 50, "FC": 5, "phi": 40},
    ]
    thicknesses = [pick.uniform(8, 11), pick.uniform(3, 5), pick.uniform(4, 6), 6]
    data["ground"] = {
        "water_depth": pick.uniform(0.5, 2),
        "layers": [
            soil | weights | {"thickness": thickness} for soil, thickness in zip(soils, thicknesses, strict=True)
        ],
    }
    data["footing"] |= {"size": [9, 9], "front_resistance": seed % 3 == 0}
    data["pile_types"]["P"]["length"] = sum(thicknesses[:3]) + 1.6 - 2.5
    if seed % 2:
        data["pile_types"]["P"] |= {"construction": "driven", "section": STEEL}
    places = [(x + pick.uniform(-0.3, 0.3), y) for x in (-3, 0, 3) for y in (-3, 3)]
    data["piles"] = [{"type": "P", "x": x, "y": y} for x, y in places]
    data["structure"]["superstructure"]["x"] = pick.uniform(-0.5, 0.5)
    data["design"] |= {
        "situations": ["normal", "level1", pick.choice(["type1", "type2"])],
        "spreading": {"distance": 80},
    }
    return data, pick


def split(data, pick):
    layers = []
    for layer in data["ground"]["layers"]:
        upper = pick.uniform(0.3, 1.2) if layer["N"] == 50 else pick.uniform(0.2, 0.8) * layer["thickness"]
        layers += [layer | {"thickness": upper}, layer | {"thickness": layer["thickness"] - upper, "name": "lower"}]
    data["ground"]["layers"] = layers


def mirror(data, pick):
    for placed in (*data["piles"], data["structure"]["superstructure"]):
        placed["x"] = -placed["x"]
    data["design"] |= {"directions": "-x", "spreading_direction": "-x"}


def reorder(data, pick):
    pick.shuffle(data["piles"])


def outcome(data):
    found = summary(data)
    checks = {
        (name.replace("-x", "+x"), kind): check["demand"] / check["limit"]
        for name, analysis in found["analyses"].items()
        for kind, check in analysis["checks"].items()
    }
    return found["verdict"]["ok"], len(found["verdict"]["not_checked"]), checks


@pytest.mark.parametrize("seed", [2, 3])
def test_splitting_mirroring_and_reordering_change_no_check(seed):
    data, pick = random_job(seed)
    *verdict, checks = outcome(data)
    for change, tolerance in ((split, 0.01), (mirror, 1e-4), (reorder, 1e-4)):  # a split moves the mesh
        changed = copy.deepcopy(data)
        change(changed, pick)
        assert outcome(changed) == (*verdict, pytest.approx(checks, rel=tolerance, abs=1e-6)), change.__name__


@pytest.mark.parametrize("seed", range(4, 10))
def test_splitting_changes_nothing_that_is_derived(seed):
    def derived(data):
        found = {}
        for name, plan in planned(data).items():
            pile = plan.group.piles[0]
            found |= {(name, "BH"): pile.figures["BH"], (name, "flow"): plan.group.rules.flow_depth}
            found |= {(name, key): value for key, value in pile.axial._asdict().items() if value}
            for depth in range(3, 19):
                found[name, depth] = next(one.kh for one in pile.layers if one.distance[-1] > depth - 2.5 + 1e-3)
            found |= {(name, one.name): one.value for _, one in plan.group.working if one.name in ("TG", "PL")}
        return found

    data, pick = random_job(seed)
    whole = derived(data)
    split(data, pick)
    assert derived(data) == pytest.approx(whole, rel=1e-3)


def test_fibres_crack_by_the_overridden_exponent():
    def cracks_at(**coefficients):
        data = job("spreading-shear", loads={"push": {"H": 3000}}, coefficients=coefficients)
        data["pile_types"]["P"]["section"]["fibres"] = True
        data["analyses"] = {"a": {"type": "pushover", "push": "push", "condition": "level2", "element_length": 2}}
        return next(event["factor"] for event in solve(data)["events"] if "crack" in event["kind"])

    assert cracks_at(concrete_tension_exponent=0.5) == pytest.approx(24 ** (0.5 - 2 / 3) * cracks_at(), rel=0.05)


def test_a_lowered_ceiling_of_displacement_holds_for_an_abutment_too():
    data = job("weak-backfill", design={"situations": "normal"}, coefficients={"allowable_displacement_max": 0.01})
    assert solve(data)["checks"]["displacement"]["limit"] == 0.01


def test_an_override_that_the_job_does_not_read_draws_a_warning():
    own = {name: road.COEFFICIENTS[name].value for name in ("kv_slope_pre_bored", "safety_pull_short", "modular_ratio")}
    found = warnings(job("hinged-head-governs", coefficients=own))
    assert found == "coefficients.kv_slope_pre_bored: has no effect, as no rule that this job uses reads it"


def test_fibres_crush_by_the_override_of_their_earthquake():
    def fibres(**coefficients):
        data = job("spreading-shear", coefficients=coefficients)
        data["pile_types"]["P"]["section"]["fibres"] = True
        data["analyses"] = {"a": {"type": "static", "load": "dead", "condition": "level2", "earthquake": "type1"}}
        return repr(planned(data)["a"].group.piles[0].segments[0].fibres)

    assert fibres(concrete_ultimate_drop_type1=0) != fibres() == fibres(concrete_ultimate_drop=0)


def test_the_overridden_shear_strength_of_strong_concrete_holds_at_level_1():
    def limit(**coefficients):
        data = job("hinged-head-governs", coefficients=coefficients)
        for section in data["pile_types"]["P"]["sections"]:
            section["fck"] = "40 MPa"
        return solve(data)["checks"]["shear_stress"]["limit"]

    assert limit(shear_tau_c_40=300) < limit() == pytest.approx(limit(shear_tau_c_40=370))
