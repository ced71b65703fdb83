"""The site's analyses and the free field, from a case."""

import math
import subprocess
import sys

import numpy as np
import pytest

import pilefem
from pilefem.cli.tables import print_summary
from tests.builders import ROOT, SECTION, reference, run, solve

MOTION = {"file": str(ROOT / "validation" / "synthetic-motion.csv")}
SOFT = {"thickness": 20.0, "Vs": 160, "unit_weight": 18, "damping": 0.05}


def site(layers, standard=None, **analysis):
    return {"ground": {"layers": layers}, "analyses": {"a": analysis}} | ({"standard": standard} if standard else {})


def sine(tmp_path, period, seconds, size=1.0):
    """Brought up over five cycles."""
    time = np.arange(0, seconds, 0.005)
    values = size * np.sin(2 * np.pi * time / period) * np.minimum(time / (5 * period), 1)
    np.savetxt(tmp_path / "sine.txt", values)
    return {"file": str(tmp_path / "sine.txt"), "unit": "m/s2", "time_step": 0.005}


def test_uniform_layer_has_the_quarter_wave_period_and_a_cosine():
    found = solve(site([SOFT], type="ground-mode"))
    assert found["period"] == pytest.approx(0.5)
    assert found["mode"]["shape"] == pytest.approx(np.cos(np.pi * np.array(found["mode"]["depth"]) / 40), abs=1e-9)
    assert found["ground_class"] is None


@pytest.mark.parametrize(
    ("standard", "speeds", "named"),
    [("jra-2012", [160, 300 * (25 / 27) ** (1 / 3)], "II"), ("railway-1999", [136, 255], "G3")],
)
def test_the_standard_in_force_gives_vs_and_the_class(standard, speeds, named):
    layers = [{"thickness": 10, "soil": "sand", "N": 8}, {"thickness": 5, "soil": "clay", "N": 27}]
    found = solve(site([layer | {"unit_weight": 18} for layer in layers], standard, type="ground-mode"))
    assert [layer["Vs"] for layer in found["layers"]] == pytest.approx(speeds)
    assert found["ground_class"] == named


def test_liquefied_site_has_its_own_period():
    both = run(site([SOFT | {"DE": 0.25}], "railway-1999", type="ground-mode", liquefied="both")).summary()["analyses"]
    assert [one["period"] for one in both.values()] == pytest.approx([0.5, 1.0])
    assert both["a_liquefied"]["unconfirmed"] == ["railway_vs_liquefied_exponent"]


@pytest.mark.parametrize("method", ["equivalent-linear", "nonlinear"])
def test_site_resonates_by_two_over_pi_h(tmp_path, method, capsys):
    results = run(site([SOFT], type="site-response", motion=sine(tmp_path, 0.5, 15), method=method, depths=[10]))
    found = results.summary()["analyses"]["a"]
    assert found["peak"]["surface_acceleration"] == pytest.approx(2 / (math.pi * 0.05), rel=0.02)
    results.save(tmp_path / "a.h5")
    moved = abs(pilefem.read_results(tmp_path / "a.h5").arrays("a")["displacement"]).max(axis=0)
    assert moved[1] / moved[0] == pytest.approx(math.cos(math.pi / 4), rel=0.01)
    print_summary(results.summary())
    assert "at the base" in capsys.readouterr().out


def test_strain_curves_soften_the_site():
    curves = {"model": "ramberg-osgood", "reference_strain": 5e-4, "max_damping": 0.2}
    found = solve(site([SOFT | {"strain_curves": curves}], type="site-response", motion=MOTION))["peak_strain"]
    ratio, strain = np.array(found["modulus_ratio"]), 0.65 * np.array(found["strain"])
    power = 2 * math.pi * 0.2 / (2 - math.pi * 0.2)
    assert ratio.min() < 0.5
    assert ratio * (1 + (2 * ratio * strain / 5e-4) ** power) == pytest.approx(1, rel=5e-3)


def test_spectrum_needs_no_ground_and_meets_the_yield_spectrum_at_a_ductility_of_one(tmp_path, capsys):
    analysis = {"type": "spectrum", "motion": sine(tmp_path, 0.5, 15), "periods": [0.5, 1.0], "ductilities": [1, 4]}
    results = run({"analyses": {"a": analysis}})
    found = results.summary()["analyses"]["a"]
    assert found["spectrum"]["pseudo_acceleration"][0] == pytest.approx(1 / (2 * 0.05), rel=0.005)
    elastic, weak = np.array(found["required_yield"]["khy"])
    assert elastic * 9.80665 == pytest.approx(found["spectrum"]["pseudo_acceleration"], rel=0.005)
    assert (weak < elastic).all()
    assert results.arrays("a")["required_yield"].shape == (2, 2)
    print_summary(results.summary())
    assert "khy, mu 4" in capsys.readouterr().out


def shaken(Vs=None, **analysis):
    data = reference("shaken-pier")
    data["analyses"] = {
        "a": data["analyses"]["shake"] | {"motion": MOTION, "element_length": 1.0, "substeps": 1} | analysis
    }
    for layer in data["ground"]["layers"] if Vs else ():
        layer |= {"Vs": Vs, "unit_weight": 18, "damping": 0.05}
    return data


@pytest.mark.parametrize("foundation", ["piles", "sway-rocking"])
def test_a_rigid_site_gives_the_uniform_input(foundation):
    rigid, data = solve(shaken(1e5, foundation=foundation, free_field={})), shaken(foundation=foundation)
    if field := rigid["free_field"]:
        # Ground that is held still gives the same mesh.
        data["loads"] = {
            "still": {"ground_displacement": {"depth": field["depth"], "value": [0] * len(field["depth"])}}
        }
        data["analyses"]["a"]["hold"] = "still"
    uniform = solve(data)
    for name in ("sway", "top_sway"):
        assert rigid["peak"][name] == pytest.approx(uniform["peak"][name], rel=1e-4)


@pytest.mark.parametrize("method", ["equivalent-linear", "nonlinear"])
def test_a_light_flexible_pile_follows_the_ground(method):
    layer = SOFT | {"lateral": {"model": "linear", "kh": 1e5}}
    analysis = {"type": "time-history", "motion": MOTION, "free_field": {"method": method}, "substeps": 1}
    analysis["damping"] = {"ratio": 0.05, "periods": [0.5, 0.1]}
    data = site([layer], **analysis) | {
        "footing": {"weight": 1e-3},
        "pile_types": {"P": {"length": 18.0, "section": SECTION | {"I": 1e-6}}},
        "piles": [{"type": "P", "x": 0, "y": 0}],
    }
    data["analyses"]["site"] = {"type": "site-response", "motion": MOTION, "method": method}
    found, ground = run(data).summary()["analyses"].values()
    envelope, peaks = found["piles"][0]["envelope"], ground["peak_motion"]
    wanted = np.interp(envelope["distance"], peaks["depth"], peaks["displacement"])
    assert envelope["deflection"] == pytest.approx(wanted, abs=0.005 * wanted.max())
    assert found["peak"]["sway"] < 0.005 * wanted.max()


def test_piles_in_a_rigid_crust_feel_the_motion_of_the_surface(tmp_path):
    """Without damping, which on mass is measured from the base."""
    still = {"damping": {"ratio": 0, "periods": [1, 0.1]}, "substeps": 4}
    data = shaken(150, free_field={}, motion=sine(tmp_path, 0.9, 4, 0.05), **still)
    data["ground"]["layers"][0]["Vs"] = 1e5
    data["pile_types"]["P"]["length"] = 5.0
    data["analyses"]["site"] = {"type": "site-response", "motion": data["analyses"]["a"]["motion"]}
    field, ground = run(data).summary()["analyses"].values()
    np.savetxt(tmp_path / "sine.txt", ground["history"]["surface_acceleration"])
    del data["analyses"]["a"]["free_field"]
    uniform = solve(data)
    assert ground["peak"]["surface_acceleration"] > 1.5 * ground["peak"]["base_acceleration"]
    largest = uniform["peak"]["top_sway"]
    assert field["history"]["top_sway"] == pytest.approx(uniform["history"]["top_sway"], abs=0.01 * largest)


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (site([{"thickness": 5, "unit_weight": 18}], type="ground-mode"), r"layers\[0\].Vs: missing"),
        (site([{"thickness": 5, "Vs": 100}], type="ground-mode"), "unit_weight: missing"),
        (site([SOFT], "jra-2012", type="ground-mode", liquefied=True), "a.liquefied"),
        (site([SOFT], type="ground-mode", p_delta=True), "p_delta: unknown key"),
        (site([SOFT | {"damping": 0}], type="site-response", motion=MOTION), "nothing damps"),
        (site([SOFT], type="site-response", motion=MOTION, depths=[30]), "a.depths"),
        (site([SOFT], type="spectrum", motion=MOTION, oscillator={"hardening": 0.1}), "oscillator: would be ignored"),
        (site([SOFT], type="spectrum", motion=MOTION | {"scale": 0}, ductilities=2), "zero throughout"),
        ({"analyses": {"a": {"type": "ground-mode"}}}, "ground: missing"),
        (
            site(
                [SOFT | {"strain_curves": {"model": "hyperbolic", "reference_strain": 1e-3, "max_damping": 0.2}}],
                type="site-response", motion=MOTION, method="nonlinear",
            ),
            "strain_curves.max_damping",
        ),
    ],
)  # fmt: skip
def test_bad_site_is_refused_by_key(data, key):
    with pytest.raises(pilefem.InputError, match=key):
        run(data)


def test_dynamics_refuse_a_curve_that_is_vertical_at_zero():
    data = shaken()
    data["ground"]["layers"][0]["lateral"] = {"model": "phri-c", "k": 2000}
    with pytest.raises(pilefem.InputError, match="vertical at zero"):
        run(data)


def test_planning_loads_no_numba():
    field = shaken(150, free_field={"method": "nonlinear"})
    field["analyses"] |= {"b": {"type": "spectrum", "motion": MOTION, "ductilities": 2}}
    paths = [str(ROOT / "examples" / f"{name}.toml") for name in ("railway-pier", "wharf", "three-standards")]
    code = f"""import sys, pilefem, pilefem.job
for case in [*map(pilefem.load, {paths!r}), pilefem.Case.from_dict({field!r})]:
    pilefem.job.plans(case)
sys.exit('numba' in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
