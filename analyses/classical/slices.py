"""A pile cut into slices, the transfer matrix of each, and the solution of the chain they form."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .group import Pile, Stretch
from .joint import Array

# Within one stretch, all that lies deeper than beta s = 50 moves by under 1e-21 of the top, and is left out.
_DEAD = 50.0
# The deflection (m) at which nonlinear soil is judged when choosing the first slices.
_TYPICAL_DEFLECTION = 1e-3
_SAMPLES = np.linspace(0.1, 0.9, 5)  # and where, as shares of a stretch
_HELD_AT_TIP = {"free": (4, 5, 6, 7), "pinned": (0, 1, 4, 5), "fixed": (0, 1, 2, 3)}
_TERMS = 28  # of a power series, which reach rounding error at beta s <= 1
_FACTORIALS = np.array([math.factorial(power) for power in range(_TERMS)], float)
_ORDERS = np.arange(_TERMS)
_BELOW = 11
_ABOVE = 4


def transfer_matrices(length: Array, EI: Array, modulus: Array, gradient: Array) -> Array:
    """Matrices (n, 4, 4) that carry (y, y', M, Q) down `length`, exact for EI y'''' + (modulus + gradient s) y = 0.

    They sum the power series of y, which in uniform soil are Krylov's functions. Unlike the form in cosh and cos, a
    series loses nothing as the modulus falls to zero.
    """
    matrices = sum_series(length, derivatives_at_top(EI, modulus, gradient))
    matrices[:, 2:, :2] *= EI[:, None, None]
    matrices[:, :2, 2:] /= EI[:, None, None]
    return matrices


def derivatives_at_top(EI: Array, modulus: Array, gradient: Array) -> Array:
    """`[slice, order, j]`: y's derivatives at each top, where the j-th is 1 and the others of the first four are 0."""
    terms = np.zeros((len(EI), _TERMS + 4, 4))
    terms[:, :4] = np.eye(4)
    ratio = (modulus / EI)[:, None, None]
    rise = (gradient / EI)[:, None, None]
    for first in range(0, _TERMS, 4):
        orders = _ORDERS[first : first + 4]
        terms[:, first + 4 : first + 8] = -ratio * terms[:, orders] - orders[:, None] * rise * terms[:, orders - 1]
    return terms


def sum_series(distance: Array, derivatives: Array) -> Array:
    """`[n, order, m]`: y and its next three derivatives at n distances below tops with `derivatives[n, order, m]`."""
    taylor = np.vander(distance, _TERMS, increasing=True)[:, None] / _FACTORIALS
    return np.concatenate([taylor @ derivatives[:, order : order + _TERMS] for order in range(4)], axis=1)


@dataclass(frozen=True)
class Slices:
    """Slices from the head down. `modulus` is at each top; it is zero in the slices that `nonlinear` lists."""

    top: Array
    length: Array
    EI: Array
    modulus: Array
    gradient: Array
    nonlinear: tuple[tuple[Stretch, slice], ...]
    tip: str
    scale: Array

    @cached_property
    def derivatives(self) -> Array:
        """`[slice, order, j]`: y's derivatives at each top, for a unit value there of each of y, y', M and Q."""
        terms = derivatives_at_top(self.EI, self.modulus, self.gradient)
        terms[:, :, 2:] /= self.EI[:, None, None]
        return terms

    @property
    def has_linear_soil(self) -> bool:
        return bool(self.modulus.any() or self.gradient.any())

    def solve(self, matrices: Array, head: Array, added: Array | float = 0.0) -> Array:
        """States (n + 1, 8, m) with z[j + 1] = matrices[j] z[j] + added[j], for m head motions (4, m).

        A product of the matrices grows as exp(beta L) and drowns the decaying solution. Solved together, as one
        banded system with pivoting, the same equations are well conditioned at any length.
        """
        from scipy.linalg import solve_banded

        count = len(matrices)
        scale = self.scale
        band = np.zeros((_BELOW + _ABOVE + 1, count + 1, 8))
        scaled = matrices * (scale / scale[:, None])
        for column in range(8):
            band[8 - column : 16 - column, :-1, column] = -scaled[:, :, column].T
        band[0, 1:] = 1.0
        band[_ABOVE, 0, :4] = 1.0
        for row, column in enumerate(_HELD_AT_TIP[self.tip]):
            band[8 + row - column, -1, column] = 1.0
        known = np.zeros((8 * count + 8, head.shape[1]))
        known[:4] = head / scale[:4, None]
        known[4:-4].reshape(count, 8, -1)[:] = added / scale[:, None]
        states = solve_banded((_BELOW, _ABOVE), band.reshape(len(band), -1), known)
        return states.reshape(count + 1, 8, -1) * scale[:, None]


def cut(pile: Pile, halvings: int = 0) -> Slices:
    """Slices of beta s <= 1 in linear soil; in nonlinear soil of beta s <= 0.1, halved `halvings` times."""
    rows: list[tuple[float, float, float, float, float]] = []
    nonlinear = []
    tip = str(pile.tip)
    greatest_beta = soil = 0.0
    embedded = pile.length - pile.free_length
    for stretch, top in zip(pile.stretches, pile.boundaries, strict=False):
        length = stretch.length
        modulus = stretch.secant(top + length * _SAMPLES, np.full(5, _TYPICAL_DEFLECTION), top).max()
        beta = (modulus / (4 * stretch.EI)) ** 0.25
        greatest_beta = max(greatest_beta, beta)
        soil = soil + modulus * length
        if callable(stretch.modulus):
            count = math.ceil(length * max(10 * beta, 30 / embedded)) * 2**halvings
            nonlinear.append((stretch, slice(len(rows), len(rows) + count)))
            at_top = 0.0
        else:
            length = _DEAD / beta if beta * length > _DEAD and not stretch.gradient else length
            at_top = stretch.modulus
            count = max(1, math.ceil(beta * length))
        for down in (length * i / count for i in range(count)):
            rows.append((top + down, length / count, stretch.EI, at_top + stretch.gradient * down, stretch.gradient))
        if length < stretch.length:
            tip = "free"
            break
    tops, lengths, EI, moduli, gradients = np.array(rows).T
    # Pivoting needs the four states of like size. A stub with a free tip is as stiff as its soil, not its section.
    reach = pile.length / max(1.0, greatest_beta * pile.length)
    force = EI.min() / reach**3
    if tip == "free" and soil > 0:
        force = min(force, soil)
    scale = np.repeat([1.0, 1 / reach, force * reach, force], 2)
    return Slices(tops, lengths, EI, moduli, gradients, tuple(nonlinear), tip, scale)
