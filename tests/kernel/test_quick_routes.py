"""The kernel's quick routes, against the plain formulas that they stand for."""

import numba
import numpy as np
import pytest

import analyses
import elements
import femcore
import materials
from elements.gauss_block import CURVATURE, DEFLECTION, WHOLE, Parts, gauss_block
from femcore.kernels.layout import ALONE, SPARE
from femcore.kernels.matrix import assemble
from femcore.kernels.reference import refer
from femcore.path import continued, replayed
from materials.plastic import plastic_soil


@numba.njit(_nrt=False)
def update_matrix(arrays):
    core = refer(arrays)
    assemble(core.points, core.points.tangent, core.factor, 0.0)


def chain(seed, count=7):
    """A bent chain of members, some of whose nodes have the members' own axes."""
    rng, model = np.random.default_rng(seed), femcore.Model()
    steps = np.where(np.arange(count + 1)[:, None] < 5, (0, 0, -1), rng.normal(size=(count + 1, 3)))
    nodes = model.add_nodes((steps * rng.uniform(0.5, 2, (count + 1, 1))).cumsum(axis=0))
    return rng, model, elements.Members.between(model, np.c_[nodes[1:], nodes[:-1]])


@pytest.mark.parametrize("seed", range(3))
def test_a_gauss_block_is_that_of_the_elements(seed):
    rng, _, members = chain(seed)
    chosen, counts = np.array([0, 2, 2, 6]), rng.uniform(1, 5, 7)
    start, end, params = rng.uniform(0, 0.4, 4), rng.uniform(0.6, 1, 4), rng.uniform(1, 2, (4, 1))
    law, rows = materials.linear, params.repeat(2, axis=0)
    for plain, parts, derivative in (
        (elements.bending(members[chosen], law, params), Parts(chosen, *WHOLE, counts), CURVATURE),
        (
            elements.lateral_soil(members[chosen], law, rows, start=start, end=end),
            Parts(chosen, start, end, counts),
            DEFLECTION,
        ),
    ):
        quick, owner = gauss_block(members, parts, derivative, law, rows, False)
        plain.weight *= counts[chosen].repeat(2)
        assert owner.tolist() == chosen.repeat(2).tolist()
        assert vars(quick).keys() == vars(plain).keys()
        for name, value in vars(plain).items():
            assert getattr(quick, name) == (pytest.approx(value) if isinstance(value, np.ndarray) else value), name


def test_a_gauss_block_refuses_a_member_of_no_length():
    _, _, members = chain(0)
    members.length[3] = 0.0
    with pytest.raises(ValueError, match="must be finite"):
        gauss_block(
            members, Parts(np.arange(7), *WHOLE, np.ones(7)), CURVATURE, materials.linear, np.ones((14, 1)), False
        )


@pytest.mark.parametrize("independent", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_deformations_and_the_residual_are_the_products_with_each_shape(seed, independent):
    rng, model, members = chain(seed)
    model.add(elements.bending(members, materials.linear, rng.uniform(1, 2, (7, 1)), independent=independent))
    model.add(elements.lateral_soil(members, materials.linear, rng.uniform(1, 2, (14, 1)), independent=independent))
    everything = np.arange(8).repeat(6), np.tile(np.eye(6), (8, 1))
    system = femcore.System(model, [], movable=everything, solver="compiled")
    assert 0 < np.count_nonzero(system._core.points.pair != ALONE) < len(system._core.points.weight)
    residual = system.trial(rng.normal(size=system.equations))
    moved, forces = system.movement(*everything).reshape(8, 2, 3), np.zeros((8, 2, 3))
    for block in model.blocks:
        own = np.einsum("pij,pckj->pcki", block.axes, moved[block.nodes]).reshape(-1, 12)
        deformation = np.einsum("pcf,pf->pc", block.shape, own)
        assert system.values(block, "deformation") == pytest.approx(deformation)
        pushed = np.einsum("pcf,pc->pf", block.shape, deformation * block.params * block.weight[:, None])
        np.add.at(forces, block.nodes, np.einsum("pij,pcki->pckj", block.axes, pushed.reshape(-1, 2, 2, 3)))
    nodes, vectors = system.freedoms()
    assert residual == pytest.approx(-(forces.reshape(8, 6)[nodes] * vectors).sum(axis=1))


def test_a_replay_reads_what_each_step_showed(monkeypatch):
    model = femcore.Model()
    model.add_nodes((0, 0, 0))
    table = materials.multilinear_params(([1, 3], [10, 14]))
    block = model.add(elements.spring(0, (0,), materials.multilinear, table))
    load, gauges = femcore.Load().push(0, (1.0, 0, 0, 0, 0, 0)), femcore.Gauges(2, "signed")
    gauges.add(block, "force", [0])
    gauges.add(block, "state", [1])
    path = femcore.Path(femcore.System(model, [load], collapse=100))
    assert analyses.load_history(path, load, [14, -12])
    monkeypatch.setattr(femcore.path, "WORK_PER_CALL", 300)
    pieces = list(replayed(path, [gauges]))
    assert [step for steps, _ in pieces for step in range(len(path))[steps]] == list(range(len(path)))
    force, slip = np.concatenate([found[..., 0] for _, (found,) in pieces]).T
    assert force == pytest.approx(path.factors(load))
    # The slider has 8 of the first slope of 10, and the spring beside it 2.
    moved = path.history[:, 0]
    assert force == pytest.approx(2 * moved + 8 * (moved - slip))
    assert (len(pieces) > 3, slip.max()) == (True, pytest.approx(2))


@pytest.mark.parametrize("seed", range(3))
def test_the_compiled_matrix_and_its_panels_solve_as_scipy_does(seed):
    """Yielding in two planes, on a bent chain that has panels, plain columns, twins and lone points."""
    rng, model, members = chain(seed, count=12)
    model.fix(np.arange(13), (2, 5))
    table = materials.multilinear_params(([1e-3, 1.0], [10.0, 2000.0]))
    model.add(elements.bending(members, materials.multilinear, table))
    model.add(elements.lateral_soil(members, materials.elastic_plastic, [(2e3, 20.0, 20.0)]))
    model.add(elements.lateral_soil(members, materials.linear, [(100.0,)]))
    loads = [femcore.Load().push(0, (*rng.uniform(30, 60, 2) * sense, 0, 0, 0, 0)) for sense in ((1, 1), (-1, 1))]
    found = {}
    for solver in ("compiled", "scipy"):
        path = femcore.Path(system := femcore.System(model, loads, solver=solver))
        assert all(path.apply(load, steps=10) for load in loads)
        found[solver] = path.history[-1], system._core.status["iterations"][0]
        assert solver == "scipy" or system._core.factor.panel.any()
    assert found["compiled"][0] == pytest.approx(found["scipy"][0], rel=1e-6, abs=1e-9)
    # A wrong matrix would still converge, but slowly.
    assert found["compiled"][1] <= 1.1 * found["scipy"][1]


@pytest.mark.parametrize("planes", ["one", "independent", "resultant"])
def test_twins_and_lone_points_add_up_to_the_matrix_of_scipy(planes):
    """After many changes of tangent. Two rows of the points at the tied head share the footing's twist."""
    rng, model = np.random.default_rng(0), femcore.Model()
    (footing,) = model.add_nodes((0.0, 0.0, 0.0))
    nodes = model.add_nodes([(1.0, 0.0 if planes == "one" else 2.0, -depth) for depth in range(7)])
    model.tie(footing, nodes[0], (0, 1, 3, 4))
    members = elements.Members.between(model, np.c_[nodes[1:], nodes[:-1]])
    table = materials.multilinear_params(([0.5, 9.0], [10.0, 50.0]))
    model.add(elements.bending(members, materials.multilinear, table, independent=planes == "independent"))
    model.add(elements.lateral_soil(members, plastic_soil, [(20.0, 9.0)], independent=planes == "independent"))
    if planes == "one":
        model.fix(footing, (5,))
    system = femcore.System(model, [femcore.Load().push(footing, (1, planes != "one", 0, 0, 0, 0))])
    factor, count = system._core.factor, system.equations
    assert np.mean(system._core.points.pair == ALONE) == pytest.approx(0 if planes == "one" else 1 / 6)
    for _ in range(5):
        system.trial([*rng.normal(size=count), 0.0])
        update_matrix(system._core)
    column = np.arange(count).repeat(np.diff(factor.start))
    lower = np.zeros((count, count))
    lower[factor.row, column] = factor.matrix[np.arange(len(column)) + int(SPARE) * (column + 1)]
    assert lower == pytest.approx(np.tril(system.tangent().toarray()), abs=1e-9)


@pytest.mark.parametrize("planes", [1, 2])
def test_plastic_soil_is_the_elastic_plastic_law(planes):
    path = np.random.default_rng(planes).normal(size=(200, 3, planes)).cumsum(axis=0)
    params = np.array([(3.0, 4.0), (3.0, 0.0), (3.0, np.inf)])
    force, tangent = femcore.trace(plastic_soil, params, path)
    expected = femcore.trace(materials.elastic_plastic, params[:, [0, 1, 1]], path)
    assert (force, tangent) == (pytest.approx(expected[0], abs=1e-9), pytest.approx(expected[1], abs=1e-9))


def test_a_continued_path_goes_on_watching_and_leaves_the_first_as_it_is():
    model = femcore.Model()
    (node,) = model.add_nodes([(0.0, 0.0, 0.0)])
    spring = model.add(elements.spring([node], (0,), materials.elastic_plastic, [(100.0, 500.0, 500.0)]))
    gauges = femcore.Gauges(1)
    gauges.add(spring, "force", [0])
    gauges.watch(0, 1, 0.55, "early")
    gauges.watch(0, 1, 1.55, "late")
    load = femcore.Load().push(node, (1, 0, 0, 0, 0, 0))
    first = femcore.Path(femcore.System(model, [load]), [gauges])
    first.apply(load, steps=4)
    further = continued(first)
    further.apply(load, 2.0, steps=4)
    assert [further.factors(load)[event.step] for event in further.events] == pytest.approx([0.55, 1.55])
    assert [event.kind for event in first.events] == ["early"]
    first.go_to(-1)
    assert first.system.values(spring, "force")[0, 0] == pytest.approx(1.0)
