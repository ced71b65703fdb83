"""A combination is the load that one would get by summing its parts by hand."""

import pytest

import pilefem
from pilefem.verify import cross_check
from tests.builders import SECTION, SPRING, bilinear, data, run, solve

GRID = [{"x": [-2.5, 2.5], "y": [-1.5, 1.5]}]
PARTS = {
    "dead": {"V": 2000},
    "wind": {"H": 100, "M": 300, "direction": 30, "on_piles": [{"distance": [0, 3], "w": [4, 8], "piles": [1]}]},
    "brake": {"H": 80, "direction": 120, "at": "pier-top"},
    "quake_x": {"inertia": 0.2},
    "quake_y": {"inertia": 0.2, "direction": 90},
    "slide": {"ground_displacement": {"depth": [0, 6], "value": [0.02, 0]}, "direction": 30},
    "creep": {"ground_displacement": {"depth": [0, 4, 9], "value": [0.01, 0.01, 0]}, "direction": 210},
}


def job(load, **keys):
    made = data(pile={"axial": SPRING}, piles=GRID, footing={"weight": 800}, load=load, loads=PARTS, **keys)
    return made | {"pier": {"height": 8, "section": SECTION, "top_weight": 500}}


def global_movement(summary, direction):
    turn = complex(*pilefem.case.loads.in_plan(direction))
    footing = summary["footing"]
    return turn * complex(footing["sway"], footing["cross_sway"]), footing["settlement"], footing["twist"]


def test_on_linear_ground_the_results_are_the_factored_sum():
    factors = {"dead": 1.25, "wind": 1.4, "brake": -0.5, "quake_x": 1, "quake_y": 0.3, "slide": 1.2, "creep": 2}
    whole = global_movement(solve(job({"combine": factors})), 30)
    each = {name: global_movement(solve(job(PARTS[name])), PARTS[name].get("direction", 0)) for name in factors}
    summed = [sum(factor * each[name][index] for name, factor in factors.items()) for index in range(3)]
    assert whole == pytest.approx(summed, rel=1e-4)


def test_the_parts_rise_together_on_ground_that_yields():
    soft = {"layers": [bilinear(60, 10000, [20, 400])], "type": "pushover"}
    nested = job({"combine": {"both": 2, "dead": -1}, "T": 40}, **soft)
    nested["loads"]["both"] = {"combine": {"dead": 1, "wind": 2.5}}
    line = {"distance": [0, 3], "w": [20, 40], "piles": [1]}
    by_hand = job({"V": 2000, "H": 500, "M": 1500, "T": 40, "direction": 30, "on_piles": [line]}, **soft)
    found, wanted = solve(nested), solve(by_hand)
    assert found["events"]
    assert found["footing"] == pytest.approx(wanted["footing"], rel=1e-6)
    assert found["loads"]["push"] == pytest.approx(wanted["loads"]["push"], abs=1e-9)


def test_hand_methods_take_a_combination_of_forces():
    loads = {"dead": {"V": 900}, "live": {"H": 100, "M": 50}}
    case = pilefem.Case.from_dict(data(piles=GRID, load={"combine": {"dead": 1.25, "live": 1.75}}, loads=loads))
    found = cross_check(case, "a")
    assert not found.left_out
    assert found.spreads[0].spread < 0.02


def test_given_axial_forces_are_factored():
    loads = {"dead": {"axial": [400]}, "live": {"H": 10, "axial": [100]}}
    found = solve(data(load={"combine": {"dead": 1.2, "live": 1.6}}, loads=loads))
    assert found["piles"][0]["head"]["axial"] == pytest.approx(640)


def test_a_file_keeps_the_combination_and_its_report_shows_it(tmp_path):
    results = run(job({"combine": {"dead": 1.25, "wind": 1.75, "slide": 1}}, type="pushover"))
    results.save(tmp_path / "a.h5")
    stored = pilefem.read_results(tmp_path / "a.h5")
    assert stored.case == results.case
    pilefem.report.write_report(stored, tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "Loads on piles" in page
    assert "Combinations" in page


@pytest.mark.parametrize(
    ("load", "keys", "message"),
    [
        ({"combine": {"daed": 1}}, {}, 'combine.daed: no load is named "daed"; did you mean "dead"'),
        ({"combine": {"push": 1}}, {"type": "pushover"}, "leads back to itself"),
        ({"combine": {"dead": 0}}, {"type": "pushover"}, "is zero"),
        ({"combine": {"dead": 1}, "at": "pier-top"}, {}, "at: would be ignored"),
        ({"combine": {"quake_x": 1, "slide": 1}}, {}, "moves across"),
        ({"combine": {"dead": 1, "brake": 1}}, {"method": "displacement"}, "a load on the pier"),
        ({"combine": {"wind": 1}}, {"method": "displacement"}, "loads.wind.on_piles"),
    ],
)
def test_what_cannot_be_summed_is_refused(load, keys, message):
    with pytest.raises(pilefem.InputError, match=message):
        run(job(load, **keys))
