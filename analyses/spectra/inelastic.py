"""The ductility that a record demands of a yielding oscillator, and the strength that holds it to a given one."""

import math

import numpy as np
from numpy.typing import ArrayLike

from analyses.spectra.inputs import GRAVITY, record, require_damping, require_positive, series
from femcore import Law, LawError
from femcore.arrays import Array

_STEPS_A_PERIOD = 200
_MAX_SUBSTEPS = 10_000
_SCAN = 48
_SCAN_RATIO = 1.02
_SPLITS = 16
_WIDEST_RANGE = 1e6


class _Oscillator:
    """x'' + 2 h omega x' + omega^2 f(x) = -omega^2 a / (khy g), with x the displacement over its value at yield."""

    def __init__(self, acceleration: ArrayLike, dt: float, law: Law, params: ArrayLike) -> None:
        from femcore import trace

        self.motion = record(acceleration, dt)
        self.dt = dt
        self.law = law
        self.params = np.array(params, dtype=float).ravel()
        if law.components != 1:
            raise ValueError(f"the law {law.name} has {law.components} components, and an oscillator has one")
        if law.rate:
            raise ValueError(f"the law {law.name} depends on rate, and a spectrum has only its damping ratio for that")
        deformation = np.linspace(0, 1, 101)[1:]
        force = trace(law, self.params, deformation)[0]
        if not math.isclose(force[-1], 1, rel_tol=1e-6):
            message = f"params must give a force of 1 at a deformation of 1, the yield point, not {force[-1]:.6g}"
            raise ValueError(f"{message}; divide the law's forces and deformations by their values at yield")
        self.stiffest = float((force / deformation).max())

    def demand(self, period: float, damping: float, yield_coefficients: Array) -> Array:
        from analyses.spectra.kernel import peak_ductility
        from femcore.kernels.laws import address

        substeps = max(math.ceil(_STEPS_A_PERIOD * math.sqrt(self.stiffest) * self.dt / period), 4)
        if substeps > _MAX_SUBSTEPS:
            raise ValueError(f"a period of {period:g} s is too short for a record sampled every {self.dt:g} s")
        points = len(yield_coefficients)
        params = np.tile(self.params, (points, 1))
        work = np.zeros((6, points))
        states = np.zeros((2, points, self.law.state_size(len(self.params), 1)))
        work[0] = 1 / (GRAVITY * yield_coefficients)
        step = 2 * math.pi * self.dt / (period * substeps)
        count = len(self.motion) + math.ceil(2 * period / self.dt)
        law = address(self.law, 1)
        if not peak_ductility(law, params, states, work, step, float(damping), self.motion, count, substeps):
            raise LawError.of(self.law)
        return work[1]

    def required(self, period: float, damping: float, ductilities: Array) -> Array:
        # From a strength that no ductility asked for is reached at, come down until each has been.
        top = np.abs(self.motion).max() / GRAVITY
        top *= 1.1 * self.demand(period, damping, np.array([1e3 * top]))[0] * 1e3 * self.stiffest
        for _ in range(40):
            if (first := self.demand(period, damping, np.array([top])))[0] < ductilities.min():
                break
            top *= 2
        strengths = np.array([top])
        demands = first
        while demands[0] >= ductilities.min() or demands.max() < ductilities.max():
            if demands[0] >= ductilities.min() or strengths[-1] * _WIDEST_RANGE < top:
                raise ValueError(
                    f"at {period:g} s no yield coefficient gives those ductilities; check them and the law"
                )
            weaker = strengths[-1] / _SCAN_RATIO ** np.arange(1, _SCAN + 1)
            strengths = np.append(strengths, weaker)
            demands = np.append(demands, self.demand(period, damping, weaker))

        found = np.empty(len(ductilities))
        for i, ductility in enumerate(ductilities):
            past = int(np.argmax(demands >= ductility))
            finer = np.geomspace(strengths[past - 1], strengths[past], _SPLITS + 1)
            between = np.array([demands[past - 1], *self.demand(period, damping, finer[1:-1]), demands[past]])
            past = int(np.argmax(between >= ductility))
            pair = slice(past - 1, past + 1)
            found[i] = np.interp(ductility, between[pair], finer[pair])
        return found


def ductility_demand(
    acceleration: ArrayLike,
    dt: float,
    period: float,
    yield_coefficient: float,
    *,
    law: Law,
    params: ArrayLike,
    damping: float,
) -> float:
    """The peak displacement over that at yield, under a record (m/s2, every `dt` s) and two periods after it.

    `law` with `params` must pass through (1, 1), which is taken as its yield point. `period` (s) and the viscous
    `damping` ratio belong to the secant to that point.

    Args:
        acceleration: The record, in m/s2.
        dt: Between its samples, in s.
        period: Of the secant to the yield point, in s.
        yield_coefficient: The yield force over the weight.
        law: The oscillator's force against its displacement, both over their values at yield.
        params: The law's parameters.
        damping: The viscous damping ratio.
    """
    require_positive(period=period, yield_coefficient=yield_coefficient)
    require_damping(damping=damping)
    return float(_Oscillator(acceleration, dt, law, params).demand(period, damping, np.array([yield_coefficient]))[0])


def required_yield(
    acceleration: ArrayLike,
    dt: float,
    periods: ArrayLike,
    ductilities: ArrayLike,
    *,
    law: Law,
    params: ArrayLike,
    damping: ArrayLike,
) -> Array:
    """The required-yield-coefficient spectrum, as `[ductility, period]`. The oscillator is `ductility_demand`'s.

    Where several strengths give one ductility, the largest is taken, from a scan in steps of 2 %.

    Args:
        acceleration: The record, in m/s2.
        dt: Between its samples, in s.
        periods: Of the oscillators, in s.
        ductilities: Peak displacements over that at yield.
        law: The oscillator's force against its displacement, both over their values at yield.
        params: The law's parameters.
        damping: One viscous damping ratio, or one for each period.
    """
    wanted = series("periods", periods)
    targets = series("ductilities", ductilities)
    ratios = series("damping", damping)
    require_positive(periods=wanted, ductilities=targets)
    require_damping(damping=ratios)
    if len(ratios) not in (1, len(wanted)):
        raise ValueError(f"damping must be one ratio, or one for each of the {len(wanted)} periods")
    oscillator = _Oscillator(acceleration, dt, law, params)
    if not oscillator.motion.any():
        raise ValueError("acceleration is zero throughout, so no strength gives any ductility")
    pairs = zip(wanted, np.broadcast_to(ratios, wanted.shape), strict=True)
    return np.column_stack([oscillator.required(period, ratio, targets) for period, ratio in pairs])
