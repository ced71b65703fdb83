"""Piles and piers that are not round, against round piles that must act the same, and against closed forms."""

import math

import numpy as np
import pytest

import pilefem
from pilefem import InputError, report
from pilefem.study import Study, run_study
from tests.builders import bilinear, data, linear, run, solve

E = 2e8
H = {"shape": "h", "size": [0.35, 0.3], "flange": 0.019, "web": 0.012, "E": E}
AREA = 2 * 0.3 * 0.019 + 0.312 * 0.012
INERTIA = {"x": 0.012 * 0.312**3 / 12 + 2 * 0.3 * 0.019 * (0.019**2 / 12 + 0.1655**2), "y": 8.5544928e-5}
WIDTH = {"x": 0.3, "y": 0.35}
TABLES = {
    axis: {"curvature": [moment / (E * INERTIA[axis]), 1.0], "moment": [moment, 1.005 * moment]}
    for axis, moment in (("x", 300), ("y", 120))
}
TABLED = H | {"bending": TABLES["x"], "bending_y": TABLES["y"]}
CLAY = {"thickness": 30, "soil": "clay", "c": 30, "unit_weight": 17}
SOILS = {
    "plain": [bilinear(30, 15000, 150)],
    "curve": [CLAY | {"lateral": {"model": "api-clay", "eps50": 0.01, "cyclic": False}}],
}
GRID = {"x": [-1.0, 1.0], "y": [-1.0, 1.0]}


def stand_in(axis, **keys):
    """The round pile that acts as the H does along one of its axes."""
    return {"shape": "elastic", "diameter": WIDTH[axis], "E": E, "A": AREA, "I": INERTIA[axis]} | keys


def job(section, **keys):
    return data(pile={"length": 12, "section": section} | keys.pop("pile", {}), **keys)


def chang(axis, force):
    beta = (15000 * WIDTH[axis] / (4 * E * INERTIA[axis])) ** 0.25
    return force / (2 * E * INERTIA[axis] * beta**3)


@pytest.mark.parametrize(("turn", "direction"), [(0, 30), (25, 0), (100, 55), (-90, 0), (30, 30)])
def test_a_skew_push_is_the_sum_of_those_along_the_axes(turn, direction):
    load = {"H": 50, "direction": direction}
    found = solve(job(H, pile={"length": 25}, layers=[linear(30, 15000)], piles=[{"turn": turn}], load=load))
    cos, sin = math.cos(math.radians(direction - turn)), math.sin(math.radians(direction - turn))
    x, y = chang("x", 50 * cos), chang("y", 50 * sin)
    assert found["footing"]["sway"] == pytest.approx(x * cos + y * sin, rel=1e-4)
    assert found["footing"]["cross_sway"] == pytest.approx(y * cos - x * sin, rel=1e-3, abs=1e-9)
    profile = found["piles"][0]["profile"]
    assert abs(np.trapezoid(profile["reaction"], profile["distance"])) == pytest.approx(50, rel=0.005)


@pytest.mark.parametrize("soil", SOILS)
@pytest.mark.parametrize(
    ("axis", "turn", "load", "options"),
    [
        ("x", 0, {"H": 100}, {}),
        ("y", 90, {"H": 100}, {"element": "mean-moment"}),
        ("y", 0, {"H": 100, "direction": 90}, {"coupling": "independent"}),
        ("x", 0, {"H": 100, "V": 100}, {"p_delta": True}),
    ],
)
def test_along_an_axis_a_group_yields_as_round_piles_do(soil, axis, turn, load, options):
    push = {"type": "pushover", "control": "sway", "target": 0.15, "steps": 5, "layers": SOILS[soil], "load": load}
    found = solve(job(TABLED, piles=[GRID | {"turn": turn}], **push, **options))
    wanted = solve(job(stand_in(axis, bending=TABLES[axis]), piles=[GRID], **push, **options))
    assert found["curve"]["factor"] == pytest.approx(wanted["curve"]["factor"], rel=1e-4)
    mine, theirs = ({(e["kind"], e["pile"]): e["factor"] for e in one["events"]} for one in (found, wanted))
    assert ("yield", 0) in mine
    assert mine == pytest.approx(theirs, rel=2e-3)
    assert found["piles"][0]["sections"][0]["axis"] == axis


@pytest.mark.parametrize("soil", SOILS)
def test_the_plane_across_the_load_has_its_own_soil_table_and_events(soil):
    """A force given as Fy leaves the analysis's direction along x, and so bends the piles in their second plane."""
    options = {"layers": SOILS[soil], "footing": {"rotation": "fixed"}, "element_length": 0.1}
    found = solve(job(TABLED | {"GA": 9e4, "GA_y": 3e5}, load={"Fy": 125}, **options))
    wanted = solve(job(stand_in("y", bending=TABLES["y"], GA=3e5), load={"H": 125}, **options))
    assert found["footing"]["cross_sway"] == pytest.approx(wanted["footing"]["sway"], rel=1e-4)
    mine, theirs = (one["piles"][0]["profile"] for one in (found, wanted))
    assert mine["cross_reaction"] == pytest.approx(theirs["reaction"], rel=1e-3, abs=1e-3)
    mine, theirs = ({event["kind"]: event["factor"] for event in one["events"]} for one in (found, wanted))
    assert "yield" in mine
    assert mine == pytest.approx(theirs, rel=2e-3)
    assert any("yields about each axis on its own" in line for line in found["warnings"])


def test_moving_ground_bears_only_on_the_faces_that_it_meets():
    load = {"ground_displacement": {"depth": [0, 6], "value": [0.1, 0]}}
    options = {"layers": [bilinear(30, 15000, 600)], "footing": {"rotation": "fixed"}, "load": load}
    found, wanted = solve(job(H, **options)), solve(job(stand_in("x"), **options))
    assert found["piles"][0]["max_moment"] == pytest.approx(wanted["piles"][0]["max_moment"], rel=1e-5)
    assert found["events"] == wanted["events"] == []


@pytest.mark.parametrize("coupling", ["resultant", "independent"])
def test_piles_that_are_turned_differently_are_not_taken_as_alike(coupling):
    piles = [{"x": [-1.0, 1.0], "y": y, "turn": turn} for y, turn in ((-1.0, 0), (0.0, 90), (1.0, 0))]
    options = {"layers": [linear(30, 15000)], "footing": {"rotation": "fixed"}, "coupling": coupling}
    found = solve(job(H, pile={"length": 25}, piles=piles, load={"H": 300, "Fy": 200}, **options))
    stiffness = {axis: 2 / chang(axis, 1) for axis in "xy"}
    assert found["footing"]["sway"] == pytest.approx(300 / (4 * stiffness["x"] + 2 * stiffness["y"]), rel=1e-4)
    assert found["footing"]["cross_sway"] == pytest.approx(200 / (2 * stiffness["x"] + 4 * stiffness["y"]), rel=1e-4)


@pytest.mark.parametrize("seed", range(2))
def test_a_mixed_group_acts_alike_however_the_whole_job_is_turned(seed):
    random = np.random.default_rng(seed)
    places, angles = random.uniform(-4, 4, (3, 2)), random.uniform(0, 180, (3, 2))
    sections = [
        {"shape": "circle", "diameter": 0.4, "E": 2.5e7, "length": 1.5},
        H | {"fibres": True, "yield_stress": 3e5},
    ]
    found = []
    for turn in (0, 37):
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        piles = [
            {
                "x": x * cos - y * sin,
                "y": x * sin + y * cos,
                "turn": own + turn,
                "batter": 8,
                "batter_direction": lean + turn,
            }
            for (x, y), (own, lean) in zip(places.tolist(), angles.tolist(), strict=True)
        ]
        load = {"H": 200, "V": 300, "direction": 10 + turn, "on_piles": [{"distance": [0, 3], "w": 12}]}
        plain = data(
            pile={"length": 12, "sections": sections, "section": None}, piles=piles, layers=SOILS["curve"], load=load
        )
        found.append(solve(plain))
    assert found[0]["footing"] == pytest.approx(found[1]["footing"], rel=1e-5)
    assert found[0]["piles"][1]["head"] == pytest.approx(found[1]["piles"][1]["head"], rel=1e-4)


def test_a_linear_group_gives_its_stiffness_about_both_axes():
    found = solve(job(H, pile={"length": 25}, layers=[linear(30, 15000)], piles=[GRID]))
    diagonal = np.diag(found["footing_stiffness"]["full"])
    assert diagonal[:2] == pytest.approx([8 / chang("x", 1), 8 / chang("y", 1)], rel=1e-4)


def test_a_pile_pushed_about_its_strong_axis_buckles_about_its_weak_one():
    pile, footing = {"length": 10, "tip": "fixed"}, {"depth": -10}
    euler = math.pi**2 * E * INERTIA["y"] / 20**2
    with pytest.raises(pilefem.NoEquilibrium, match="buckles") as failed:
        run(job(H, pile=pile, footing=footing, load={"H": 1, "V": 2 * euler}, p_delta=True))
    assert failed.value.results.summary()["analyses"]["a"]["factor"] == pytest.approx(0.5, abs=0.02)


def test_a_wall_pier_has_a_period_for_each_axis():
    plain = job(stand_in("x"), piles=[GRID], pile={"tip": "fixed", "length": 0.01}, footing={"depth": -0.01})
    wall = {"shape": "rectangle", "size": [0.2, 0.4], "E": 2.5e7, "mass": 0}
    plain["pier"] = {"height": 8, "top_weight": 98.0665, "section": wall}
    plain["analyses"] = {"a": {"type": "modal", "count": 2}, "b": {"type": "static", "load": "push"}}
    plain["loads"]["push"] = {"H": 1, "direction": 45, "at": "pier-top"}
    found = run(plain).summary()["analyses"]
    stiffness = 3 * 2.5e7 * 0.08 * np.array([0.2, 0.4]) ** 2 / 12 / 8**3
    assert [mode["period"] for mode in found["a"]["modes"]] == pytest.approx(
        2 * math.pi * np.sqrt(10 / stiffness), rel=1e-3
    )
    assert found["b"]["pier"]["top_sway"] == pytest.approx((0.5 / stiffness).sum(), rel=1e-3)


def test_a_turned_group_is_shaken_as_its_stand_in_is(tmp_path):
    time = np.arange(60) * 0.02
    record = tmp_path / "motion.csv"
    np.savetxt(
        record, np.c_[time, 3 * np.sin(9 * time)], delimiter=",", header="time (s),acceleration (m/s2)", comments=""
    )
    peaks = []
    for section, turn in ((H, 90), (stand_in("y", mass=77 * AREA / 9.80665), 0)):
        plain = job(section, layers=SOILS["plain"], piles=[GRID | {"turn": turn}], footing={"weight": 1200})
        damping = {"ratio": 0.05, "periods": [0.5, 0.1]}
        plain["analyses"]["a"] = {"type": "time-history", "motion": {"file": str(record)}, "damping": damping}
        found = solve(plain)
        peaks.append((found["peak"]["sway"], found["piles"][0]["peak"]["moment"]))
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-4)


def test_friction_and_bearing_act_on_the_box():
    layer = linear(30, 15000) | {"shaft": {"model": "bilinear", "k": 2e4, "f": 40}}
    axial = {"model": "t-z", "tip": {"model": "bilinear", "k": 1e5, "q": 3000}}
    found = solve(job(H, layers=[layer], pile={"axial": axial}, load={"V": 100}))
    assert found["piles"][0]["springs"]["push_limit"] == pytest.approx(40 * 1.3 * 12 + 3000 * 0.105)


def test_a_hand_method_takes_a_square_pile_in_linear_soil():
    square = {"shape": "rectangle", "size": [0.4, 0.4], "E": 3e7}
    sways = [
        solve(job(square, piles=[{"turn": 20}], method=one))["footing"]["sway"] for one in ("fe", "transfer-matrix")
    ]
    assert sways[0] == pytest.approx(sways[1], rel=1e-5)


def test_a_study_turns_and_resizes_the_piles(tmp_path):
    case = pilefem.Case.from_dict(job(H, layers=SOILS["plain"], piles=[GRID], load={"H": 300}))
    vary = {"pile_types.P.section.size[1]": [0.3, 0.35], "piles[0].turn": [0, 90, 30, -30]}
    study = Study(case, vary=vary, outputs=["a.footing.cross_sway", "a.footing.sway"])
    found = run_study(study, tmp_path / "study.h5", workers=1)
    alone = [pilefem.run(study.case(index)) for index in range(len(study))]
    for path in study.outputs:
        assert np.ravel(found[path]).tolist() == pytest.approx([one[path] for one in alone], abs=1e-10)


RING = {"model": "capping-ring", "ring": "N", "overlap": 0.05, "ring_height": 0.15, "Ec": 2.5e7}
SAND = [{"thickness": 30, "soil": "sand", "N": 10, "phi": 30, "unit_weight": 18}]


@pytest.mark.parametrize(
    ("plain", "fault"),
    [
        (job(H, layers=[CLAY | {"lateral": {"model": "pisa-clay", "G0": 5e4}}]), "PISA curves are for round piles"),
        (job(H, method="chang"), "cannot take the two axes of pile_types.P"),
        (job(H, pile={"head": RING}), 'pile_types.P.section.shape: "h" has no diameter'),
        *[
            (job(H, layers=SAND, standard=name, condition="level1"), 'pile_types.P.section.shape: "h" has no diameter')
            for name in ("jra-2012", "railway-1999", "port-1999", "aij-2019")
        ],
        (job(H | {"bending": TABLES["x"]}, piles=[{"turn": 90}]), "section.bending_y: missing"),
        (job(H | {"bending": TABLES["x"]}, load={"H": 10, "Fy": 5}), "section.bending_y: missing"),
        (job(stand_in("x"), piles=[{"turn": 90}]), "turn: would be ignored"),
        (job(H, piles=[{"x": [0, 0.33]}]), "overlaps"),
        (job(H | {"flange": 19}), 'flange: must be less than half of size.0., 0.175 m.*"19 mm"'),
        (job(H | {"fibres": True}), "yield_stress: missing"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(plain, fault):
    with pytest.raises(InputError, match=fault):
        run(plain)


def test_piles_may_stand_as_close_as_their_faces_allow():
    assert len(pilefem.Case.from_dict(job(H, piles=[{"x": [0, 0.31], "turn": 90}])).placed) == 2


def test_the_report_draws_and_lists_both_axes(tmp_path):
    run(job(TABLED, piles=[GRID | {"turn": 90}])).save(tmp_path / "a.h5")
    results = pilefem.read_results(tmp_path / "a.h5")
    corners = report.plot_plan(results).collections[1].get_paths()[0].vertices
    assert np.ptp(corners, axis=0) == pytest.approx([0.3, 0.35])
    report.write_report(results, tmp_path / "a.html", lang="ja")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    for words in ("H形鋼", "フランジ厚", "杭軸まわりの回転角", "曲げ剛性 EI 直角方向"):
        assert words in page
