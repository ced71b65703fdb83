"""Each shape in fibres: against closed forms, against concreteproperties, and in a pile."""

import csv
import math

import numpy as np
import pytest
from typer.testing import CliRunner

import pilefem
from pilefem import InputError
from pilefem.case import RCCircle
from pilefem.cli import app
from pilefem.standards import road
from pilefem.study.quantities import quantities_of
from tests.builders import ROOT, data, linear, solve

FY = 3.45e5
STEEL = {"E": 2e8, "fibres": True, "yield_stress": FY}
H = {"shape": "h", "size": [0.35, 0.3], "flange": 0.019, "web": 0.012} | STEEL
BAR = {"shape": "rectangle", "size": [0.2, 0.1]} | STEEL
FILLED = {"shape": "filled-pipe", "diameter": 0.6, "thickness": 0.012, "Ec": 2.5e7, "fck": 28000} | STEEL
CONCRETE = {"E": 2.5e7, "fck": 28000, "fibres": True}
REBAR = {"area": "510 mm2", "yield_stress": "420 MPa"}
REINFORCED = {
    "circle": {"shape": "rc-circle", "diameter": 1.0, "bars": [{"count": 20, "cover": 0.1} | REBAR]} | CONCRETE,
    "rectangle": {"shape": "rectangle", "size": [1.2, 0.6], "bars": [{"count": 18, "cover": 0.07} | REBAR]} | CONCRETE,
}
with (ROOT / "validation" / "sections" / "expected.csv").open() as lines:
    OUTSIDE = list(csv.DictReader(lines))


def curve(section, *kind, **keys):
    return pilefem.section_curve(pilefem.Case.from_dict(data(pile={"section": section})), *kind, **keys)


@pytest.mark.parametrize(
    ("section", "axis", "elastic", "plastic"),
    [
        (H, "x", 2 * (0.3 * 0.35**3 - 0.288 * 0.312**3) / 12 / 0.35, 0.3 * 0.019 * 0.331 + 0.012 * 0.312**2 / 4),
        (H, "y", 2 * (0.038 * 0.3**3 + 0.312 * 0.012**3) / 12 / 0.3, 0.019 * 0.3**2 / 2 + 0.312 * 0.012**2 / 4),
        (BAR, "x", 0.1 * 0.2**2 / 6, 0.1 * 0.2**2 / 4),
        (BAR, "y", 0.2 * 0.1**2 / 6, 0.2 * 0.1**2 / 4),
        ({"shape": "circle", "diameter": 0.2} | STEEL, "x", math.pi * 0.2**3 / 32, 0.2**3 / 6),
    ],
)
def test_steel_yields_at_fy_ze_and_ends_at_fy_zp(section, axis, elastic, plastic):
    found = curve(section, axis=axis)
    assert found.moment[found.events["yield"]] == pytest.approx(FY * elastic, rel=1e-6)
    assert found.moment[found.events["ultimate"]] == pytest.approx(FY * plastic, rel=0.005)


def test_the_diagram_of_a_steel_rectangle_is_a_parabola():
    found = curve(BAR, "m-n")
    squash, plastic = FY * 0.02, FY * 0.001
    assert found.axial[[0, -1]] == pytest.approx([-squash, squash])
    assert found.moment == pytest.approx(plastic * (1 - (found.axial / squash) ** 2), abs=0.006 * plastic)


@pytest.mark.parametrize(("name", "axis"), [("circle", "x"), ("rectangle", "x"), ("rectangle", "y")])
def test_reinforced_concrete_against_concreteproperties(name, axis):
    diagram, bent = curve(REINFORCED[name], "m-n", axis=axis), curve(REINFORCED[name], axial=2000, axis=axis)
    rows = [row for row in OUTSIDE if (row["section"], row["axis"]) == (name, axis)]
    assert len(rows) == 10
    for row in rows:
        if row["curvature"] == "ultimate":
            found = np.interp(float(row["axial"]), diagram.axial, diagram.moment)
        else:
            found = np.interp(float(row["curvature"]), bent.curvature, bent.moment)
        assert found == pytest.approx(float(row["gross"]), rel=0.01), row
        assert found == pytest.approx(float(row["net"]), rel=0.045), row


@pytest.mark.parametrize("axial", [-1000, 0, 3000, 7000])
def test_confined_concrete_against_the_road_codes_own_integration(axial):
    section = REINFORCED["circle"] | {"hoops": {"size": "D16", "grade": "SD345", "spacing": 0.15}}
    wanted = road.moment_curvature(RCCircle(**section), axial, road.coefficients(), "section")
    diagram, bent = curve(section, "m-n"), curve(section, axial=axial)
    assert np.interp(axial, diagram.axial, diagram.moment) == pytest.approx(wanted.moment[2], rel=0.01)
    assert bent.curvature[bent.events["ultimate"]] == pytest.approx(wanted.curvature[2], rel=0.06)
    # Fibres keep some tension in cracked concrete, which deepens the compressed zone at yield.
    assert 1 < bent.curvature[bent.events["yield"]] / wanted.curvature[1] < 1.1


def test_a_filled_pipe_has_the_stiffness_mass_and_squash_load_of_its_parts():
    core = math.pi * 0.576**2 / 4
    wall = math.pi * 0.09 - core
    assert curve(FILLED, "m-n").axial[[0, -1]] == pytest.approx([-FY * wall, FY * wall + 28000 * core])
    volumes = quantities_of(pilefem.Case.from_dict(data(pile={"section": FILLED})))
    assert (volumes["steel_volume"], volumes["concrete_volume"]) == pytest.approx((24 * wall, 24 * core))
    elastic = {key: value for key, value in FILLED.items() if key not in ("fibres", "fck", "yield_stress")}
    for section in (FILLED, elastic):
        plain = data(pile={"section": section}, load={"inertia": 0.01}, layers=[linear(30, 1e4)])
        pile = solve(plain)["piles"][0]
        assert pile["sections"][0]["EI"] == pytest.approx(math.pi / 64 * (2e8 * 0.6**4 - 1.75e8 * 0.576**4))
        assert pile["springs"]["Kv"] == pytest.approx((2e8 * wall + 2.5e7 * core) / 24)
        assert abs(pile["profile"]["reaction"][10]) == pytest.approx(0.01 * (77 * wall + 24.5 * core), rel=1e-3)


@pytest.mark.parametrize("turn", [0, 90, 30])
def test_a_cantilever_first_yields_at_the_corner_of_a_flange(turn):
    push = {"type": "pushover", "control": "sway", "target": 0.06, "element_length": 0.02}
    plain = data(
        pile={"section": H, "length": 3, "tip": "fixed"}, piles=[{"turn": turn}], footing={"depth": -3}, **push
    )
    (event,) = solve(plain)["events"]
    moduli = [(one := curve(H, axis=axis)).moment[one.events["yield"]] for axis in "xy"]
    moment = 1 / (math.cos(math.radians(turn)) / moduli[0] + math.sin(math.radians(turn)) / moduli[1])
    assert 100 * event["factor"] * event["distance"] == pytest.approx(moment, rel=2e-3)


@pytest.mark.parametrize(
    ("section", "keys", "fault"),
    [
        (H, {"axial": "2000 kip"}, "axial: 8896.44 kN is beyond the section"),
        (H, {"member": "Q"}, 'member: none is named "Q"'),
        (H, {"kind": "m-n", "axial": 5}, "axial: would be ignored"),
        ({"shape": "circle", "diameter": 1, "E": 2e7}, {}, "section: is not made of fibres"),
    ],
)
def test_a_curve_that_cannot_be_drawn_is_refused(section, keys, fault):
    with pytest.raises(InputError, match=fault):
        curve(section, **keys)


def test_the_command_exports_in_us_units_and_plots(tmp_path):
    path = ROOT / "pilefem" / "templates" / "us-drilled-shaft.toml"
    printed = CliRunner().invoke(app, ["section", str(path), "--axial", "200 kip", "--units", "us"])
    heading, *rows = csv.reader(printed.stdout.splitlines())
    assert heading == ["Axial force (kip)", "Curvature (1/in)", "Moment (kip ft)", "State"]
    assert [row[3] for row in rows if row[3]] == ["Cracking", "Yield", "Ultimate"]
    wanted = pilefem.section_curve(pilefem.load(path), axial=889.644)
    in_us = [200, wanted.curvature[-1] * 0.0254, wanted.moment[-1] / 1.355818]
    assert list(map(float, rows[-1][:3])) == pytest.approx(in_us, rel=1e-5)
    figure = tmp_path / "m-n.svg"
    assert CliRunner().invoke(app, ["section", str(path), "--kind", "m-n", "--out", str(figure)]).exit_code == 0
    assert "<svg" in figure.read_text(encoding="utf-8")
