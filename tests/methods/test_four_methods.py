"""The four methods held against each other through case files, and what each refuses."""

import numpy as np
import pytest

import pilefem
from pilefem.job import plans
from tests.builders import DIAMETER, EI, SECTION, SPRING, YIELDING, bilinear, data, linear, run, solve

CLASSICAL = ("transfer-matrix", "displacement", "chang")
JOINT = {"model": "bilinear", "stiffness": 3e5, "capacity": 120}


def random_group(seed, uniform):
    rng = np.random.default_rng(seed)
    layers = [linear(rng.uniform(1, 5), rng.choice([0, 1, 1, 1]) * rng.uniform(3e3, 6e4)) for _ in range(4)]
    pile = {
        "length": 70.0 if uniform else rng.uniform(15, 25),
        "head": ["fixed", "pinned", {"model": "linear", "stiffness": 2e5}, JOINT][seed % 4],
        "tip": str(rng.choice(["free", "pinned", "fixed"])),
    }
    if not uniform:
        pile |= {"section": None, "sections": [SECTION | {"length": 6.3}, SECTION | {"diameter": 0.7, "I": 1e-3}]}
    piles = [
        {
            "x": x + rng.uniform(-0.5, 0.5),
            "y": y,
            "batter": rng.uniform(-15, 15),
            "batter_direction": rng.uniform(0, 360),
        }
        for x, y in [(-2, -2), (-2, 2), (2, -2), (2, 2)]
    ]
    return {
        "layers": [*([] if uniform else layers), linear(80, rng.uniform(2e4, 5e4))],
        "pile": pile,
        "piles": piles,
        "footing": {"depth": rng.uniform(-2, 2)},
        "load": {"V": 3000, "H": 600, "M": rng.uniform(-900, 900), "T": 200, "direction": rng.uniform(0, 360)},
    }


def assert_agree(one, other, tolerance):
    def close(a, b, floor):
        assert np.array(a) == pytest.approx(np.array(b), abs=tolerance * np.abs(b).max() + floor)

    close(list(one["footing"].values()), list(other["footing"].values()), 1e-12)
    for a, b in zip(one["piles"], other["piles"], strict=True):
        assert a.keys() == b.keys()
        assert a["profile"]["distance"] == pytest.approx(b["profile"]["distance"])
        for name in ("deflection", "rotation", "moment", "shear", "reaction"):
            close(*([pile["profile"][prefix + name] for prefix in ("", "cross_")] for pile in (a, b)), 1e-9)
        close(a["head"]["axial"], b["head"]["axial"], 1.0 * tolerance)
        close(a["peak_moment"], b["peak_moment"], 100 * tolerance)
        assert a["peak_moment_at"] == pytest.approx(b["peak_moment_at"], abs=0.02)
        for name in ("rotation", "fixity") if b["joint"] else ():
            assert a["joint"][name] == pytest.approx(b["joint"][name], rel=5 * tolerance)


@pytest.mark.parametrize("uniform", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_methods_agree_on_random_groups(seed, uniform):
    group = random_group(seed, uniform)
    # A joint that yields while its rotation changes direction remembers its path, so the size of the steps matters.
    steps, tolerance = (500, 2e-3) if group["pile"]["head"] is JOINT else (None, 1e-4)
    elements = solve(data(**group, steps=steps))
    for method in CLASSICAL[: 3 if uniform else 2]:
        found = solve(data(**group, method=method))
        assert found.keys() == elements.keys()
        assert_agree(found, elements, tolerance)
        matrices = [np.array(one["footing_stiffness"]["full"]) for one in (found, elements)]
        assert matrices[0] == pytest.approx(matrices[1], abs=tolerance * matrices[1].max())


def test_transfer_matrix_honours_soil_limits():
    group = {"layers": [bilinear(40, 20000, [20, 1500])], "pile": {"head": JOINT}, "footing": {"rotation": "fixed"}}
    found, elements = (solve(data(**group, load={"H": 250}, method=m)) for m in ("transfer-matrix", "fe"))
    assert_agree(found, elements, 5e-3)
    assert found["piles"][0]["profile"]["reaction_limit"] == pytest.approx(
        elements["piles"][0]["profile"]["reaction_limit"]
    )
    assert elements["piles"][0]["springs"]["K1"] is elements["footing_stiffness"] is None


@pytest.mark.parametrize(
    ("pile", "load"), [({}, {"M": 50}), ({"length": 3.0, "tip": "fixed"}, {"H": 50}), ({"length": 3.0}, {"M": 50})]
)
def test_peak_moment_means_the_same_where_shear_starts_from_nothing_or_never_vanishes(pile, load):
    found, elements = (solve(data(pile=pile, load=load, method=m))["piles"][0] for m in ("transfer-matrix", "fe"))
    for name in ("peak_moment", "peak_moment_at"):
        assert found[name] == pytest.approx(elements[name], rel=1e-3)


def test_finite_elements_converge_on_the_closed_form_at_fourth_order():
    beta = (10000 * DIAMETER / (4 * EI)) ** 0.25
    exact, lengths = 100 / (2 * EI * beta**3), [2.0, 1.0, 0.5, 0.25]
    errors = [abs(solve(data(pile={"length": 60.0}, element_length=h))["footing"]["sway"] / exact - 1) for h in lengths]
    assert np.polyfit(np.log(lengths), np.log(errors), 1)[0] == pytest.approx(4, abs=0.2)


@pytest.mark.parametrize("method", CLASSICAL)
def test_files_and_tangents_match_those_of_finite_elements(method, tmp_path):
    group = {"pile": {"head": JOINT, "length": 50.0}, "piles": [{"x": [-2, 2], "y": [-2, 2]}], "load": {"H": 900}}
    elements = run(data(**group))
    run(data(**group, method=method, steps=4)).save(tmp_path / "a.h5")
    found = pilefem.read_results(tmp_path / "a.h5")
    arrays = found.arrays("a")
    assert {name for name in elements.arrays("a") if not name.startswith("event")} == set(arrays)
    assert arrays["factor"] == pytest.approx([0, 0.25, 0.5, 0.75, 1])
    assert arrays["head_shear"].sum(axis=1) == pytest.approx(900 * arrays["factor"], rel=1e-5)
    # Across a yielding joint, the finite elements' tangent is that of their last step, so it must be short.
    for step, fine in ((0, elements), (-1, run(data(**group, steps=8000, element_length=1.0)))):
        expected = fine.footing_stiffness("a", step)
        assert found.footing_stiffness("a", step) == pytest.approx(expected, rel=1e-3, abs=1.0)


def test_a_load_beyond_the_soil_is_no_equilibrium():
    with pytest.raises(pilefem.NoEquilibrium) as caught:
        run(data(layers=[bilinear(9, 2e4, 50)], pile={"length": 4.0}, method="transfer-matrix"))
    # A rigid pile under a uniform limit carries (sqrt 2 - 1) pu D L.
    assert caught.value.results.summary()["analyses"]["a"]["factor"] == pytest.approx(0.4142 * 1.6, rel=5e-3)


@pytest.mark.parametrize(
    ("method", "changes", "words"),
    [
        ("chang", {"layers": [linear(2, 5e3), linear(40, 9e3)]}, 'layered ground.*"transfer-matrix"'),
        ("chang", {"pile": {"length": 5.0}}, 'beta L.*"transfer-matrix"'),
        ("displacement", {"layers": [bilinear(40, 9e3, 90)]}, "nonlinear soil"),
        ("transfer-matrix", {"p_delta": True}, "p_delta"),
        ("transfer-matrix", {"element": "mean-moment"}, "element"),
        ("transfer-matrix", {"element_length": 0.5}, "element_length"),
        ("transfer-matrix", {"solver": "scipy"}, "solver"),
        ("transfer-matrix", {"pile": {"section": YIELDING}}, "nonlinear bending"),
        ("transfer-matrix", {"pile": {"axial": SPRING}}, "push_limit"),
        ("transfer-matrix", {"pile": {"head": JOINT}, "coupling": "independent"}, "coupling"),
        ("chang", {"load": {"ground_displacement": {"depth": [0, 9], "value": [0.1, 0]}}}, "ground_displacement"),
    ],
)
def test_a_method_refuses_by_name_before_solving(method, changes, words):
    with pytest.raises(pilefem.InputError, match=f"cannot take.*{words}"):
        plans(pilefem.Case.from_dict(data(method=method, **changes)))
