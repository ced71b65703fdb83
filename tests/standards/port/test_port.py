import math

import pytest

from pilefem.case import Ground, PipeSection
from pilefem.errors import InputError
from pilefem.standards import port

CODE = port.coefficients()
GROUND = Ground.from_dict(
    {
        "water_depth": -5,
        "layers": [
            {"thickness": 4, "soil": "sand", "N": 4, "phi": 30, "submerged_unit_weight": 10, "DE": 0.5},
            {"thickness": 20, "soil": "clay", "N": 10, "c": 40, "submerged_unit_weight": 7},
        ],
    }
)


def pipe_of(thickness):
    return PipeSection.from_dict({"shape": "pipe", "diameter": 0.8, "thickness": thickness, "E": 2e8})


def test_kh_doubles_in_an_earthquake():
    assert port.subgrade_reaction(GROUND, 0, CODE, condition="normal").value == 6000
    kh = port.subgrade_reaction(GROUND, 1, CODE, condition="level2", liquefied=True)
    assert (kh.value, kh.unconfirmed) == (30000, ("port_kh_per_n",))
    assert port.subgrade_reaction(GROUND, 0, CODE, condition="level2", liquefied=True).value == 6000


def test_limit_pressure_counts_from_the_piles_own_seabed():
    assert port.pressure_limit(GROUND, 0, 3, CODE, surcharge=10).value == pytest.approx(2.5 * 3 * 40)
    assert port.pressure_limit(GROUND, 1, 6, CODE, seabed=1).value == pytest.approx(1.5 * (30 + 14 + 80))
    assert port.pressure_limit(GROUND, 1, 6, CODE, seabed=7).value == 0


def test_phri_constants():
    assert port.phri_s_constant(2, CODE).value == pytest.approx(931.5, rel=1e-4)
    assert port.phri_c_constant(10, CODE).value == pytest.approx(2401, rel=1e-4)


def test_spacing():
    assert port.check_spacing("clay", 1.1, CODE, along=4.4, across=3.3).ok
    assert not port.check_spacing("clay", 1.1, CODE, along=3.3, across=4.4).ok
    assert port.check_spacing("gravel", 1, CODE, along=None, across=1.4).checks["spacing_across"].demand == 1.5


def test_the_fixed_point_on_a_slope_satisfies_its_own_average():
    seabed = port.virtual_seabed(0, 4, CODE).value
    point = port.virtual_fixed_point(GROUND, 0.8, 5e5, CODE, condition="normal", head_depth=-8, seabed=seabed)
    reach = point.depth.value - 2
    mean = 1500 * (4 * 2 + 10 * (reach - 2)) / reach
    assert (point.kh.value, point.beta.value) == pytest.approx((mean, 1 / reach))
    assert (mean * 0.8 / (4 * 5e5)) ** 0.25 == pytest.approx(1 / reach)
    # Chang's exact stiffness of a long pile with a fixed head and a free length of 10 m.
    assert point.stiffness.value == pytest.approx(12 * 5e5 / ((10 + reach) ** 3 + 2 * reach**3), rel=0.06)
    with pytest.raises(InputError, match="describe deeper ground"):
        port.virtual_fixed_point(GROUND, 0.8, 5e5, CODE, condition="normal", head_depth=-8, seabed=23)


@pytest.mark.parametrize(
    ("thickness", "moments"), [(0.019, (2466.6, 3429.9)), (0.014, (1764.8, 2495.6)), (0.011, (1330.4, 1919.6))]
)
def test_published_moments_of_a_corroded_pipe(thickness, moments):
    for axial in (959.9, -959.9):
        pipe = port.steel_pipe(pipe_of(thickness), 315e3, axial, corrosion=0.001)
        assert (pipe.My.value, pipe.Mp.value) == pytest.approx(moments, abs=0.1)


def test_yield_and_failure():
    never = [None, None]
    states = port.limit_states(bearing=never, uplift=[0.3, None], head_hinge=[0.2, 0.1], ground_hinge=[None, 0.4])
    assert [(state.at.value, state.cause) for state in states] == [(0.1, "head_hinge"), (0.4, "ground_hinge")]
    assert port.limit_states(bearing=never, uplift=never, head_hinge=never, ground_hinge=never) == (None, None)


def test_ductility():
    assert [port.level1_ductility_limit(name, CODE).value for name in ("special", "A", "B", "C")] == [1, 1.3, 1.6, 2.3]
    assert port.level2_ductility_limit(0.8, 0.025, CODE).value == 2.5
    limit = port.level2_ductility_limit(1.0, 0.012, CODE)
    assert limit.value == pytest.approx(2)
    verdict = port.check_ductility(0.4 * math.sqrt(2), 0.4, 0.1, limit, failure_sway=0.14)
    assert [check.demand for check in verdict.checks.values()] == pytest.approx([1.5, 0.15])
    assert [check.ok for check in verdict.checks.values()] == [True, False]
    assert port.check_ductility(0.2, 0.4, 0.1, limit).checks["ductility"].demand == 0.5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: port.steel_pipe(pipe_of(0.012), 235e3, 0, corrosion=1), "section.thickness"),
        (lambda: port.steel_pipe(pipe_of(0.012), 235, 900, corrosion=0), "in kPa"),
        (lambda: port.virtual_seabed(5, 4, CODE), "design_depth"),
        (lambda: port.level2_ductility_limit(0.8, 12, CODE), "give it in m"),
        (lambda: port.coefficients({"railway_kh": 1}), "no such coefficient"),
        (
            lambda: port.subgrade_reaction(
                Ground.from_dict({"layers": [{"thickness": 1}]}), 0, CODE, condition="normal"
            ),
            r"layers\[0\].N",
        ),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
