"""Forces, moments and line loads along piles, against closed forms, equilibrium and the model with no shortcut."""

import math
import tomllib

import numpy as np
import pytest

import pilefem
from pilefem.foundation.model import frame
from tests.builders import DIAMETER, EI, ROOT, SECTION, SPRING, YIELDING, bilinear, data, linear, run, solve

K = 10000 * DIAMETER
BETA = (K / (4 * EI)) ** 0.25
GRID = [{"x": [-2.5, 0, 2.5], "y": [-1.5, 1.5]}]
T_Z = {"model": "t-z", "tip": {"model": "bilinear", "k": 1e5, "q": 5000}}
SHAFT = {"shaft": {"model": "bilinear", "k": 20000, "f": 80}}


def at(pile, name, distance):
    """The profile's values at a distance: two where it jumps."""
    profile = pile["profile"]
    return [value for own, value in zip(profile["distance"], profile[name], strict=True) if abs(own - distance) < 1e-9]


def long_pile(*on_piles, **keys):
    return solve(data(layers=[linear(95, 10000)], pile={"length": 90}, load={"on_piles": list(on_piles)}, **keys))


def cantilever(*on_piles, section=SECTION, **keys):
    pile = {"length": 10, "tip": "fixed", "section": section}
    return solve(data(pile=pile, footing={"depth": -10}, load={"on_piles": list(on_piles)}, **keys))


def test_a_force_deep_in_a_long_pile():
    pile = long_pile({"distance": 44.37, "H": 100})["piles"][0]
    assert at(pile, "deflection", 44.37) == pytest.approx([100 * BETA / (2 * K)] * 2, rel=1e-5)
    assert at(pile, "shear", 44.37) == pytest.approx([-50, 50], rel=1e-4)
    assert (pile["max_moment"], pile["max_moment_at"]) == pytest.approx((100 / (4 * BETA), 44.37), rel=1e-4)
    assert pile["max_shear"] == pytest.approx(50, rel=1e-4)


def test_a_moment_deep_in_a_long_pile():
    pile = long_pile({"distance": 44.37, "M": 100})["piles"][0]
    assert at(pile, "rotation", 44.37) == pytest.approx([100 * BETA**3 / K] * 2, rel=1e-5)
    assert at(pile, "moment", 44.37) == pytest.approx([-50, 50], rel=1e-4)


def test_a_linear_load_over_a_free_pile_bends_nothing():
    pile = long_pile({"distance": [0, 90], "w": [10, 40]})["piles"][0]
    assert pile["profile"]["deflection"] == pytest.approx(np.interp(pile["profile"]["distance"], (0, 90), (10, 40)) / K)
    assert pile["max_moment"] < 1e-4
    assert max(map(abs, pile["profile"]["shear"])) < 1e-4


@pytest.mark.parametrize("keys", [{}, {"element_length": 10}, {"element": "mean-moment", "element_length": 0.05}])
def test_a_cantilever_under_a_rising_load(keys):
    found = cantilever({"distance": [0, 10], "w": [0, 30]}, **keys)
    profile = found["piles"][0]["profile"]
    z = np.array(profile["distance"])
    assert found["footing"]["sway"] == pytest.approx(30 * 10**4 / (30 * EI), rel=1e-4)
    assert profile["shear"] == pytest.approx(1.5 * z**2, abs=1e-3)
    assert profile["moment"] == pytest.approx(0.5 * z**3, abs=1e-3)


@pytest.mark.parametrize("distance", [0, 0.02, 3.3, 9.98])
def test_a_force_and_a_moment_act_exactly_where_they_are_put(distance):
    found, arm = cantilever({"distance": distance, "H": 100, "M": 70}, element_length=2), 10 - distance
    sway = 100 * arm**2 * (30 - arm) / (6 * EI) + 70 * arm * (20 - arm) / (2 * EI)
    assert found["footing"]["sway"] == pytest.approx(sway, rel=1e-8)
    assert at(found["piles"][0], "moment", 10) == pytest.approx([100 * arm + 70])
    assert found["piles"][0]["head"]["shear"] == pytest.approx(0 if distance else 100, abs=1e-6)


def test_yield_is_seen_on_either_side_of_a_moment():
    loads = [{"distance": 0, "M": 1700}, {"distance": 0.9, "H": 500}, {"distance": 1.5, "M": -2000, "H": -500}]
    first = cantilever(*loads, section=YIELDING)["events"][0]
    assert (first["kind"], first["distance"]) == ("yield", 1.5)
    assert first["factor"] == pytest.approx(1500 / 2000, rel=1e-3)


def test_a_vertical_force_steps_the_axial_force():
    load = {"on_piles": [{"distance": 7, "V": 300}]}
    pile = solve(data(layers=[linear(60, 10000) | SHAFT], pile={"axial": T_Z}, load=load))["piles"][0]
    above, below = at(pile, "axial", 7)
    assert (pile["head"]["axial"], below - above) == pytest.approx((0, 300), abs=1e-5)


def random_job(seed):
    """Loads on all piles, a row, a centred pair or one pile; in one plane or not; some held."""
    rng = np.random.default_rng(seed)
    direction = 0 if seed % 3 else 35
    chosen = [[0, 1], [2, 3, 4, 5], [3], [0, 1, 2, 3, 4, 5]]

    def some():
        start, point = rng.uniform(0, 6, 2).round(2).tolist()
        line = {"distance": [start, start + 5], "w": rng.uniform(5, 30, 2).tolist()}
        force = {"distance": point, "H": rng.uniform(20, 90), "M": rng.uniform(-50, 50)}
        return [line | {"piles": chosen[seed % 4]}, force | {"piles": chosen[(seed + seed // 4) % 4]}]

    return data(
        layers=[bilinear(60, 10000, [60, 900])],
        pile={"axial": SPRING},
        piles=[GRID[0] | {"batter": 12 * (seed % 5 == 4)}],
        load={"H": 300, "direction": direction, "on_piles": some()},
        loads={"held": {"V": 3000, "on_piles": some()}},
        type="pushover",
        hold="held",
        coupling="independent" if seed % 2 else "resultant",
        element_length=0.25,
    )


@pytest.mark.parametrize("seed", range(10))
def test_no_shortcut_changes_the_answer(seed, monkeypatch):
    job = random_job(seed)
    quick = solve(job)
    whole_placing = frame.Placing.of
    monkeypatch.setattr(frame.Placing, "of", lambda group, actions, *_: whole_placing(group, actions, False, False))
    whole = solve(job)
    assert quick["footing"] == pytest.approx(whole["footing"], rel=1e-4, abs=1e-9)
    for one, other in zip(quick["piles"], whole["piles"], strict=True):
        for name in ("moment", "shear", "cross_moment", "cross_shear"):
            assert one["profile"][name] == pytest.approx(other["profile"][name], abs=0.05)
        assert one["head"]["axial"] == pytest.approx(other["head"]["axial"], abs=0.05)


@pytest.mark.parametrize("batter", [0, 15])
def test_the_ground_carries_all_that_is_put_on_the_piles(batter):
    on_piles = [{"distance": [1, 5], "w": 20, "piles": [0, 3]}, {"distance": 8, "H": 50, "direction": 90}]
    job = data(pile={"axial": SPRING}, piles=[GRID[0] | {"batter": batter}], load={"H": 70, "on_piles": on_piles})
    sine, cosine = math.sin(math.radians(batter)), math.cos(math.radians(batter))
    along = across = 0.0
    for pile in solve(job)["piles"]:
        profile = pile["profile"]
        along += cosine * np.trapezoid(profile["reaction"], profile["distance"]) + sine * pile["head"]["axial"]
        across += np.trapezoid(profile["cross_reaction"], profile["distance"])
    assert (along, across) == pytest.approx((70 + 2 * 80, 6 * 50), rel=2e-3)


def test_a_held_load_stays_in_the_section_forces_of_every_step():
    loads = {"current": {"on_piles": [{"distance": [0, 10], "w": 6}, {"distance": 4, "H": 30}]}}
    job = data(pile={"length": 10, "tip": "fixed"}, footing={"depth": -10}, loads=loads, type="pushover")
    job["analyses"]["a"] |= {"hold": "current", "control": "sway", "target": 0.2}
    arrays = run(job).arrays("a")
    pushed = arrays["load"] == "push"
    assert arrays["shear"][pushed, -1] == pytest.approx(90 + 100 * arrays["factor"][pushed], rel=1e-5)
    jump = np.flatnonzero(arrays["station_distance"] == 4)
    assert np.diff(arrays["shear"][pushed][:, jump]) == pytest.approx(30, rel=1e-4)


def test_a_line_load_can_be_the_push_under_sway_control():
    found = cantilever({"distance": [0, 10], "w": 1}, type="pushover", control="sway", target=0.1)
    assert found["factor"] == pytest.approx(0.1 * 8 * EI / 10**4)


def test_a_time_history_keeps_a_held_load(tmp_path):
    (tmp_path / "still.csv").write_text("time (s),acceleration (m/s2)\n0,0\n0.01,1e-9\n0.02,0\n")
    job = data(footing={"weight": 500}, load={"on_piles": [{"distance": 5, "H": -100}, {"distance": [0, 3], "w": -9}]})
    job["analyses"]["shaken"] = {
        "type": "time-history",
        "hold": "push",
        "motion": {"file": str(tmp_path / "still.csv")},
        "damping": {"ratio": 0.05, "periods": [0.1, 1]},
    }
    static, shaken = (one["piles"][0] for one in run(job).summary()["analyses"].values())
    assert shaken["peak"]["shear"] == pytest.approx(max(map(abs, static["profile"]["shear"])), rel=1e-5)
    assert shaken["peak"]["moment"] == pytest.approx(static["max_moment"], rel=1e-3)


def test_lateral_spreading_can_be_held():
    job = tomllib.loads((ROOT / "examples" / "abutment.toml").read_text(encoding="utf-8"))
    job = {key: job[key] for key in ("standard", "ground", "footing", "pile_types", "piles", "seismic")}
    level2 = {"type": "pushover", "condition": "level2", "liquefied": True, "earthquake": "type1"}
    job["loads"] = {"dead": {"V": 9000}, "flow": {"spreading": {"distance": 20, "PL": 25}}, "tap": {"H": 1e-3}}
    job["analyses"] = {
        "pushed": level2 | {"hold": "dead", "push": "flow"},
        "held": level2 | {"hold": ["dead", "flow"], "push": "tap"},
    }
    pushed, held = run(job).summary()["analyses"].values()
    assert pushed["footing"]["sway"] > 1e-3
    assert held["curve"]["sway"][0] == pytest.approx(pushed["footing"]["sway"], rel=2e-3)


@pytest.mark.parametrize(
    ("load", "keys", "message"),
    [
        ({"distance": 25, "H": 1}, {}, r"on_piles\[0\].distance: 25 m is beyond the tip"),
        ({"distance": 2, "H": 1, "piles": [1]}, {}, "there is no pile 1"),
        ({"distance": 2, "H": 1, "piles": [0, 0]}, {}, "names a pile twice"),
        ({"distance": 2, "w": 1}, {}, "w acts over a length"),
        ({"distance": [2, 3], "H": 1}, {}, "acts at a point"),
        ({"distance": [3, 2], "w": 1}, {}, "must rise"),
        ({"distance": 2}, {}, "give H, V or M"),
        ({"distance": 2, "V": 1}, {}, '"t-z"'),
        ({"distance": 2, "H": 0}, {"type": "pushover"}, "is zero"),
        ({"distance": 2, "H": 1}, {"method": "chang"}, "cannot take loads.push.on_piles"),
        ({"distance": [0, 2], "w": 1}, {"method": "transfer-matrix"}, "cannot take loads.push.on_piles"),
    ],
)
def test_what_cannot_be_honoured_is_refused(load, keys, message):
    with pytest.raises(pilefem.InputError, match=message):
        run(data(load={"on_piles": [load]}, **keys))


@pytest.mark.parametrize("distances", [[2.2], [2.2, 3.1]])
def test_point_loads_on_one_of_two_like_piles_leave_each_its_own_soil(distances):
    curve = {"model": "api-sand", "k": 2e4, "cyclic": False}
    sand = {"thickness": 30, "phi": 34, "unit_weight": 18, "lateral": curve}

    def profiles(*sizes):
        on_piles = [{"distance": at, "H": H, "piles": pile} for at in distances for pile, H in enumerate(sizes)]
        found = solve(data(layers=[sand], piles=[{"x": [-2, 2]}], load={"H": 300, "on_piles": on_piles}))
        return [
            dict(zip(pile["profile"]["distance"], pile["profile"]["reaction"], strict=True)) for pile in found["piles"]
        ]

    # A load of no account gives the second pile the stations of the first.
    for uneven, even in zip(profiles(200), profiles(200, 1e-9), strict=True):
        assert uneven == pytest.approx(even, abs=1e-4)
