"""Shear deformation, shaft friction, bearing springs and the fibre beam, against closed forms."""

import math

import numpy as np
import pytest

import elements
import femcore
import materials
from analyses.statics import static
from femcore.conformance import check_element
from materials.sections import BarRing, Concrete, ReinforcedCircle

X, Y, Z, RX, RY, _ = np.eye(6)


def column(length, count):
    """Upward from node 0."""
    model = femcore.Model()
    nodes = model.add_nodes(np.outer(np.linspace(0, length, count + 1), (0, 0, 1)))
    return model, elements.Members.between(model, np.c_[nodes[:-1], nodes[1:]])


def solve(model, load):
    system = femcore.System(model, [load])
    assert static(femcore.Path(system), load)
    return system


def at_base(system, blocks, coefficients):
    """`[plane]`: an end force of the first member."""
    gauges = femcore.Gauges(1)
    for block in blocks:
        points = (block.nodes[:, 0] == 0).nonzero()[0]
        gauges.add(block, "force", 0 * points, coefficients(block)[points], points)
    return gauges.reader(system)()[0]


@pytest.mark.parametrize("count", [1, 7])
@pytest.mark.parametrize("GA", [(1e4, 3e4), (1e12, 1e12)])
def test_a_timoshenko_cantilever_is_exact(count, GA):
    model, members = column(2.0, count)
    members, shear = elements.with_shear(members, 5e4, [GA])
    blocks = [model.add(shear), model.add(elements.bending(members, materials.linear, [5e4]))]
    model.fix(0)
    system = solve(model, femcore.Load().push(count, 30 * X + 40 * Y))
    assert system.displacement(count)[:2] == pytest.approx((8 / 15e4 + 2 / np.array(GA)) * (30, 40))
    assert at_base(system, blocks, lambda block: elements.end_force(block, "shear", 0)) == pytest.approx([30, 40])
    assert at_base(system, blocks, lambda block: elements.end_force(block, "moment", 0)) == pytest.approx([60, 80])
    for block in blocks:
        check_element(model, block, 0.01)


def test_a_long_timoshenko_pile_converges_to_its_closed_form():
    EI, GA, k = 1e5, 1e5, 4e4
    # y0 = H sqrt(2 sqrt(k/EI) + k/GA)/k at a free head.
    exact, errors = 100 * math.sqrt(2 * math.sqrt(k / EI) + k / GA) / k, []
    for count in (120, 240):
        model, members = column(30.0, count)
        members, shear = elements.with_shear(members, EI, GA)
        model.add(shear)
        model.add(elements.bending(members, materials.linear, [EI]))
        model.add(elements.lateral_soil(members[:], materials.linear, [k]))
        errors.append(abs(solve(model, femcore.Load().push(count, 100 * X)).displacement(count)[0] / exact - 1))
    assert errors[1] < min(errors[0] / 3.5, 1e-3)


def test_shear_adds_its_own_sway_to_a_yielding_cantilever():
    model, members = column(2.0, 40)
    members, shear = elements.with_shear(members, 1e4, 5e3)
    model.add(shear)
    model.add(
        elements.bending(members, materials.multilinear, materials.multilinear_params(([0.01, 0.11], [100, 200])))
    )
    model.fix(0)
    # The lower half yields: the integral of (100 x - 100)(1/1e3 - 1/1e4) x from 1 to 2 is 0.075.
    sway = solve(model, femcore.Load().push(40, 100 * X)).displacement(40)[0]
    assert sway == pytest.approx(800 / 3e4 + 0.075 + 200 / 5e3, rel=5e-4)


def test_a_friction_pile_against_its_closed_form():
    EA, k, length = 2e6, 3e4, 20.0
    model, members = column(length, 80)
    blocks = [
        model.add(elements.bar(members, materials.linear, [EA])),
        model.add(elements.axial_soil(members, materials.linear, [k], end=0.3)),
        model.add(elements.axial_soil(members, materials.linear, [k], start=0.3)),
    ]
    model.add(elements.spring(0, (2,), materials.no_tension, [1e5, np.inf], sense=-1.0))
    rate = math.sqrt(k / EA)
    tip, shaft = 1e5 / (EA * rate), math.tanh(rate * length)
    down, up = (solve(model, femcore.Load().push(80, force * Z)) for force in (-1000, 1000))
    assert -down.displacement(80)[2] == pytest.approx(1000 / (EA * rate) * (1 + tip * shaft) / (tip + shaft), rel=1e-4)
    assert up.displacement(80)[2] == pytest.approx(1000 / (EA * rate * shaft), rel=1e-4)
    assert at_base(down, blocks, lambda b: elements.end_axial(b, 0))[0] == pytest.approx(-1e5 * down.displacement(0)[2])
    check_element(model, blocks[0], 0.01)
    check_element(model, blocks[1], 0.01, grounded=True)


def test_settling_ground_hangs_its_whole_friction_on_the_tip():
    model, members = column(10.0, 20)
    friction, tip = materials.api_tz(20.0, 0.5, residual=0.8), materials.api_qz(9000.0, 0.5)
    model.add(elements.bar(members, materials.linear, [5e6]))
    shaft = model.add(elements.axial_soil(members, friction.law, friction.params))
    bearing = model.add(elements.spring(0, (2,), tip.law, tip.params, sense=-1.0))
    system = solve(model, femcore.Load().impose(shaft, -0.2))
    assert system.values(bearing, "force").item() == pytest.approx(0.8 * 20 * math.pi * 0.5 * 10)


def test_a_footing_lifts_off_to_a_triangle_of_pressure():
    model, x = femcore.Model(), (np.arange(200) + 0.5) / 50 - 2
    model.add_nodes((0, 0, 0))
    nodes = model.add_nodes(np.outer(x, (1, 0, 0)))
    model.tie(0, nodes)
    bed = model.add(elements.spring(nodes, (2,), materials.no_tension, [5e4, np.inf], sense=-1.0, count=0.02))
    pressure = solve(model, femcore.Load().push(0, -600 * Z + 600 * RY)).values(bed, "force")[:, 0]
    assert pressure == pytest.approx(np.maximum(400 * (x + 1) / 3, 0), abs=0.05)


def bend(section, axial, curvature, plane=None, direction=RY):
    """A unit length under a held axial force and a growing uniform moment."""
    model, members = column(1.0, 1)
    beam = model.add(elements.fibre_beam(members, section, plane=plane))
    gauges = elements.fibre_gauges(model, beam, section)
    for kind, gauge in gauges.items():
        gauge.watch(0, len(beam), 1.0, kind)
    model.fix(0)
    hold, turn = femcore.Load().push(1, -axial * Z), femcore.Load().push(1, direction)
    path = femcore.Path(femcore.System(model, [hold, turn]), list(gauges.values()))
    assert static(path, hold)
    assert path.apply(turn, curvature, steps=50, control=(1, direction))
    moment, bent = path.factors(turn), path.movement(1, direction)[:, 0]
    return moment, {event.kind: (bent[event.step], moment[event.step]) for event in path.events}


@pytest.mark.parametrize("share", [0.0, 0.4, -0.6])
@pytest.mark.parametrize(("plane", "direction"), [(0, RY), (None, 0.6 * RX + 0.8 * RY)])
def test_a_pipe_yields_and_turns_plastic_as_its_axial_force_allows(share, plane, direction):
    outer, inner, strength = 0.4, 0.386, 315e3
    area, inertia = math.pi * (outer**2 - inner**2), math.pi / 4 * (outer**4 - inner**4)
    section = materials.pipe_fibres(0.8, 0.014, 2e8, strength)
    assert section[2:] == pytest.approx((2e8 * area, 2e8 * inertia))
    moment, events = bend(section, share * area * strength, 0.06, plane, direction)
    assert events["yield"][1] == pytest.approx((1 - abs(share)) * strength * inertia / outer, rel=1e-5)
    plastic = 4 / 3 * (outer**3 - inner**3) * strength * math.cos(math.pi * share / 2)
    assert moment[-1] == pytest.approx(plastic, rel=4e-3)


CONCRETE, BARS = Concrete(2.5e7, 33.9e3, 0.0056, 2.47e6), [BarRing(20, 7.9e-4, 0.45, 345e3, 2e8)]


@pytest.mark.parametrize("axial", [-1000.0, 0.0, 1442.5, 5000.0])
def test_a_concrete_section_agrees_with_exact_integration(axial):
    exact = ReinforcedCircle(1.2, CONCRETE, BARS)
    section = materials.reinforced_fibres(1.2, CONCRETE, BARS, tensile_strength=0.0, crushing_strain=0.0083)
    events = bend(section, axial, 0.05, 0)[1]
    for kind, state in (("yield", exact.first_yield(axial, 0.0083)), ("crushing", exact.ultimate(axial, 0.0083))):
        assert events[kind][0] == pytest.approx(state.curvature, rel=0.025)
        assert events[kind][1] == pytest.approx(state.moment, rel=0.01)


def test_concrete_cracks_near_the_elastic_moment():
    section = materials.reinforced_fibres(1.2, CONCRETE, BARS, tensile_strength=1900.0, crushing_strain=0.0083)
    events = bend(section, 0.0, 0.05)[1]
    assert list(events) == ["cracking", "yield", "crushing"]
    # The parabola in compression is a little softer than E.
    elastic = ReinforcedCircle(1.2, CONCRETE, BARS).cracking(0.0, 1900.0).moment
    assert 0.85 * elastic < events["cracking"][1] < elastic


def test_a_fibre_column_cycles_and_its_end_forces_balance_the_loads():
    model, members = column(4.0, 8)
    concrete = materials.reinforced_fibres(1.2, CONCRETE, BARS, tensile_strength=1900.0, crushing_strain=0.0083)
    beam = model.add(elements.fibre_beam(members, [concrete] * 4 + [materials.pipe_fibres(1.2, 0.02, 2e8, 315e3)] * 4))
    model.fix(0)
    hold, push = femcore.Load().push(8, -2000 * Z), femcore.Load().push(8, 0.6 * X + 0.8 * Y)
    system = femcore.System(model, [hold, push])
    path = femcore.Path(system)
    assert static(path, hold)
    assert all(path.apply(push, force) for force in (800, -800, 500))
    assert at_base(system, [beam], lambda b: elements.end_force(b, "moment", 0)) == pytest.approx([1200, 1600])
    assert at_base(system, [beam], lambda b: elements.end_force(b, "shear", 0)) == pytest.approx([300, 400])
    assert at_base(system, [beam], lambda b: elements.end_axial(b, 0)) == pytest.approx([2000, 0])
    check_element(model, beam, (0.005, 0.02))


def test_the_plain_elements_pass_the_checker_when_askew():
    model = femcore.Model()
    members = elements.Members.between(model, model.add_nodes([(1, 2, 3), (2, 0, 5), (2, 0, 5)])[:2])
    for build in (elements.bar, elements.torsion, elements.bending):
        check_element(model, build(members, materials.linear, [1.0]), 1.0)
    check_element(model, elements.spring(1, (3, 4), materials.linear, [1.0], to=2), 1.0)
    check_element(model, elements.lateral_soil(members, materials.linear, [1.0]), 1.0, grounded=True)
    with pytest.raises(ValueError, match="rigid turn"):
        check_element(model, elements.spring(0, (0,), materials.linear, [1.0], to=1), 1.0)
