"""Laws that depend on rate, against closed forms."""

import numpy as np
import pytest

import analyses
import elements
import femcore
import materials

K, M, C = 400.0, 4.0, 16.0
OMEGA = 8.0


@femcore.rate_law(params=("k", "c", "cubic"))
def cubic_damper(y, rate, interval, params, state, trial):
    k, c, cubic = params[0], params[1], params[2]
    return k * y + c * rate + cubic * rate**3, k, c + 3 * cubic * rate**2


def oscillator(*laws):
    """A mass on springs whose far ends move with the load."""
    model = femcore.Model()
    model.add_nodes((0, 0, 0))
    model.add(elements.point_mass(0, M, (0,)))
    ground = femcore.Load()
    for law, params in laws:
        ground.impose(model.add(elements.spring(0, (0,), law, params)), 1.0)
    return femcore.Path(femcore.System(model, [ground])), ground


def shaken(path, ground, history, interval, substeps=1):
    steps = analyses.time_history(femcore.Shaking(path, interval / substeps), {ground: history}, substeps)
    return np.concatenate([chunk.x[:, 0] for chunk in steps])


def error_of_transmission(steps):
    """Against the steady response to a harmonic movement of the support: (k + i w c) / (k + i w c - m w^2)."""
    time = np.linspace(0, 10, steps + 1)
    path, ground = oscillator((materials.linear, [K]), (materials.dashpot, [C]))
    found = shaken(path, ground, 0.01 * np.sin(OMEGA * time), time[1])
    passed = (K + 1j * OMEGA * C) / (K + 1j * OMEGA * C - M * OMEGA**2)
    exact = 0.01 * (passed * np.exp(1j * OMEGA * time[1:])).imag
    return abs(found - exact)[-steps // 5 :].max() / abs(0.01 * passed)


def test_a_dashpot_acts_on_the_relative_velocity_to_second_order():
    coarse, fine = map(error_of_transmission, (1000, 2000))
    assert fine < 1e-3
    assert coarse / fine == pytest.approx(4, rel=0.05)


def test_a_users_law_follows_its_differential_equation():
    from scipy.integrate import solve_ivp

    def support(time):
        return 0.05 * (1 - np.cos(OMEGA * time))

    def motion(time, values):
        rate = values[1] - 0.05 * OMEGA * np.sin(OMEGA * time)
        return values[1], -(K * (values[0] - support(time)) + 2 * rate + 90 * rate**3) / M

    time = np.linspace(0, 2, 1001)
    exact = solve_ivp(motion, (0, 2), (0, 0), t_eval=time[1:], rtol=1e-9, atol=1e-12).y[0]
    path, ground = oscillator((cubic_damper, [K, 2, 90]))
    assert shaken(path, ground, support(time), time[1]) == pytest.approx(exact, abs=1e-3 * exact.max())
    femcore.check_law(cubic_damper, [K, 2, 90], size=0.01, planes=(1,))


@femcore.rate_law(params=("k", "c", "beside"), states=1)
def relaxing(y, rate, interval, params, state, trial):
    """A spring and a dashpot in series, with a second dashpot beside them. The state is the first one's stretch."""
    k, c, beside = params[0], params[1], params[2]
    left = 1 / (1 + interval * k / c)
    force = left * k * (y - state[0])
    trial[0] = y - force / k
    return force + beside * rate, left * k, beside


def test_a_linear_law_with_a_state_has_no_preferred_direction():
    time = np.linspace(0, 2, 2001)[1:]
    path = 0.01 * np.c_[np.sin(OMEGA * time), 1 - np.cos(0.6 * OMEGA * time)]
    both = femcore.trace(relaxing, [K, 50, 3], path[:, None], interval=time[0])[0][:, 0]
    each = femcore.trace(relaxing, [K, 50, 3], path[:, :, None], interval=time[0])[0][:, :, 0]
    assert both == pytest.approx(each, abs=0.005 * abs(each).max())
    modulus = 1 / (1 / K + 1 / (50j * OMEGA)) + 3j * OMEGA
    assert each[-500:, 0] == pytest.approx((0.01 * modulus * np.exp(1j * OMEGA * time[-500:])).imag, abs=0.02)


def test_the_rate_is_zero_in_a_static_analysis_even_after_a_motion():
    path, ground = oscillator((materials.linear, [K]), (materials.dashpot, [C]))
    shaken(path, ground, np.array([0, 0.01, 0.03]), 0.01)
    again = femcore.Path(path.system)
    assert analyses.static(again, ground)
    assert path.system.tangent().toarray() == pytest.approx(K)


def test_a_wrong_damping_is_found():
    @femcore.rate_law(params=("c",))
    def halved(y, rate, interval, params, state, trial):
        return params[0] * rate, 0.0, params[0] / 2

    with pytest.raises(femcore.LawError, match="finite differences"):
        femcore.check_law(halved, [C], size=0.01, planes=(1,))
