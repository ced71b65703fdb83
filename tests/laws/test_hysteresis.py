"""What every law with unloading must do, and the rules of Clough and Takeda."""

import numpy as np
import pytest

import femcore
import materials
from femcore.conformance import check_law
from materials.sections import BarRing, Concrete

Z = np.array([0.0, 0.5, 2.0, 12.0])
ODD_TABLES = [([0.01, 0.02, 0.05], [1, 30, 40]), ([0.01, 0.03, 0.06], [50, 80, 20])]
SOIL = materials.SoilSprings.joined(
    [
        materials.api_sand(Z, 9 * Z, 33, 0.6, k=2e4, cyclic=False),
        materials.reese_sand(Z, 9 * Z, 33, 0.6, k=2e4, cyclic=False),
        materials.reese_sand(Z, 9 * Z, 33, 0.6, k=2e3, cyclic=True),
        *(
            build(Z, 8 * Z, 30, 0.6, eps50=0.005, cyclic=cyclic)
            for build in (materials.matlock, materials.api_clay)
            for cyclic in (False, True)
        ),
        materials.stiff_clay(Z, 18 * Z, 150, 0.6, mean_su=120, eps50=0.005, cycles=10),
        materials.weak_rock(Z, 2000, 0.6, E=1e5, rqd=30, krm=0.0005),
        materials.phri_s(Z, 0.6, k=500),
        materials.py_table(Z, 0.6, depths=[0, 12], tables=ODD_TABLES),
        materials.api_tz(10 * Z, 0.6, residual=0.7),
    ]
)
BILINEAR = ([0.01, 0.11], [100, 150])
TRILINEAR = ([0.002, 0.02, 0.12], [40, 100, 120])
TETRALINEAR = ([0.002, 0.015, 0.05, 0.1], [40, 100, 130, 100])
SKELETONS = (BILINEAR, TRILINEAR, TETRALINEAR, ([0.01, 0.02], [100, 100]), ([1.0], [500.0]))
DEGRADING = np.vstack([materials.clough_params(*SKELETONS, exponent=e) for e in (0, 0.2, 0.5)])
DEGRADING = np.vstack([DEGRADING, materials.takeda_params(*SKELETONS)])
POWER = np.array([[3160, 100, 0.5, 20], [3160, 100, 0.5, np.inf], [1e7, 100, 0.25, 40], [500, 100, 0.5, 10]])
LAWS = {
    "soil": (SOIL.law, SOIL.params),
    "drag": (SOIL.law, SOIL.with_gap(0.7).params),
    "gap": (SOIL.law, SOIL.with_gap().params),
    "power": (materials.power_law, POWER),
    "degrading": (materials.peak_oriented, DEGRADING),
}
each_law = pytest.mark.parametrize(("law", "params"), LAWS.values(), ids=LAWS)


def follow(law, params, path):
    """`[step, point, plane]` for one `path[step, plane]`."""
    return femcore.trace(law, params, np.repeat(path[:, None], len(params), axis=1))[0]


def wandering(seed, planes, legs=14, steps=120):
    random = np.random.default_rng(seed)
    turns = random.normal(size=(legs, planes)) * 10 ** random.uniform(-2.5, -1, (legs, 1))
    turns[0] = 0.0
    along = np.linspace(0, legs - 1, (legs - 1) * steps + 1)
    return np.column_stack([np.interp(along, np.arange(legs), column) for column in turns.T])


@each_law
def test_a_rising_load_follows_the_backbone_whatever_the_steps_and_direction(law, params):
    y = np.geomspace(1e-8, 0.5, 50)
    at_once = np.array([follow(law, params, np.array([[value]]))[0] for value in y])
    assert follow(law, params, y[:, None]) == pytest.approx(at_once, rel=1e-8, abs=1e-8)
    assert follow(law, params, np.outer(y, (-0.6, 0.8))) == pytest.approx(at_once * (-0.6, 0.8), rel=1e-8, abs=1e-8)


@each_law
def test_turning_the_path_turns_the_force(law, params):
    turn, path, line = np.array([[0.6, 0.8], [-0.8, 0.6]]), wandering(1, 2, steps=5), wandering(2, 1, steps=5)
    assert np.allclose(follow(law, params, path @ turn), follow(law, params, path) @ turn, atol=1e-5)
    assert np.allclose(follow(law, params, line * turn[0]), follow(law, params, line) * turn[0], atol=1e-5)


@each_law
@pytest.mark.parametrize("planes", [1, 2])
def test_no_path_gives_out_energy_or_passes_the_backbone(law, params, planes):
    for seed in range(4):
        path = wandering(seed, planes)
        # Repeating a small loop would show any gain that the first loading hides.
        loop = path[-1] + 0.1 * np.vstack(
            [wandering(seed + 9, planes, 4, 60), wandering(seed + 9, planes, 4, 60)[::-1]]
        )
        whole = np.vstack([path, *[loop] * 4])
        force = follow(law, params, whole)
        work = np.einsum("spc,sc->sp", force[1:] + force[:-1], np.diff(whole, axis=0) / 2).cumsum(axis=0)
        reach = np.linalg.norm(whole, axis=1).max()
        strongest = follow(law, params, np.linspace(0, reach, 2000)[:, None]).max(axis=(0, 2))
        # An elastic return to the origin does no work, but a trapezoid across a corner may miss by this much.
        missed = abs(np.einsum("spc,sc->sp", np.diff(force, axis=0), np.diff(whole, axis=0) / 2))
        assert (work >= -np.maximum.accumulate(missed)).all()
        assert (work[-1] - work[-1 - len(loop)] >= -2e-5 * strongest * reach).all()
        assert (np.linalg.norm(force, axis=2) <= 1.01 * strongest + 1e-9).all()


@each_law
@pytest.mark.parametrize("planes", [1, 2])
def test_the_force_is_continuous_from_any_committed_state(law, params, planes):
    def largest_jump(history, ends, count):
        path = np.empty((len(history) + 1, count, planes))
        path[:-1], path[-1] = history[:, None], np.linspace(*ends, count)
        force = np.array([femcore.trace(law, row, path)[0][-1] for row in params[1::3]])
        return np.linalg.norm(np.diff(force, axis=1), axis=2).max(axis=1)

    for seed in range(3):
        history = wandering(seed, planes, 6, 2)
        ends = history[-1] + np.outer((-1, 1), np.full(planes, 0.08)) + 0.001 * np.arange(planes)
        # A cube root's steps halve for eight times the points; a jump's would not shrink.
        assert (largest_jump(history, ends, 3200) <= 0.8 * largest_jump(history, ends, 200) + 1e-9).all()


@pytest.mark.parametrize("name", LAWS)
def test_laws_with_unloading_pass_the_checker(name):
    check_law(*LAWS[name], 0.3, turning=name == "power")


def test_the_other_built_in_laws_pass_the_checker():
    from elements.geometric import leaning

    check_law(SOIL.law, SOIL.params[np.isinf(SOIL.params[:, materials.soil.SOFT_FROM])], 0.3)
    check_law(SOIL.law, materials.api_qz([0, 3000], 0.6).params, 0.2, planes=(1,))
    check_law(materials.no_tension, [[1e4, 100], [1e4, np.inf]], 0.1, planes=(1,))
    check_law(materials.linear, [5.0], 1.0)
    check_law(leaning, [5.0], 1.0, planes=(1,))
    check_law(materials.elastic_plastic, [1e4, 100, 100], 0.1)
    check_law(materials.elastic_plastic, [1e4, 100, 30], 0.1, planes=(1,))
    check_law(materials.multilinear, materials.multilinear_params(*SKELETONS), 0.3)
    pipe = materials.pipe_fibres(0.8, 0.014, 2e8, 315e3, hardening=0.01)
    bars = [BarRing(12, 5e-4, 0.4, 345e3, 2e8)]
    circle = materials.reinforced_fibres(
        1.0, Concrete(2.5e7, 3e4, 0.003, 2e6), bars, tensile_strength=2e3, crushing_strain=0.006
    )
    for section in (pipe, circle):
        check_law(materials.fibres, section.params, (0.01, 0.03))


def test_a_concave_table_unloads_by_masing():
    springs = materials.api_clay(5.0, 40.0, 30.0, 0.6, eps50=0.01, cyclic=False)
    back = np.linspace(0, 0.2, 41)
    first = femcore.trace(springs.law, springs.params, back / 2)[0]
    assert femcore.trace(springs.law, springs.params, 0.1 - back)[0] == pytest.approx(first[-1] - 2 * first)


def test_a_formula_loses_most_of_the_energy_that_masing_would():
    springs = materials.matlock(5.0, 40.0, 30.0, 0.6, eps50=0.01, cyclic=False)
    y = 0.03 * np.cos(np.linspace(0, 2 * np.pi, 2001))
    p = femcore.trace(springs.law, springs.params, y)[0]
    masing = 4 * p[0] * y[0] * (1 - 1 / 3) / (1 + 1 / 3)
    assert p[-1] == pytest.approx(p[0])
    assert 0.6 < (p[1:] + p[:-1]) @ np.diff(y) / 2 / masing < 1


def test_a_gap_leaves_only_drag_and_the_far_side_untouched():
    springs = materials.py_table(1.0, 1.0, depths=[0], tables=[([0.01], [100])])
    path = [0.05, 0.045, 0.02, -0.005, -0.03, 0.0, 0.043, 0.06]
    gap = np.array([100, 50, 0, -50, -100, 0, 30, 100])
    closed = np.array([100, 50, -100, -100, -100, 100, 100, 100])
    assert femcore.trace(springs.law, springs.with_gap().params, path)[0] == pytest.approx(gap)
    assert femcore.trace(springs.law, springs.with_gap(0.7).params, path)[0] == pytest.approx(0.7 * gap + 0.3 * closed)


def member(params, path):
    return femcore.trace(materials.peak_oriented, params, path)[0]


def test_clough():
    # From (0.05, 120) the force is zero at 0.038; from (-0.03, -110), at -0.019.
    path = [0.005, 0.05, 0.044, 0.038, 0.014, -0.01, -0.03, -0.019, 0.0155, 0.0125, 0.0155, 0.05, 0.07]
    expected = [50, 120, 60, 0, -50, -100, -110, 0, 60, 30, 60, 120, 130]
    assert member(materials.clough_params(BILINEAR), path) == pytest.approx(expected, abs=1e-9)
    assert member(materials.clough_params(BILINEAR, exponent=0.5), [0.04, 0.03]) == pytest.approx([115, 65])
    assert member(materials.clough_params(TRILINEAR), [0.011, 0.0055, -0.001]) == pytest.approx([70, 35, -20])


def test_takeda():
    params = materials.takeda_params(TRILINEAR)
    # Cracked: straight to the other side's cracking point.
    assert member(params, [0.011, 0.0045, -0.002, -0.011]) == pytest.approx([70, 15, -40, -70])
    slope = 140 / 0.022 * (0.02 / 0.07) ** 0.4
    zero = 0.07 - 110 / slope
    path = [0.07, 0.06, (zero - 0.02) / 2, -0.02, -0.07]
    assert member(params, path) == pytest.approx([110, 110 - 0.01 * slope, -50, -100, -110])


@pytest.mark.parametrize("build", [materials.clough_params, materials.takeda_params])
def test_skeletons_soften_to_zero_as_tables_do(build):
    y = np.linspace(0, 0.4, 401)
    for table in SKELETONS:
        expected = femcore.trace(materials.multilinear, materials.multilinear_params(table), y)[0]
        assert member(build(table), y) == pytest.approx(expected, abs=1e-8)
    with pytest.raises(ValueError, match="steeper"):
        build(([0.01, 0.02], [10, 50]))
    with pytest.raises(ValueError, match="yield_corner"):
        build(BILINEAR, yield_corner=2)
