"""Exported scripts are run in OpenSees, and held against pilefem's own results."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import femcore
import pilefem
from pilefem.cli import app
from pilefem.export import opensees_script, spring_table

VALIDATION = Path(__file__).parents[2] / "validation"
PIPE = {"shape": "pipe", "diameter": 0.6, "thickness": 0.012, "E": 2e8}
SOIL = {"model": "bilinear", "kh": 2e4, "pu": [100, 700]}
SPRING = {"model": "head-spring", "Kv": 2e5, "push_limit": 1500, "pull_limit": 300}


def case_with(pile=None, lateral=SOIL, load=None, analysis=None, **more):
    keys = {
        "ground": {"layers": [{"thickness": 12, "unit_weight": 18, "lateral": lateral}]},
        "pile_types": {"P": {"length": 10, "section": PIPE, "axial": SPRING, **(pile or {})}},
        "piles": [{"type": "P", "x": x, "y": y} for x, y in ((-1, -1), (1.5, -1), (0, 1))],
        "loads": {"dead": {"V": 900}, "push": load or {"H": 900, "M": 600}},
        "analyses": {"push": {"type": "pushover", "hold": "dead", "push": "push", **(analysis or {})}},
    }
    return pilefem.Case(**(keys | more))


@pytest.fixture
def run(tmp_path):
    if subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True).returncode:
        pytest.skip("OpenSees is not installed")

    def last_line(script):
        assert "import pilefem" not in script
        (tmp_path / "script.py").write_text(script, encoding="utf-8")
        ended = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
        assert ended.returncode in (0, 3), ended.stderr
        return json.loads(ended.stdout.splitlines()[-1])

    return last_line


def assert_agree(run, case, name):
    found = run(opensees_script(case, name))
    own = pilefem.run(case).summary()["analyses"][name]
    assert found["converged"]
    for key in ("sway", "settlement", "rotation"):
        assert found[key] == pytest.approx(own["footing"][key], rel=0.005, abs=2e-6), key
    assert found["factor"] == pytest.approx(own.get("factor", 1.0), rel=0.005)


@pytest.mark.parametrize("name", ["pier-hinge", "p-delta-peak", "t-z-pile", "pisa-sand-short"])
def test_validation_cases(run, name):
    case = pilefem.load(VALIDATION / f"{name}.toml")
    assert_agree(run, case, next(iter(case.analyses)))


BENDING = {"curvature": [0.003, 0.03], "moment": [500, 650]}
FLOW = {"depth": [0, 6], "value": [0.02, 0]}
FEATURES = {
    "resultant laws under a skew push that twists": lambda: case_with(
        {"section": {**PIPE, "bending": BENDING}, "head": {"model": "bilinear", "stiffness": 2e5, "capacity": 300}},
        load={"H": 900, "direction": 30, "Mz": 600},
        analysis={"control": "sway", "target": 0.06},
    ),
    "ground that moves in two stages, under sway control": lambda: case_with(
        loads={
            "dead": {"V": 900, "ground_displacement": FLOW},
            "push": {"H": 300, "ground_displacement": FLOW},
        },
        analysis={"control": "sway", "target": 0.05},
    ),
    "inertia, shear and a top sway": lambda: case_with(
        {"section": {**PIPE, "mass": 2.0, "GA": 3e5}},
        footing={"weight": 2000},
        load={"inertia": 0.3},
        analysis={"control": "top_sway", "target": 0.04, "top_height": 5},
    ),
    "given axial forces with P-delta": lambda: case_with(
        {"axial": {"model": "head-spring", "Kv": 2e5}},
        loads={"dead": {"axial": [3000, 5000, 1000]}, "push": {"H": 900}},
        footing={"rotation": "fixed"},
        analysis={"p_delta": True},
    ),
    "plastic hinges, which make Newton's method fail on long steps": lambda: case_with(
        {"section": {**PIPE, "bending": {"curvature": [0.002, 0.02], "moment": [300, 300]}}},
        piles=[{"type": "P", "x": [-2, 2], "y": 0}],
        analysis={"control": "sway", "target": 0.3},
    ),
    "a footing that bears on the ground": lambda: case_with(
        piles=[{"type": "P", "x": x, "y": 0} for x in (-1, 1)],
        footing={"size": [4, 3], "bearing": {"kv": 3e4, "ks": 5e3}},
        load={"H": 700, "M": 2000},
    ),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_features(run, feature):
    assert_agree(run, FEATURES[feature](), "push")


@femcore.law(params=("k", "pu"))
def hyperbola(y, params, state, trial):
    secant = params[0] / (1 + params[0] * abs(y) / params[1])
    return secant * y, secant**2 / params[0]


def test_a_users_law_is_carried_as_a_table_and_named(run):
    pilefem.register_law("exported-hyperbola", hyperbola)
    soil = {"model": "exported-hyperbola", "k": 2e4, "pu": [100, 600]}
    case = case_with(lateral=soil, piles=[{"type": "P", "x": x, "y": 0} for x in (-1, 1)], load={"H": 400})
    assert "own rule: hyperbola" in opensees_script(case).replace("\n#  ", "")
    assert_agree(run, case, "push")


def test_a_load_beyond_capacity_is_not_called_converged(run):
    case = case_with(piles=[{"type": "P", "x": 0, "y": 0}], load={"V": 1200})
    found = run(opensees_script(case))
    assert not found["converged"]
    assert found["factor"] == pytest.approx((1500 - 900) / 1200, rel=0.01)


def test_the_table_has_each_nodes_share_of_the_soil():
    rows = list(csv.DictReader(io.StringIO(spring_table(case_with(analysis={"element_length": 0.5})))))
    soil = [row for row in rows if row["pile"] == "1" and row["kind"] == "lateral"]
    assert sum(float(row["tributary (m or m2)"]) for row in soil) == pytest.approx(10)
    assert sum(float(row["stiffness"]) for row in soil) == pytest.approx(2e4 * 0.6 * 10)
    (row,) = [row for row in soil if float(row["depth (m)"]) == 6]
    assert float(row["x (m)"]) == 1.5
    assert float(row["stiffness"]) == pytest.approx(2e4 * 0.6 * 0.5)
    assert float(row["limit"]) == pytest.approx(400 * 0.6 * 0.5)
    (row,) = [row for row in rows if row["pile"] == "1" and row["kind"] == "axial"]
    assert [float(row[key]) for key in ("stiffness", "limit", "reverse limit")] == pytest.approx([2e5, 1500, 300])


def test_names_cannot_leave_the_scripts_comments():
    script = opensees_script(case_with(title='a """ b \\'))
    compile(script, "script.py", "exec")


def test_the_command(tmp_path):
    def export(case, *flags):
        return CliRunner().invoke(app, ["export", str(VALIDATION / f"{case}.toml"), *flags])

    out = tmp_path / "push.py"
    assert export("group-3", "--to", "opensees", "--analysis", "push", "--out", str(out)).exit_code == 0
    assert "import openseespy" in out.read_text(encoding="utf-8")
    assert export("group-3", "--to", "springs").stdout.startswith("pile,kind,")
    refusals = {
        "how its laws unload": export("cyclic-clough"),
        "can be exported": export("ground-mode"),
        '"push"': export("group-3", "--analysis", "psuh"),
        "use .csv": export("group-3", "--to", "springs", "--out", str(out)),
    }
    for words, result in refusals.items():
        assert result.exit_code == 2
        assert words in " ".join(result.output.split())
