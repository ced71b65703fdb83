"""Every blank in the ground is named in one run, and no standard takes rock for a soil."""

import copy
import re
import tomllib

import pytest

import pilefem
from pilefem import Case, InputError
from pilefem.case import doubts
from pilefem.job import plans
from tests.builders import data

PIER = tomllib.loads("""
standard = "jra-2012"
seismic = { zone = "A2", period = [0.7, 0.5] }
footing = { depth = 3.0, size = [8.4, 8.4], thickness = 2.2 }
piles = [{ type = "P", x = [-3.0, 3.0], y = [-3.0, 3.0] }]
design = { directions = ["+x"] }
[pile_types.P]
length = 16.0
construction = "cast-in-place"
[pile_types.P.section]
shape = "rc-circle"
diameter = 1.2
E = 2.5e7
fck = "24 MPa"
bars = [{ count = 24, size = "D32", grade = "SD345", cover = "160 mm" }]
hoops = { size = "D19", grade = "SD345", spacing = "150 mm" }
[structure]
type = "pier"
ultimate_kh = [0.55, 0.85]
allowable_ductility = [5.5, 4.5]
superstructure = { reaction = 6500, live = 1800, weight = [6000, 4700], height = [11.2, 12.9] }
parts = [{ name = "column", size = [2.2, 4.5, 7.0], base = 2.2 }]
""")
LOG = [
    {"thickness": 2, "N": 2, "name": "埋土"},
    {"thickness": 6, "soil": "clay", "N": 2},
    {"thickness": 7, "soil": "clay"},
    {"thickness": 1.5, "soil": "sand"},
    {"thickness": 0.5, "soil": "gravel", "N": 50},
    {"thickness": 6, "soil": "rock", "N": 50},
]
ROCK_SPRING = {"model": "bilinear", "kh": 3e5, "pu": 5000}
VALUES = {"soil": "sand", "N": 8, "unit_weight": 18, "submerged_unit_weight": 9, "phi": 30, "c": 40, "FC": 12}
VALUES |= {"D50": 0.004, "D10": 0.0005, "E0": 2e4, "f": 150, "Vs": 400, "lateral": ROCK_SPRING}
SAND = {"soil": "sand", "N": 20, "phi": 33, "unit_weight": 18, "submerged_unit_weight": 9}
ROCK = SAND | {"soil": "rock", "N": 50, "c": 300}


def problems(plain):
    try:
        plans(Case.from_dict(plain))
    except InputError as error:
        return {problem.key: problem.message for problem in error.problems}
    return {}


def pier(layers):
    return copy.deepcopy(PIER | {"ground": {"water_depth": 1.8, "layers": layers}})


def test_one_run_names_all_that_the_job_needs():
    plain = pier(LOG)
    asked = problems(plain)
    assert asked["ground.layers[0].FC"].endswith("(if the layer is sand)")
    assert not {"ground.layers[5].phi", "ground.layers[5].FC", "ground.layers[1].phi"} & asked.keys()
    del asked["pile_types.P.qd"]
    plain["pile_types"]["P"]["qd"] = 8000
    for key in asked:
        index, name = re.fullmatch(r"ground\.layers\[(\d+)\]\.(\w+)", key).groups()
        plain["ground"]["layers"][int(index)][name] = VALUES[name]
    assert problems(plain) == {}


def test_a_layer_with_no_class_is_asked_by_its_name():
    asked = problems(pier([*LOG[:-1], {"thickness": 6, "name": "軟岩", "N": 50}]))
    assert {key.rpartition(".")[2] for key in asked if "[5]" in key} == {
        "soil",
        "lateral",
        "f",
        "submerged_unit_weight",
    }
    assert asked["ground.layers[5].f"].endswith("(if the layer is rock)")


def test_a_tables_blanks_come_with_their_rows_however_many(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("thickness,soil\n" + "0.4,sand\n" * 60)
    plain = data(condition="level2") | {"standard": "aij-2019", "ground": {"layers": {"file": str(path)}}}
    assert len(problems(plain)) == 60 * 3  # N, phi and the unit weight
    (tmp_path / "case.toml").write_text(
        'format = 1\nground.layers.file = "log.csv"\npiles = [{ type = "P", x = 0, y = 0 }]\nloads.a.H = 1\n'
        'pile_types.P = { length = 9, section = { shape = "pipe", diameter = 1, thickness = 0.1, E = 2e8 } }\n'
        'analyses.a = { type = "static", load = "a" }\n'
    )
    with pytest.raises(InputError, match=r"(?s)log\.csv:2: missing.*layers\[22\]\.lateral: .*log\.csv:24: missing"):
        plans(pilefem.load(tmp_path / "case.toml"))


def socketed(standard, rock, condition="level2", **pile):
    layers = [SAND | {"thickness": 20}, rock | {"thickness": 10}]
    pile = {"construction": "cast-in-place", "unit_weight": 24.5} | pile
    return data(layers=layers, pile=pile, condition=condition) | {"standard": standard}


@pytest.mark.parametrize(
    ("standard", "asked"),
    [
        ("jra-2012", {"lateral", "f", "qd"}),
        ("railway-1999", {"lateral", "f", "qd", "railway_ksv_cast_in_place_rock"}),
        ("port-1999", {"lateral"}),
        ("aij-2019", {"lateral"}),
        ("aij-2001", {"lateral"}),
    ],
)
def test_rock_is_asked_for_what_a_standard_has_no_rule_for(standard, asked):
    assert problems(socketed(standard, SAND | {"N": 50})) == {}
    assert {key.rpartition(".")[2] for key in problems(socketed(standard, ROCK))} == asked
    given = socketed(standard, ROCK | {"lateral": ROCK_SPRING, "f": 300}, qd=8000)
    if standard.startswith("railway"):
        given["coefficients"] = {"railway_ksv_cast_in_place_rock": 0.09}
    assert problems(given) == {}


@pytest.mark.parametrize("standard", ["jra-2012", "railway-1999"])
def test_a_given_friction_replaces_the_standards(standard):
    def pull_limit(friction):
        plain = socketed(standard, SAND | {"N": 50, "f": friction})
        return plans(Case.from_dict(plain))["a"].group.piles[0].axial.pull_limit

    assert pull_limit(500) - pull_limit(0) == pytest.approx(500 * 4 * 0.8 * 3.14159265)


@pytest.mark.parametrize("standard", ["jra-2012", "railway-1999"])
def test_rock_gives_its_own_velocity(standard):
    plain = socketed(standard, ROCK) | {"analyses": {"a": {"type": "ground-mode"}}}
    assert list(problems(plain)) == ["ground.layers[1].Vs"]


def said_of(key, plain):
    return [doubt for doubt in doubts(Case.from_dict(plain)) if doubt.startswith(f"ground.layers[1].{key}:")]


def test_a_modulus_from_n_is_never_silent():
    (doubt,) = said_of("N", socketed("jra-2012", ROCK, "normal"))
    assert "gives the springs of this rock" in doubt
    assert list(problems(socketed("aij-2001", ROCK, "normal"))) == ["ground.layers[1].E0"]
    assert said_of("N", socketed("jra-2012", ROCK | {"E0": 3e5}, "normal")) == []


def test_a_friction_that_no_standard_reads_draws_a_warning():
    (doubt,) = said_of("f", socketed("aij-2019", SAND | {"f": 100}))
    assert "has no effect" in doubt
    assert said_of("f", socketed("jra-2012", SAND | {"f": 100})) == []


def test_rock_never_liquefies():
    rock = ROCK | {"thickness": 30, "N": 1, "FC": 5, "Vs": 500, "lateral": ROCK_SPRING, "f": 300}
    plain = pier([SAND | {"thickness": 6, "N": 2, "FC": 5}, rock])
    plain["pile_types"]["P"]["qd"] = 8000
    found = [plan.group.liquefaction for plan in plans(Case.from_dict(plain)).values() if plan.group.liquefaction]
    assert {stratum.layer for one in found for stratum in one.strata if stratum.liquefies or stratum.DE < 1} == {0}
    assert "rock does not liquefy" in problems(pier([rock | {"DE": 0.5}]))["ground.layers[0].DE"]
