"""Seeded points in the unit cube. Any run of them can be had without holding the rest."""

import warnings
from collections.abc import Sequence
from itertools import accumulate, permutations
from typing import Annotated, Literal

import numpy as np

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.fields import NAME, list_of, number, whole
from pilefem.inputs.messages import shown, suggestion
from pilefem.inputs.table import Table, table

MAX_CASES = 1_000_000_000
_ROUNDS = 10


class Correlation(Table):
    """Every two of the sampled keys `between` have this rank correlation (Spearman's)."""

    between: Annotated[tuple[str, ...], list_of(NAME, least=2, most=1000)]
    coefficient: Annotated[float, number(least=-1, most=1)]


class Sampling(Table):
    """`count` lists the samples of each round; a round added later leaves those before it as they were."""

    method: Literal["latin-hypercube", "sobol"] = "latin-hypercube"
    count: Annotated[tuple[int, ...], list_of(whole(1, MAX_CASES), most=1000, lone=True)]
    seed: Annotated[int, whole(0, 10**15)]
    on: Literal["all", "best"] = "all"
    correlations: Annotated[tuple[Correlation, ...], list_of(table(Correlation), least=0)] = ()


class Sampler:
    """Points with a column for each of the sampled `keys`. Raises `InputError` for correlations that cannot be."""

    def __init__(self, sampling: Sampling, keys: Sequence[str]) -> None:
        self._starts = [0, *accumulate(sampling.count)]
        self._rounds: Sequence[LatinHypercube | Sobol]
        if sampling.method == "sobol":
            self._starts = [0, sum(sampling.count)]
            self._rounds = [Sobol(len(keys), sampling.seed)]
        else:
            # Steps beyond any seed that a user can give, so that no round repeats another study's.
            seeds = [sampling.seed + (round_ << 50) for round_ in range(len(sampling.count))]
            self._rounds = [LatinHypercube(len(keys), *pair) for pair in zip(sampling.count, seeds, strict=True)]
        correlated = {key for one in sampling.correlations for key in one.between}
        self._correlated = [column for column, key in enumerate(keys) if key in correlated]
        self._mixing = _mixing(sampling.correlations, keys)[np.ix_(self._correlated, self._correlated)]

    def points(self, start: int, stop: int) -> Array:
        parts = [
            one.points(max(start, first) - first, min(stop, end) - first)
            for one, first, end in zip(self._rounds, self._starts, self._starts[1:], strict=False)
            if first < stop and start < end
        ]
        points = np.concatenate(parts)
        if self._correlated:
            from scipy.special import ndtr, ndtri

            # A Gaussian copula. Not a matrix product, whose round-off would depend on the number of points.
            normal = (ndtri(points[:, self._correlated])[:, None, :] * self._mixing).sum(axis=2)
            points[:, self._correlated] = np.clip(ndtr(normal), 1e-15, 1 - 1e-15)
        return points


def _mixing(correlations: Sequence[Correlation], keys: Sequence[str]) -> Array:
    """The Cholesky factor of the normal scores' correlation, which is 2 sin(pi r / 6) for a rank correlation r."""
    matrix = np.eye(len(keys))
    given = set()
    for place, correlation in enumerate(correlations):
        where = f"sampling.correlations[{place}].between"
        for key in correlation.between:
            if key not in keys:
                raise InputError.at(where, f"{shown(key)} has no distribution under [vary]; {suggestion(key, keys)}")
        for one, other in permutations(correlation.between, 2):
            if one == other or (one, other) in given:
                raise InputError.at(where, f"pairs {shown(one)} with {shown(other)} again; give each pair once")
            given.add((one, other))
            matrix[keys.index(one), keys.index(other)] = 2 * np.sin(np.pi * correlation.coefficient / 6)
    try:
        # A coefficient of 1 makes the matrix singular, and is allowed.
        return np.linalg.cholesky(matrix + 1e-12 * np.eye(len(keys)))
    except np.linalg.LinAlgError:
        cure = "two keys that both follow a third closely must also follow each other; add that pair, or weaken them"
        raise InputError.at("sampling.correlations", f"cannot all hold at once; {cure}") from None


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

    def __init__(self, dimensions: int, seed: int) -> None:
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


def _mixed(x: Array) -> Array:
    """The SplitMix64 hash."""
    x = x + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(x ^ (x >> np.uint64(31)))
