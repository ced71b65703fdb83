"""The order of a study's cases, and the values that each gets. Nothing here grows with their number."""

from collections.abc import Mapping
from math import prod
from typing import Any

import numpy as np

from femcore.arrays import Array
from pilefem.study.inputs.sampling import METHODS, Sampling
from pilefem.study.inputs.values import Distribution, Listed, Range, Values

_BLOCK = 4096


class CaseList:
    """Every row of the table, with every combination of the grid, with every sample; the first is outermost."""

    def __init__(self, table: Mapping[str, Listed], varied: Mapping[str, Values], sampling: Sampling | None) -> None:
        self.values: dict[str, Values] = {**table, **varied}
        self._sampled = {key: one for key, one in varied.items() if isinstance(one, Distribution)}
        self._axes: list[Mapping[str, Listed | Range]] = [table] if table else []
        self._axes += [{key: one} for key, one in varied.items() if not isinstance(one, Distribution)]
        self._samples = sampling.count if sampling else 1
        self._sampler = (
            METHODS[sampling.method](len(self._sampled), sampling.count, sampling.seed) if sampling else None
        )
        self._block: tuple[int, dict[str, list[Any]]] = (-1, {})
        self.shape = (*(len(next(iter(axis.values()))) for axis in self._axes), self._samples)
        self.count = prod(self.shape)

    def columns(self, start: int, stop: int) -> dict[str, list[Any]]:
        *indices, samples = np.unravel_index(np.arange(start, stop), self.shape)
        found = {key: one.at(i) for axis, i in zip(self._axes, indices, strict=True) for key, one in axis.items()}
        found |= self._drawn(samples)
        return {key: found[key] for key in self.values}

    def rows(self, start: int, stop: int) -> list[tuple[Any, ...]]:
        return list(zip(*self.columns(start, stop).values(), strict=True))

    def spread(self, most: int) -> list[int]:
        """Some cases from all over the study, the last and the first leading."""
        if self.count <= most:
            middle = sorted(range(self.count), key=lambda i: i * 0.618034 % 1)
        else:
            # The first samples serve as well as any, and are the quickest to reach.
            *shape, samples = self.shape
            places = np.random.default_rng(0).integers((*shape, min(samples, _BLOCK)), size=(most, len(self.shape)))
            middle = np.ravel_multi_index(tuple(places.T), self.shape).tolist()
        return list(dict.fromkeys([self.count - 1, 0, *middle]))

    def _drawn(self, samples: Array) -> dict[str, list[Any]]:
        """Drawn in fixed blocks, so that no value depends on how the work was divided."""
        found: dict[str, list[Any]] = {key: [] for key in self._sampled}
        if self._sampler is None:
            return found
        for sample in samples.tolist():
            number, place = divmod(sample, _BLOCK)
            if number != self._block[0]:
                points = self._sampler.points(number * _BLOCK, min((number + 1) * _BLOCK, self._samples))
                drawn = zip(self._sampled.items(), np.ascontiguousarray(points.T), strict=True)
                self._block = number, {key: one.at(shares) for (key, one), shares in drawn}
            for key, values in self._block[1].items():
                found[key].append(values[place])
        return found
