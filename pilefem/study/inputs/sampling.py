"""Seeded points in the unit cube. Any run of them can be had without holding the rest."""

import warnings
from typing import Annotated, Literal

import numpy as np

from femcore.arrays import Array
from pilefem.inputs.fields import whole
from pilefem.inputs.table import Table

MAX_CASES = 1_000_000_000
_ROUNDS = 10


class Sampling(Table):
    method: Literal["latin-hypercube", "sobol"] = "latin-hypercube"
    count: Annotated[int, whole(1, MAX_CASES)]
    seed: Annotated[int, whole(0, 10**15)]


class LatinHypercube:
    """Each dimension is cut into `count` equal strata, which are visited once each in an order of its own."""

    def __init__(self, dimensions: int, count: int, seed: int) -> None:
        self.count = count
        keys = _mixed(_mixed(np.array([seed], np.uint64)) + np.arange(dimensions * (_ROUNDS + 1), dtype=np.uint64))
        self.keys = keys.reshape(dimensions, -1)

    def points(self, start: int, stop: int) -> Array:
        index = np.arange(start, stop, dtype=np.uint64)
        within = [((_mixed(index + keys[-1]) >> np.uint64(44)) + 0.5) / 2**20 for keys in self.keys]
        strata = [self._shuffled(index, keys[:-1]) for keys in self.keys]
        return ((np.array(strata) + within) / self.count).T

    def _shuffled(self, index: Array, keys: Array) -> Array:
        """A Feistel network permutes the numbers below a power of 4; repeating it brings each back below `count`."""
        bits = max(3, ((self.count - 1).bit_length() + 1) // 2)
        half = np.uint64(bits)
        mask = np.uint64(2**bits - 1)
        result = index.copy()
        outside = np.ones(len(index), dtype=bool)
        while outside.any():
            left, right = result[outside] >> half, result[outside] & mask
            for key in keys:
                left, right = right, left ^ (_mixed(right + key) & mask)
            result[outside] = (left << half) | right
            outside = result >= self.count
        return result


class Sobol:
    """SciPy's scrambled Sobol sequence."""

    def __init__(self, dimensions: int, count: int, seed: int) -> None:
        from scipy.stats import qmc

        self.engine = qmc.Sobol(dimensions, seed=seed)

    def points(self, start: int, stop: int) -> Array:
        if start < self.engine.num_generated:
            self.engine.reset()
        if start > self.engine.num_generated:
            self.engine.fast_forward(start - self.engine.num_generated)
        with warnings.catch_warnings():
            # It takes each run of points for the whole sample, and asks for a power of 2.
            warnings.simplefilter("ignore", UserWarning)
            points = self.engine.random(stop - start)
        # The middle of each of the 2^30 cells, so that no point is 0, where a normal value is infinite.
        return np.asarray(points + 2.0**-31)


METHODS: dict[str, type[LatinHypercube | Sobol]] = {"latin-hypercube": LatinHypercube, "sobol": Sobol}


def _mixed(x: Array) -> Array:
    """The SplitMix64 hash."""
    x = x + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(x ^ (x >> np.uint64(31)))
