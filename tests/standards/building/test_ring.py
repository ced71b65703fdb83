"""The capping-ring joint against the rule's printed examples and tables."""

import math
from dataclasses import replace

import pytest

import pilefem
from pilefem.errors import InputError
from pilefem.standards import building
from pilefem.standards.building import Anchors, CappingRing, RingUplift, anchor_pattern, ring_joint, ring_shear

RULE = building.coefficients()
EI = 3.92e7 * 0.0146
PLAIN = CappingRing(diameter=0.8, EI=EI, overlap=0.07, ring_height=0.15, Ec=2.57e7)


def anchored(pattern, diameter=0.8, grade="SD345"):
    return replace(PLAIN, diameter=diameter, anchors=anchor_pattern(pattern, diameter, grade))


def working(ring, axial):
    return {step.name: step.value for step in ring_joint(ring, axial, RULE).working}


def test_three_springs_in_series():
    printed = {"Kp": 8.17e6, "Kc": 6.46e6, "Kb": 1.29e6, "Ke": 9.51e5, "Mu": 200}
    assert working(PLAIN, 500) == pytest.approx(printed, rel=2e-3)
    assert ring_joint(anchored(5), 500, RULE).stiffness == ring_joint(PLAIN, 500, RULE).stiffness


def test_stiffness_under_tension():
    found = working(anchored(5), -150)
    printed = {"Ny": 700, "Nty": 543, "Z": 1.14e-4, "Kty": 3352, "Ki": 2.97e5, "Mu": 192}
    assert {name: found[name] for name in printed} == pytest.approx(printed, rel=3e-3)


def test_the_ellipse_joins_both_neighbours():
    ring, found = anchored(5), working(anchored(5), -150)
    assert ring_joint(ring, -1e-12, RULE).stiffness.value == pytest.approx(found["Ke"])
    for tension in (found["Nty"] * (1 - 1e-9), found["Nty"] * 1.1, found["Ny"]):
        assert ring_joint(ring, -tension, RULE).stiffness.value == pytest.approx(found["Kty"])
    assert ring_joint(ring, -found["Ny"], RULE).capacity.value == 0


@pytest.mark.parametrize(
    ("pattern", "axial", "Mu"),
    [(3, 100, 213), (5, 950, 625), (1, 50, 124), (1, 2450, 1084), (3, 0, 173), (5, 2650, 1305)],
)
def test_capacity_with_anchors(pattern, axial, Mu):
    assert ring_joint(anchored(pattern), axial, RULE).capacity.value == pytest.approx(Mu, abs=0.5)


def test_no_axial_force_and_no_anchors_is_a_pin():
    assert ring_joint(PLAIN, 0, RULE).capacity.value == 0


def test_every_pattern_on_the_largest_pile():
    found = [working(anchored(pattern, 1.2), 0) for pattern in range(1, 11)]
    assert [f["Ny"] for f in found] == pytest.approx([297, 395, 494, 593, 699, 874, 1049, 1370, 1644, 1967], abs=0.51)
    assert [f["Mr"] for f in found] == pytest.approx([156, 208, 260, 311, 367, 459, 551, 719, 863, 1032], abs=0.6)
    assert working(anchored(9, 1.2, "SD390"), 0)["Mr"] == pytest.approx(976, abs=0.5)


def test_first_pattern_closes_up_in_a_small_pile():
    assert [anchor_pattern(1, D, "SD345").circle for D in (0.3, 0.35, 0.4)] == [0.11, 0.11, 0.18]


@pytest.mark.parametrize(
    ("stiffness", "capacity", "fixity"),
    [
        (9.51e5, 1e4, 0.85),
        (2.97e5, 1e4, 0.64),
        (9.51e5, 200, 0.55),
        (9.51e5, 213, 0.59),
        (9.51e5, 124, 0.34),
        (9.51e5, 173, 0.48),
        (9.51e5, 192, 0.53),
    ],
)
def test_a_solved_pile_has_the_printed_fixity(stiffness, capacity, fixity):
    section = {"shape": "elastic", "diameter": 0.8, "E": 3.92e7, "A": 0.238, "I": 0.0146}
    head = {"model": "bilinear", "stiffness": stiffness, "capacity": capacity}
    kh = 4 * EI * 0.289**4 / 0.8
    case = pilefem.Case(
        ground={"layers": [{"thickness": 40, "lateral": {"model": "linear", "kh": kh}}]},
        footing={"rotation": "fixed"},
        pile_types={"P": {"length": 40, "section": section, "head": head}},
        piles=[{"type": "P", "x": 0, "y": 0}],
        loads={"quake": {"H": 210}},
        analyses={"x": {"type": "static", "load": "quake", "method": "chang"}},
    )
    joint = pilefem.run(case).summary()["analyses"]["x"]["piles"][0]["joint"]
    assert joint["fixity"] == pytest.approx(fixity, abs=0.005)


def test_rotation_limit():
    assert building.rotation_check(0.03, RULE).ok
    assert not building.rotation_check(-0.031, RULE).ok


@pytest.mark.parametrize(("ring", "axial", "why"), [(PLAIN, -1, "without anchors"), (anchored(1), -297, "Ny = 296.5")])
def test_uplift_is_a_failure(ring, axial, why):
    with pytest.raises(RingUplift, match=why):
        ring_joint(ring, axial, RULE)


@pytest.mark.parametrize(("shear", "axial", "margin", "least"), [(216, 1430, 2.35, 1.0), (-224, -150, 2.26, 1.5)])
def test_printed_shear_margins(shear, axial, margin, least):
    found = ring_shear("N", 0.8, shear, axial, RULE)
    assert (round(found.margin.value, 2), found.least_margin, found.check.ok) == (margin, least, True)


def test_tension_needs_the_wider_margin():
    assert ring_shear("N", 0.8, 400, 0, RULE).check.ok
    assert not ring_shear("N", 0.8, 400, -1, RULE).check.ok
    assert ring_shear("S1", 0.8, 400, -1, RULE).check.ok
    assert ring_shear("S2", 0.3, 0, 0, RULE).margin.value == math.inf


def test_overrides():
    own = building.coefficients({"ring_shear_n_800": 741, "ring_shear_unlisted": 650})
    assert [building.ring_allowable_shear("N", D, own).value for D in (0.8, 0.6096, 0.6)] == [741, 650, 660]


@pytest.mark.parametrize(
    ("build", "key"),
    [
        (lambda: ring_joint(replace(PLAIN, diameter=1.3), 0, RULE), "diameter"),
        (lambda: ring_joint(replace(PLAIN, diameter=0.25), 0, RULE), "diameter"),
        (lambda: ring_joint(replace(PLAIN, concrete_strength=24e3), 0, RULE), "concrete_strength"),
        (lambda: ring_joint(PLAIN, math.nan, RULE), "axial"),
        (lambda: replace(PLAIN, overlap=0.15), "overlap"),
        (lambda: replace(PLAIN, anchors=Anchors(3, "D19", 180, "SD345")), "anchors.circle"),
        (lambda: Anchors(3, "D20", 0.18, "SD345"), "size"),
        (lambda: Anchors(3, "D19", 0.18, "SD490"), "grade"),
        (lambda: Anchors(40, "D19", 0.18, "SD345"), "circle"),
        (lambda: anchor_pattern(8, 0.8, "SD345"), "pattern"),
        (lambda: anchor_pattern(11, 0.8, "SD345"), "pattern"),
        (lambda: building.coefficients({"ring_margin": 1}), "coefficients.ring_margin"),
        (lambda: building.coefficients({"ring_margin_tension": 0}), "coefficients.ring_margin_tension"),
        (lambda: ring_shear("S3", 0.8, 1, 1, RULE), "ring"),
        (lambda: ring_shear("N", 0.6096, 1, 1, RULE), "coefficients.ring_shear_unlisted"),
    ],
)
def test_bad_input_is_named(build, key):
    with pytest.raises(InputError) as caught:
        build()
    assert caught.value.problems[0].key == key
