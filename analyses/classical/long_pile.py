"""Chang's closed form: a uniform pile of endless length in uniform ground, standing a free length above it."""

import math

import numpy as np

from .group import Pile
from .joint import Array
from .shaft import Shape, both_planes


def departure_from_uniform(pile: Pile) -> str | None:
    """The name of the input that rules out the closed form at any length, or None."""
    moduli = [stretch.modulus for stretch in pile.stretches if not callable(stretch.modulus)]
    if len(moduli) < len(pile.stretches):
        return "nonlinear soil"
    if any(stretch.gradient for stretch in pile.stretches):
        return "soil that changes with depth"
    if not any(moduli):
        return "a pile with no lateral soil"
    first = next(i for i, modulus in enumerate(moduli) if modulus > 0)
    if not all(math.isclose(modulus, moduli[first]) for modulus in moduli[first:]):
        return "layered ground"
    if not all(math.isclose(stretch.EI, pile.stretches[0].EI) for stretch in pile.stretches):
        return "a change of section"
    return None


class LongPile:
    """With beta = (k / 4 EI)^(1/4), free length h and n = 1 + beta h:

    K1 = 12 EI beta^3 / (n^3 + 2),  K2 = K3 = K1 n / (2 beta),  K4 = (4 EI beta / n) (n^3 + 1/2) / (n^3 + 2).
    """

    long = True

    def __init__(self, pile: Pile) -> None:
        last = pile.stretches[-1]
        assert not callable(last.modulus)
        self.EI = last.EI
        self.free_length = pile.free_length
        self.beta = beta = (last.modulus / (4 * last.EI)) ** 0.25
        self.beta_L = beta * (pile.length - self.free_length)
        n = 1 + beta * self.free_length
        K1 = 12 * self.EI * beta**3 / (n**3 + 2)
        K2 = K1 * n / (2 * beta)
        K4 = 4 * self.EI * beta / n * (n**3 + 0.5) / (n**3 + 2)
        self.stiffness = np.array([[K1, K2], [K2, K4]])
        # Two full waves down, the moment has fallen to a few millionths.
        self.stations = np.linspace(self.free_length, min(pile.length, self.free_length + 13 / beta), 105)

    def bend(self, motion: Array, near: Shape | None) -> Shape:
        tangent = both_planes(self.stiffness)
        force = tangent @ motion
        return Shape(force, tangent, lambda: self.stiffness, lambda at: self._states(force, at), self.stations)

    def _states(self, force: Array, distance: Array) -> Array:
        EI = self.EI
        beta = self.beta
        shear = force[:2]
        moment = shear * self.free_length - force[2:]
        # At depth x below the ground line, y = Re(C exp(r x)) with r = (i - 1) beta.
        r = (1j - 1) * beta
        C = (shear + beta * moment + 1j * beta * moment) / (2 * EI * beta**3)
        depth = distance[:, None] - self.free_length
        wave = C * np.exp(r * np.maximum(depth, 0))
        y = wave.real
        slope = (r * wave).real
        M = EI * (r**2 * wave).real
        Q = EI * (r**3 * wave).real
        # Above it, the pile is a cantilever that carries on from the ground line.
        x = np.minimum(depth, 0)
        y = y + slope * x + (M * x**2 / 2 + Q * x**3 / 6) / EI
        slope = slope + (M * x + Q * x**2 / 2) / EI
        return np.stack([y, slope, M + Q * x, Q], axis=1)
