import math

import numpy as np
import pytest
from scipy.signal import lsim

from analyses.spectra import ductility_demand, elastic_spectrum, required_yield
from femcore import law
from materials import clough_params, elastic_plastic, peak_oriented, takeda_params

G, DT = 9.80665, 0.01
RECORD = 3 * np.random.default_rng(1).normal(size=500) * np.hanning(500)
PLASTIC = {"law": elastic_plastic, "params": [1, 1, 1]}


@pytest.mark.parametrize(("period", "damping"), [(0.03, 0.05), (0.4, 0.0), (3.0, 0.2)])
def test_the_elastic_spectrum_agrees_with_scipy(period, damping):
    omega, time = 2 * math.pi / period, np.arange(0, 5 + period, DT / 20)
    forces = [-(omega**2), -2 * damping * omega]
    system = [[0, 1], forces], [[0], [-1]], [[1, 0], [0, 1], forces], np.zeros((3, 1))
    peaks = np.abs(lsim(system, np.interp(time, DT * np.arange(500), RECORD), time)[1]).max(axis=0)
    spectrum = elastic_spectrum(RECORD, DT, [period], damping)
    assert np.ravel([spectrum.displacement, spectrum.velocity, spectrum.acceleration]) == pytest.approx(peaks, rel=2e-3)


def test_a_sudden_steady_acceleration_overshoots_by_the_closed_form():
    spectrum = elastic_spectrum(np.ones(300), DT, [0, 0.5], 0.1)
    assert spectrum.pseudo_acceleration == pytest.approx([1, 1 + math.exp(-0.1 * math.pi / math.sqrt(0.99))], rel=5e-4)


def test_a_peak_after_the_record_counts():
    spectrum = elastic_spectrum([0, 100, 0], DT, [5], 0)
    assert spectrum.displacement == pytest.approx(5 / (2 * math.pi), rel=1e-4)


def test_a_sudden_load_on_a_plastic_oscillator():
    # Work equals stored and spent energy at the peak: mu = 1 / (2 (1 - load / strength)).
    steady = np.full(400, 0.4 * G)
    assert ductility_demand(steady, DT, 0.5, 0.5, damping=0, **PLASTIC) == pytest.approx(2.5, rel=1e-3)
    needed = required_yield(steady, DT, [0.3, 0.5], [1, 2, 4], damping=0, **PLASTIC)
    assert needed == pytest.approx(np.outer([0.8, 0.4 / 0.75, 0.4 / 0.875], [1, 1]), rel=1e-3)


def test_the_required_strength_gives_its_ductility_and_none_above_does():
    periods, ratios = [0.2, 1.0], [0.2, 0.1]
    needed = required_yield(RECORD, DT, periods, [1, 4], damping=ratios, **PLASTIC)
    for period, damping, (elastic, strength) in zip(periods, ratios, needed.T, strict=True):
        assert elastic * G == pytest.approx(elastic_spectrum(RECORD, DT, period, damping).pseudo_acceleration, rel=2e-3)
        demands = [
            ductility_demand(RECORD, DT, period, khy, damping=damping, **PLASTIC)
            for khy in np.linspace(strength, elastic, 20)
        ]
        assert demands[0] == pytest.approx(4, rel=1e-3)
        assert max(demands[1:]) < 4


@pytest.mark.parametrize(
    ("params", "area"),
    [
        (clough_params(([1, 2], [1, 1.05]), exponent=0.2), 0.5 + 2.1),
        (takeda_params(([0.1, 1, 2], [0.4, 1, 1.05])), 0.02 + 0.63 + 2.1),
    ],
)
def test_degrading_laws_balance_a_sudden_loads_work(params, area):
    # `area` lies under the skeleton up to a ductility of 3, where the load has done 3 load / strength.
    needed = required_yield(np.full(300, 0.4 * G), DT, [0.5], [3], law=peak_oriented, params=params, damping=0)
    assert needed[0, 0] == pytest.approx(3 * 0.4 / area, rel=1e-3)


def test_a_users_law_serves():
    @law()
    def cubic(deformation, params, state, trial):
        return deformation**3, 3 * deformation**2

    # x^4 / 4 = x load / strength
    demand = ductility_demand(np.full(100, 2 * G), DT, 1, 1, law=cubic, params=[0], damping=0)
    assert demand == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: elastic_spectrum([0, math.nan], DT, [1]), "acceleration must be"),
        (lambda: elastic_spectrum(RECORD, 0, [1]), "dt must be"),
        (lambda: elastic_spectrum(RECORD, DT, [-1]), "periods must be"),
        (lambda: elastic_spectrum(RECORD, DT, [1], 5), "write 5 % as 0.05"),
        (lambda: ductility_demand(RECORD, DT, 1, 0.3, law=elastic_plastic, params=[9, 5, 5], damping=0), "force of 1"),
        (lambda: required_yield(0 * RECORD, DT, [1], [2], damping=0, **PLASTIC), "zero throughout"),
        (lambda: required_yield(RECORD, DT, [1], [2], damping=[0.1, 0.1], **PLASTIC), "one for each"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
