import copy
import json
import pickle
import subprocess
import sys
from math import cos, pi, radians
from pathlib import Path

import numpy as np
import pytest

from pilefem.case import Case, ElasticSection, Footing, Ground, Layer, Load, Piles, PileType, Pushover, Static
from pilefem.errors import InputError

ROOT = Path(__file__).parents[2]


def test_built_from_objects_with_defaults():
    case = Case(
        ground=Ground(layers=[Layer(thickness=20)]),
        pile_types={"P": PileType(length=10, section=ElasticSection(diameter=1, E=2e8, A=0.1, I=0.01))},
        piles=[Piles(type="P", x=np.arange(2) * 3.0, y=np.int64(0))],
        loads={"wind": Load(H="1 MN")},
        analyses={"a": Static(load="wind")},
    )
    assert (case.format, case.source, case.footing, case.loads["wind"].H) == (1, None, Footing(depth=0), 1000)
    assert (case.piles[0].x, case.piles[0].y) == ((0.0, 3.0), (0.0,))
    assert (case.pile_types["P"].head, case.pile_types["P"].tip) == ("fixed", "free")
    assert case.to_dict()["analyses"] == {"a": {"type": "static", "load": "wind"}}
    assert case.to_dict()["format"] == 1
    assert "footing" not in case.to_dict()
    assert Case.from_dict(case.to_dict()) == case


def test_pile_order_is_entries_then_x_then_y(case):
    assert [(pile.index, pile.entry_index, pile.type_name, pile.x, pile.y) for pile in case.placed] == [
        (0, 0, "P", -3, -2),
        (1, 0, "P", -3, 2),
        (2, 0, "P", 0, -2),
        (3, 0, "P", 0, 2),
        (4, 1, "steel", 3, 0),
    ]
    assert case.placed is case.placed
    assert (case.placed[4].entry, case.placed[4].type) == (case.piles[1], case.pile_types["steel"])


def test_segments_and_section_properties(case):
    (start, joint, pipe), (same_joint, end, elastic) = case.pile_types["steel"].segments
    assert (start, joint, same_joint, end) == (0, 10, 10, 25)
    assert (pipe.area, pipe.inertia) == pytest.approx((pi / 4 * (0.8**2 - 0.776**2), pi / 64 * (0.8**4 - 0.776**4)))
    assert (elastic.area, elastic.inertia) == (0.02, 0.002)
    ((start, end, concrete),) = case.pile_types["P"].segments
    assert (start, end, concrete.area, concrete.inertia) == pytest.approx((0, 20, 1.130973, 0.1017876), rel=1e-6)


def test_lone_values_stand_for_lists(edited):
    case = Case.from_dict(edited({"ground.layers[1].lateral.pu": "0.2 MPa"}))
    assert case.ground.layers[1].lateral.pu == (200, 200)
    assert case.analyses["verdict"].hold == ("dead",)


def test_target_takes_the_dimension_of_its_control():
    assert Pushover(push="a", control="sway", target="-50 mm").target == -0.05
    assert Pushover(push="a", control="rotation", target="1 deg").target == pytest.approx(radians(1))
    with pytest.raises(InputError, match=r"^target: .* a rotation"):
        Pushover(push="a", control="rotation", target="50 mm")


def test_round_trips(case):
    data = json.loads(json.dumps(case.to_dict()))
    assert data["pile_types"]["P"]["section"]["fck"] == 24000
    again = Case.from_dict(data, source="other.toml")
    for twin in (again, pickle.loads(pickle.dumps(again)), copy.deepcopy(again), again.model_copy()):
        assert (twin, hash(twin), twin.to_dict(), twin.placed) == (case, hash(case), data, case.placed)
        assert twin.source == "other.toml"
    assert Case.from_dict(json.loads(case.model_dump_json())) == case


def test_nothing_can_be_changed(case):
    with pytest.raises(ValueError, match="frozen"):
        case.ground.layers[0].thickness = 1
    with pytest.raises(TypeError):
        case.loads["other"] = Load()
    with pytest.raises((ValueError, AttributeError)):
        case.placed = ()


def test_copies_are_validated_and_placed_afresh(case):
    assert len(case.placed) == 5
    moved = case.model_copy(update={"piles": [{"type": "P", "x": "50 cm", "y": 0}]})
    assert [(pile.x, pile.y) for pile in moved.placed] == [(0.5, 0)]
    assert moved != case
    with pytest.raises(InputError, match="layers end at 30 m"):
        case.model_copy(update={"footing": Footing(depth=20)})
    with pytest.raises(InputError, match="did you mean"):
        case.footing.model_copy(update={"dept": 1})


@pytest.mark.parametrize(
    "build",
    [
        lambda: Layer(thickness=-1),
        lambda: Layer.model_validate({"thickness": True}),
        lambda: Layer(thickness=1).copy(update={"N": -1}),
        lambda: Layer(thickness=1, self=1),
        lambda: Case(),
        lambda: Case.from_dict([]),
        lambda: Case.from_dict({1: 2}),
        lambda: Ground(layers=[Footing()]),
    ],
)
def test_python_callers_get_input_errors(build):
    with pytest.raises(InputError):
        build()


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("format", 0, "format = 1"),
        ("format", True, "format = 1"),
        ("title", "a\0b", "control character"),
        ("standard", "jra2012", '"jra-2012"'),
        ("source", "a.toml", "unknown key"),
        ("coefficients.alpha", "2 m", "no unit"),
        ("ground.layers", {"thickness": 1}, "must be a list"),
        ("ground.layers", [{"thickness": 1}] * 1001, "at most 1,000"),
        ("ground.layers[0].thickness", ..., "missing; give a number in m"),
        ("ground.layers[0].thickness", 1e-300, "too small"),
        ("ground.layers[0].soil", "Sand", 'did you mean "sand"'),
        ("ground.layers[0].DE", 1.5, "at most 1"),
        ("ground.layers[0].phi", 90, "less than 90"),
        ("ground.layers[0].lateral.kh", -1, "at least 0 kN/m3"),
        ("ground.layers[0].lateral.pu", 1, "unknown key"),
        ("ground.layers[1].lateral.model", ..., "missing"),
        ("ground.layers[1].lateral.model", "bi-linear", 'did you mean "bilinear"'),
        ("ground.layers[1].lateral.pu", [1, 2, 3], "[top, bottom]"),
        ("pile_types.P.length", 28.00001, "layers end at 30 m"),
        ("pile_types.P.section", ..., "missing"),
        ("pile_types.P.section.length", 20, "lone section"),
        ("pile_types.P.section.bars[0].cover", 150, '"150 mm"'),
        ("pile_types.P.section.bars[0].count", 2.5, "whole number"),
        ("pile_types.P.section.bars[0].size", "D33", '"D32"'),
        ("pile_types.P.section.bending.curvature[0]", 0, "without the origin"),
        ("pile_types.P.section.bending.curvature[2]", 3e-3, "rising order"),
        ("pile_types.P.section.bending.moment[0]", 0, "without the origin"),
        ("pile_types.P.section.bending.moment[2]", -1, "at least 0"),
        ("pile_types.P.section.bending.moment", [1, 2], "one moment for each"),
        ("pile_types.P.section.bending.yield_corner", 4, "from 1 to 3"),
        ("pile_types.P.head", "hinged", '"pinned"'),
        ("pile_types.P.head.rotation[1]", 0.01, "rising order"),
        ("pile_types.P.sections", [{"shape": "elastic", "diameter": 1, "E": 1, "A": 1, "I": 1}], "keep one"),
        ("pile_types.steel.sections[0].length", ..., "but the last"),
        ("pile_types.steel.sections[0].thickness", 0.4, "radius"),
        ("pile_types.steel.axial.push_limit", 0, "greater than 0"),
        ("piles[1].type", "stel", 'did you mean "steel"'),
        ("piles[1].batter", -61, "at least -60"),
        ("piles[1].x", [], "at least 1"),
        ("loads.flow.ground_displacement.depth[1]", 0, "rising order"),
        ("analyses", {}, "at least 1"),
        ("analyses.常時.type", ..., "missing"),
        ("analyses.常時.load", "daed", 'did you mean "dead"'),
        ("analyses.常時.p_delta", 1, "true or false"),
        ("analyses.常時.steps", 100_001, "100,000"),
        ("analyses.常時.element_length", 0.001, "at least 0.01 m"),
        ("analyses.push.hold[1]", "flw", 'did you mean "flow"'),
        ("analyses.push.control", "swey", 'did you mean "sway"'),
        ("analyses.push.target", ..., "missing"),
        ("analyses.push.target", 0, "must not be 0"),
        ("analyses.verdict.hold", "live", "no load is named"),
        ("analyses.verdict.target", 0.1, "load control"),
        ("analyses.verdict.kh", ..., "check needs"),
        ("analyses.verdict.top_height", ..., "check needs"),
        ("analyses.verdict.condition", "level1", "level2"),
    ],
)
def test_a_bad_value_gives_one_problem_at_its_key(problems, key, value, words):
    found = problems({key: value})
    assert list(found) == [key]
    assert words in found[key]


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({"pile_types.steel.sections[1].length": 14}, ["pile_types.steel.sections"]),
        ({"pile_types.steel.sections[0].length": 25}, ["pile_types.steel.sections"]),
        ({"footing.depth": -30}, ["pile_types.P.length"]),
        ({"piles[1].x": 0.99, "piles[1].y": 2}, ["piles[1]"]),
        ({"piles[0].y": [2, 2]}, ["piles[0]"]),
        ({"piles[0].x": list(range(10_000)), "piles[0].y": list(range(10_000))}, ["piles"]),
        ({"loads.quake": {"direction": 30}}, ["analyses.push.push", "analyses.verdict.push"]),
        ({"loads.flow": {"H": 5, "direction": 90, "Fy": -5}, "analyses.push.push": "flow"}, ["analyses.push.push"]),
        (
            {"standard": ..., "analyses.push.liquefied": True},
            ["analyses.常時.condition", "analyses.push.liquefied"],
        ),
        ({"analyses.push.control": "top_sway"}, ["analyses.push.top_height"]),
        ({"analyses.push.control": "rotation", "footing.rotation": "fixed"}, ["analyses.push.control"]),
        ({"analyses.verdict.control": "sway", "analyses.verdict.target": 1}, ["analyses.verdict.control"]),
        ({"format": 2, "novelty": 1, "footing.depth": "x"}, ["format"]),
        ({"pile_types.P.length": ..., "pile_types.P.lenght": 20}, ["pile_types.P.lenght"]),
    ],
)
def test_keys_that_disagree(problems, changes, keys):
    assert list(problems(changes)) == keys


@pytest.mark.parametrize(
    "changes",
    [
        {"pile_types.P.length": 28.0000005},
        {"pile_types.steel.length": 28 / cos(radians(10))},
        {"pile_types.steel.sections[1].length": 15.0000005},
        {"footing.depth": -30, "pile_types.P.tip": "fixed"},
        {"piles[1].x": 1, "piles[1].y": 2},
        {"analyses.push.push": "flow"},
        {"pile_types.P.section.bending.moment": [250, 250, 0]},
    ],
)
def test_cases_on_the_edge_are_accepted(edited, changes):
    assert Case.from_dict(edited(changes)).placed


@pytest.mark.parametrize("name", ["", " ", "a/b", "a.b", "a[0]", "a@b", "a\nb"])
def test_analysis_names_must_fit_in_a_path(problems, name):
    (message,) = problems({"analyses": {name: {"type": "static", "load": "dead"}}}).values()
    assert "name" in message


def test_faults_in_one_part_do_not_hide_those_in_another(problems):
    changes = {
        "ground.layers[0].N": -1,
        "pile_types.P.section.E": "x",
        "pile_types.P.section.bars[0].cover": 1,
        "analyses.push.push": "quak",
    }
    assert list(problems(changes)) == list(changes)


def test_a_flood_of_problems_is_cut_short(problems):
    found = problems({"piles[0].x": ["a"] * 5000})
    assert len(found) == 101
    assert "first 100" in found[""]


def test_one_overlap_is_found_among_ten_thousand_piles(problems):
    grid = [3.0 * index for index in range(99)]
    found = problems({"piles[0].x": grid, "piles[0].y": grid, "piles[1].x": 150.7, "piles[1].y": 149.3})
    assert "piles[0] at (150, 150)" in found["piles[1]"]


def test_importing_leaves_the_numerical_libraries_alone():
    script = "import sys, pilefem.case; print(sorted({'numba', 'scipy', 'h5py'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "[]"
