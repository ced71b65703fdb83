"""The port standard never says OK for more than it checked."""

import math

import numpy as np
import pytest

import pilefem
from pilefem.standards import port
from tests.builders import run, solve
from tests.report.english import lacking
from tests.three_standards.jobs import MOTION, not_checked, wharf

AREA = math.pi * (0.698**2 - 0.68**2) / 4
SQUASH = 235e3 * AREA


def raked(dead=3200, kh=1.0):
    """Two battered piles, which carry the push by their axial forces."""
    data = wharf()
    del data["wharf"]
    data["footing"] = {"depth": -8.0, "rotation": "fixed"}
    pile = data["pile_types"]["P"]
    pile["section"] |= {"diameter": 0.7, "thickness": 0.01}
    pile |= {"length": 35, "axial": {"model": "head-spring", "Kv": 150000, "push_limit": 7000, "pull_limit": 4500}}
    data["piles"] = [{"type": "P", "x": side, "y": 0, "batter": 20 * side} for side in (1, -1)]
    data["loads"] = {"dead": {"V": dead}, "quake": {"H": 3200 * kh}}
    data["analyses"]["a"]["kh"] = kh
    return data


def test_no_pile_passes_its_squash_load():
    found = solve(raked())
    assert found["piles"][0]["springs"]["push_limit"] == pytest.approx(SQUASH)
    assert max(pile["head"]["axial"] for pile in found["response"]["piles"]) <= SQUASH * (1 + 1e-9)
    assert not found["checks"]["ductility"]["ok"]
    assert not found["checks"]["ground_hinge"]["ok"]


@pytest.mark.parametrize("dead", [3200, -1500])
def test_the_wharf_yields_where_moment_and_axial_force_together_reach_the_strength(dead):
    data = raked(dead)
    khy = solve(data)["port"]["khy"]
    data["loads"]["quake"] = {"V": dead, "H": 3200 * khy}
    data["pile_types"]["P"]["section"]["grade"] = "SKK490"  # so that it stays elastic
    data["analyses"]["a"] = {"type": "static", "load": "quake", "condition": "level2"}
    plastic = 235e3 * (0.698**3 - 0.68**3) / 6
    heads = [pile["head"] for pile in solve(data)["piles"]]
    used = max(abs(head["moment"]) / (plastic * math.cos(math.pi * head["axial"] / (2 * SQUASH))) for head in heads)
    assert used == pytest.approx(1, abs=0.01)


def test_a_pile_with_no_axial_spring_is_capped_and_its_bearing_named():
    data = raked()
    del data["pile_types"]["P"]["axial"]
    results = run(data)
    assert results.summary()["analyses"]["a"]["piles"][0]["springs"]["pull_limit"] == pytest.approx(SQUASH)
    assert "The piles' bearing and uplift" in not_checked(data)
    assert not lacking(results)


def test_a_thin_wall_that_yields_first_sets_the_allowable_ductility():
    data = wharf()
    section = data["pile_types"]["P"].pop("section")
    thin = section | {"thickness": 0.008, "length": 27}
    data["pile_types"]["P"]["sections"] = [section | {"thickness": 0.03, "length": 3}, thin]
    assert solve(data)["port"]["allowable_ductility"] == pytest.approx(1.25 + 62.5 * 7 / 798)


def test_what_has_no_check_is_named():
    found = not_checked(wharf())
    parts = {"The joint of the piles' heads", "The deck's strength", "Negative skin friction", "The piles' shear"}
    assert parts | {"The level 1 earthquake", "Liquefaction from 0 m to 35 m deep"} <= found.keys()
    data = wharf(level1_class="B")
    data["piles"][1]["x"] = 2.5
    data["ground"]["layers"][0]["DE"] = 0.5
    data["analyses"]["b"] = {"type": "static", "load": "dead", "condition": "normal"}
    expected = {"The level 2 earthquake", "The group effect", "Liquefaction", "The result of analyses.b"}
    assert expected <= not_checked(data).keys()
    assert not lacking(run(data))


@pytest.mark.parametrize(
    ("soil", "classes"),
    [("gravel", ["I", "I", "II"]), ("ordinary", ["I", "II", "III"]), ("soft", ["II", "III", "III"])],
)
def test_ground_class_follows_the_deposit(soil, classes):
    assert [port.ground_class(soil, thickness, port.coefficients()) for thickness in (5, 24.9, 25)] == classes


def test_the_seismic_coefficient_is_a_product_of_three():
    results = run(wharf(level1_class="special", region="B", ground_class="I"))
    assert results.summary()["analyses"]["a"]["port"]["response_kh"] == pytest.approx(0.13 * 0.8 * 1.5)
    assert not lacking(results)


def test_shaft_springs_give_the_closed_form_in_uniform_clay():
    data = wharf()
    data["wharf"] = {"axial_springs": "tip-and-shaft"}
    data["ground"]["layers"] = [{"thickness": 40, "soil": "clay", "N": 8, "c": 40, "submerged_unit_weight": 6}]
    data["footing"]["depth"] = 0.0
    data["piles"] = [{"type": "P", "x": x, "y": 0} for x in (-4, 4)]
    rigidity = 2e8 * math.pi * (0.798**2 - 0.776**2) / 4
    shaft, tip = math.pi * 0.8 * 40 / 0.01, 6000 * math.pi * 0.16 / 0.001
    impedance, t = math.sqrt(shaft * rigidity), math.tanh(30 * math.sqrt(shaft / rigidity))
    springs = solve(data)["piles"][0]["springs"]
    assert springs["Kv"] == pytest.approx((tip + impedance * t) / (1 + tip * t / impedance))
    assert springs["pull_limit"] == pytest.approx(math.pi * 0.8 * 40 * 30)


def test_a_fault_scales_the_record_to_its_peak():
    log = 0.53 * 7.2 - math.log10(10 + 0.0062 * 10 ** (0.53 * 7.2)) - 0.00169 * 10 + 0.524
    motion = MOTION | {"fault": {"magnitude": 7.2, "distance": "10 km"}}
    plain, scaled = (
        run({"standard": "port-1999", "analyses": {"a": {"type": "spectrum", "motion": one, "periods": 0.5}}})
        for one in (MOTION, motion)
    )
    peak = np.abs(pilefem.readers.read_record(MOTION["file"]).acceleration).max()
    before, after = (one.summary()["analyses"]["a"]["spectrum"]["displacement"][0] for one in (plain, scaled))
    assert after / before == pytest.approx(10**log / 100 / peak)
    assert not lacking(scaled)


def test_derived_axial_springs_ask_for_all_that_is_not_known():
    data = wharf()
    del data["pile_types"]["P"]["qd"]
    data["ground"]["layers"] = [data["ground"]["layers"][0] | {"thickness": 20}, {"thickness": 20, "soil": "rock"}]
    with pytest.raises(pilefem.InputError) as error:
        run(data)
    assert {"pile_types.P.qd", "ground.layers[1].f", "ground.layers[1].lateral"} <= {
        p.key for p in error.value.problems
    }


@pytest.mark.parametrize(
    ("check", "words"),
    [
        ({"region": "A", "ground_class": "I"}, "level1_class: missing"),
        ({"region": "A", "level1_class": "A"}, "ground_class: missing"),
        ({"ground_class": "I"}, "would be ignored"),
        ({"region": "A", "level1_class": "A", "ground_class": "I", "response_kh": 0.2}, "beside region"),
    ],
)
def test_bad_input_is_refused_by_key(check, words):
    with pytest.raises(pilefem.InputError, match=words):
        run(wharf(**check))
