"""The exported curve is the one that the solver used."""

import numpy as np
import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from tests.builders import ROOT, bilinear, data, reference


def test_a_bilinear_curve_has_its_multiplier_and_unloads():
    layers = [bilinear(4, 8000, [50, 250]), bilinear(30, 30000, 400)]
    case = pilefem.Case.from_dict(data(layers=layers, piles=[{"p_multiplier": 0.5}]))
    curve = pilefem.soil_curve(case, 1.0, movement=[0.005, 0.1, 0.095])
    assert curve.force == pytest.approx(0.5 * 0.8 * np.array([40, 100, 60]))
    assert pilefem.soil_curve(case, 4.0).force[-1] == pytest.approx(0.5 * 0.8 * 400)


@pytest.mark.parametrize("name", ["soft-clay", "phri-c", "road-abutment"])
def test_the_solved_reactions_lie_on_the_curves(name):
    plain = reference(name)
    plain["analyses"] = dict([next(iter(plain["analyses"].items()))])
    case = pilefem.Case.from_dict(plain)
    profile = next(iter(pilefem.run(case).summary()["analyses"].values()))["piles"][-1]["profile"]
    station = np.searchsorted(profile["distance"], 1.3 - min(case.footing.depth, 0))
    depth, y = profile["distance"][station] + case.footing.depth, profile["deflection"][station]
    curve = pilefem.soil_curve(case, depth, pile=len(case.placed) - 1, movement=[y])
    assert abs(curve.force[0]) == pytest.approx(abs(profile["reaction"][station]), rel=1e-4)
    assert curve.force[0] > 1


def test_shaft_and_tip_curves_add_up_to_the_push_limit():
    case = pilefem.load(ROOT / "validation" / "t-z-pile.toml")
    tip = pilefem.soil_curve(case, kind="q-z")
    depths = np.linspace(case.footing.depth, tip.depth, 81)
    friction = [pilefem.soil_curve(case, depth, kind="t-z").force.max() for depth in (depths[1:] + depths[:-1]) / 2]
    springs = next(iter(pilefem.run(case).summary()["analyses"].values()))["piles"][0]["springs"]
    assert np.mean(friction) * np.ptp(depths) + tip.force.max() == pytest.approx(springs["push_limit"], rel=0.01)


def test_the_command_prints_writes_and_refuses(tmp_path):
    def command(*arguments):
        return CliRunner().invoke(app, ["curves", str(ROOT / "validation" / "soft-clay.toml"), *map(str, arguments)])

    printed = command("--depth", 1, "--depth", 5).stdout
    assert {row.split(",")[0] for row in printed.splitlines()} == {"depth (m)", "1", "5"}
    command("--depth", 1, "--depth", 5, "--out", tmp_path / "p.csv")
    assert (tmp_path / "p.csv").read_text() == printed
    command("--depth", 1, "--out", tmp_path / "p.png", "--lang", "ja")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    for arguments, message in [
        (("--depth", 900), "not beside this pile"),
        (("--depth", "nan"), "--depth"),
        (("--depth", 1, "--kind", "t-z"), "no t-z curve"),
        (("--depth", 1, "--pile", 3), "from 0 to 0"),
    ]:
        done = command(*arguments)
        assert (done.exit_code, message in done.stderr) == (2, True)
