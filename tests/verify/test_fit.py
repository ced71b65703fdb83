"""`pilefem fit`."""

import numpy as np
import pytest

import pilefem
from pilefem.fitting import fit
from pilefem.verify import Expected, Tolerance
from tests.builders import ROOT

EXAMPLE = ROOT / "examples" / "load-test"
KH = "ground.layers[0].lateral.kh"
PU = "ground.layers[0].lateral.pu"
E = "pile_types.P.section.E"
PILE = pilefem.Case.from_dict(
    {
        "format": 1,
        "ground": {
            "layers": [
                {"thickness": 25, "lateral": {"model": "bilinear", "kh": 20000, "pu": 150}},
                {"thickness": 5, "lateral": {"model": "linear", "kh": 50000}},
            ]
        },
        "pile_types": {
            "P": {"length": 24, "section": {"shape": "elastic", "diameter": 0.8, "E": 2e8, "A": 0.03, "I": 0.002}}
        },
        "piles": [{"type": "P", "x": 0, "y": 0}],
        "loads": {"jack": {"H": 600}},
        "analyses": {"a": {"type": "pushover", "push": "jack"}},
    }
)


@pytest.fixture(scope="module")
def curve():
    results = pilefem.run(PILE)
    paths = [f"a.curve.sway@{step / 5:g}" for step in range(6)]
    return "quantity,value\n" + "".join(f"{path},{results[path]:.5g}\n" for path in paths)


@pytest.mark.parametrize(
    "start",
    [
        {KH: 8000, PU: 250},
        {KH: 20000, PU: 20},  # no equilibrium
        {KH: 60000, PU: 900},  # the limit is never reached
    ],
)
def test_the_soil_behind_a_curve_is_found(command, curve, start):
    done = command("fit", PILE.replace(start), "--vary", KH, "--vary", PU, "--json", table=curve)
    assert done.data["values"] == pytest.approx({KH: 20000, PU: 150}, rel=2e-3)
    assert done.data["warnings"] == []


def test_value_and_standard_error_are_those_of_a_closed_form():
    """Chang's sway is H / (2 EI beta^3), so repeated readings of it give kh and its error by the chain rule."""
    readings = np.array([4.1, 3.9, 4.3, 4.0, 3.8, 4.2]) / 1000
    case = PILE.replace({"loads.jack.H": 100, "analyses.a": {"type": "static", "load": "jack"}})
    found = fit(case, [Expected("a.footing.sway", one, Tolerance(1e-3, False)) for one in readings], [KH])
    beta = (100 / (2 * 4e5 * readings.mean())) ** (1 / 3)
    kh = 4 * 4e5 * beta**4 / 0.8
    assert found.values[KH] == pytest.approx(kh, rel=1e-3)
    error_of_mean = readings.std(ddof=1) / np.sqrt(len(readings))
    assert found.standard_errors[KH] == pytest.approx(4 / 3 * kh * error_of_mean / readings.mean(), rel=2e-3)


def test_inputs_that_the_data_cannot_settle_are_named(command, curve):
    inertia, deep = "pile_types.P.section.I", "ground.layers[1].lateral.kh"
    options = [word for key in (E, inertia, deep, PU) for word in ("--vary", key)]
    data = command("fit", PILE.replace({E: 1.5e8}), *options, "--json", table=curve).data
    assert data["values"][E] * data["values"][inertia] == pytest.approx(4e5, rel=2e-3)
    assert [key for key, error in data["standard_errors"].items() if error is None] == [E, inertia, deep]
    assert [warning.partition(";")[0].partition(",")[0] for warning in data["warnings"]] == [
        f"the data cannot separate {E} & {inertia}",
        f"{deep} has no effect on the measured values",
    ]


def test_a_bound_holds_and_is_named(command, curve):
    data = command("fit", PILE, "--vary", f"{PU}=0.16 MPa..300", "--json", table=curve).data
    assert data["values"][PU] == pytest.approx(160, rel=1e-4)
    assert "ends at a bound" in data["warnings"][0]


def test_bounds_with_no_equilibrium_end_with_status_3(command, curve):
    done = command("fit", PILE, "--vary", f"{PU}=1..10", table=curve)
    assert done.exit_code == 3
    assert "no trial within the bounds" in done.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "ground.layers[0].lateral.kx"], 'has no key "kx"'),
        (["--vary", "footing.rotation"], "not a number"),
        (["--vary", "ground.layers[0].c"], "no value in the case"),
        (["--vary", "piles[0].grid.rows"], "grid.rows"),
        (["--vary", f"{KH}=5..1"], "lower first"),
        (["--vary", f"{KH}=5"], "no bounds that can be read"),
        (["--vary", f"{KH}=1 m..2 m"], "cannot have the bound"),
        (["--vary", KH, "--vary", KH], "twice"),
        (["--vary", KH, "--out", "case.toml"], "would write over"),
    ],
)
def test_bad_input_is_refused(command, curve, options, words):
    done = command("fit", PILE, *options, table=curve)
    assert done.exit_code == 2
    assert words in done.stderr


def test_the_example_gives_back_the_values_that_made_it_and_writes_its_files(command, tmp_path):
    phi, k = "ground.layers[0].phi", "ground.layers[0].lateral.k"
    options = ["--against", str(EXAMPLE / "measured.csv"), "--vary", f"{phi}=25..45", "--vary", k, "--lang", "ja"]
    assert "標準誤差" in command("fit", pilefem.load(EXAMPLE / "pile.toml"), *options).stdout
    layer = pilefem.load("case.fitted.toml").ground.layers[0]
    assert (layer.phi, layer.lateral.k) == pytest.approx((37, 30000), rel=0.03)
    assert (tmp_path / "case.fitted.png").read_bytes().startswith(b"\x89PNG")
