"""Radiation dashpots and users' laws of rate in a case, against a closed form and OpenSees."""

import numpy as np
import pytest

import femcore
import pilefem

KH, DASHPOT, WIDTH, EI, LINE_MASS, TOP_MASS = 1e4, 400.0, 0.8, 4e5, 1.0, 60.0
OMEGA, INTERVAL = 4 * np.pi, 0.005
TIME = np.arange(801) * INTERVAL
RECORD = np.sin(OMEGA * TIME) * np.minimum(TIME, 1.0)
SECTION = {"shape": "elastic", "diameter": WIDTH, "E": 2e8, "A": 0.03, "I": EI / 2e8, "mass": LINE_MASS}
LINEAR = {"lateral": {"model": "linear", "kh": KH}, "dashpot": DASHPOT}


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "motion.csv"
    np.savetxt(path, np.c_[TIME, RECORD], delimiter=",", header="time (s),acceleration (m/s2)", comments="")

    def make(layer, section=SECTION, **analysis):
        shake = {"type": "time-history", "motion": {"file": str(path)}, "substeps": 1} | analysis
        return pilefem.Case(
            ground={"layers": [{"thickness": 30, **layer}]},
            footing={"weight": TOP_MASS * 9.80665, "rotation": "fixed"},
            pile_types={"P": {"length": 30, "section": section}},
            piles=[{"type": "P", "x": 0, "y": 0}],
            analyses={"a": shake | {"damping": {"ratio": 0.0, "periods": [1.0, 0.1]}}},
        )

    return make


def sway(case):
    return np.array(pilefem.run(case)["a.history.sway"])


def steady_sway(width):
    """A long pile with a fixed head on the complex modulus k + i w c - m w^2, under a base acceleration of 1."""
    modulus = (KH + 1j * OMEGA * DASHPOT) * width - LINE_MASS * OMEGA**2
    head = modulus / (modulus / (4 * EI)) ** 0.25
    return -(TOP_MASS + head * LINE_MASS / modulus) / (head - TOP_MASS * OMEGA**2)


def test_the_steady_response_is_that_of_the_closed_form(case):
    results = pilefem.run(case(LINEAR))
    exact = steady_sway(WIDTH)
    wave = np.exp(1j * OMEGA * TIME[-100:])
    assert results["a.history.sway"][-100:] == pytest.approx((exact * wave).imag, abs=0.005 * abs(exact))
    # The head carries the footing's inertia, so the piles' forces must include the dashpots'.
    shear = abs(results.arrays("a")["head_shear"][-100:]).max()
    assert shear == pytest.approx(TOP_MASS * abs(1 - OMEGA**2 * exact), rel=0.005)


@pytest.mark.parametrize(("direction", "width"), [(0, 1.2), (90, 0.5)])
def test_each_face_of_a_box_has_its_own_width(case, direction, width):
    box = {"shape": "rectangle", "size": [0.5, 1.2], "E": EI / (width * (0.6 / width) ** 3 / 12), "mass": LINE_MASS}
    found = sway(case(LINEAR, box, direction=direction))
    assert abs(found[-100:]).max() == pytest.approx(abs(steady_sway(width)), rel=0.005)


def test_a_users_law_of_rate_stands_in_a_case(case):
    @femcore.rate_law(params=("k", "c"))
    def kelvin(y, rate, interval, params, state, trial):
        return params[0] * y + params[1] * rate, params[0], params[1]

    pilefem.register_law("kelvin", kelvin)
    own = sway(case({"lateral": {"model": "kelvin", "k": KH * WIDTH, "c": DASHPOT * WIDTH}}))
    assert own == pytest.approx(sway(case(LINEAR)), abs=1e-4 * abs(own).max())
    # Piles that are not centred twist the footing, so the law acts on the resultant of two planes.
    skew = {"piles": [{"type": "P", "x": x, "y": y} for x, y in ((0, 0), (2, 1))], "footing.rotation": "free"}
    soil = {"lateral": {"model": "kelvin", "k": KH * WIDTH, "c": DASHPOT * WIDTH}}
    own, wanted = (sway(case(layer).replace(skew)) for layer in (soil, LINEAR))
    assert own == pytest.approx(wanted, abs=1e-4 * abs(wanted).max())


def in_opensees(ops, ground):
    """The head's movement from the base. `ground(depth)` is the history of the soil's own."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    depths = np.linspace(0, 30, 121)
    for index, depth in enumerate(depths.tolist()):
        node, soil = 2 * index + 1, 2 * index + 2
        share = 0.25 if 0 < depth < 30 else 0.125
        for tag in (node, soil):
            ops.node(tag, 0.0, -depth)
        ops.fix(node, 0, 1, int(not index))
        ops.fix(soil, 1, 1, 1)
        mass = LINE_MASS * share + TOP_MASS * (not index)
        ops.mass(node, mass, 0.0, 0.0)
        ops.uniaxialMaterial("ElasticPP", node, KH * WIDTH * share, 20 / KH)
        ops.uniaxialMaterial("Elastic", soil, 0.0, DASHPOT * WIDTH * share)
        ops.element("zeroLength", soil, soil, node, "-mat", node, soil, "-dir", 1, 1)
        if index:
            ops.element("elasticBeamColumn", node, node - 2, node, 1.0, 1.0, EI, 1)
        # Under the penalty method, a force moves a support.
        ops.timeSeries("Path", soil, "-dt", INTERVAL, "-values", *ground(depth).tolist(), "-useLast")
        ops.pattern("Plain", soil, soil)
        ops.load(soil, 1e14, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", INTERVAL, "-values", *RECORD.tolist(), "-useLast")
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Penalty", 1e14, 1e14)
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-9, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    moved = [0.0]
    for _ in TIME[1:]:
        assert ops.analyze(1, INTERVAL) == 0
        moved.append(ops.nodeDisp(1, 1))
    ops.wipe()
    return np.array(moved)


def test_yielding_soil_in_a_free_field_agrees_with_opensees(case):
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        pytest.skip("OpenSees is not installed")
    layer = {"lateral": {"model": "bilinear", "kh": KH, "pu": 20}, "dashpot": DASHPOT}
    site = {"Vs": 150, "unit_weight": 18, "damping": 0.05}
    results = pilefem.run(case(layer | site, free_field={}))
    arrays = results.arrays("a")
    levels, moved = arrays["level_depth"], arrays["ground_displacement"]

    def ground(depth):
        return moved @ [np.interp(depth, levels, unit) for unit in np.eye(len(levels))]

    wanted = in_opensees(ops, ground) - ground(0.0)
    assert abs(wanted).max() > 2 * 20 / KH
    assert results["a.history.sway"] == pytest.approx(wanted, abs=0.01 * abs(wanted).max())


def test_a_dashpot_that_nothing_uses_draws_a_warning(case):
    def warned(one):
        return any("dashpot: has no effect" in line for line in pilefem.case.doubts(one))

    assert not warned(case(LINEAR))
    assert warned(case(LINEAR, foundation="sway-rocking"))
    assert warned(case(LINEAR).replace({"analyses.a": {"type": "modal"}}))


@pytest.mark.parametrize(("text", "value"), [("0.4 MN s/m3", 400), ("400 kN·s/m³", 400), ("1 kip s/ft3", 157.0875)])
def test_its_units(text, value):
    assert pilefem.case.Layer(thickness=1, dashpot=text).dashpot == pytest.approx(value)
