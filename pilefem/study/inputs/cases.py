"""The order of a study's cases, and the values that each gets. Nothing here grows with their number."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from operator import index as as_index
from typing import Any

import numpy as np

from femcore.arrays import Array
from pilefem.inputs.messages import refusal
from pilefem.study.formulas import Formula, in_working_order
from pilefem.study.inputs.sampling import Sampler, Sampling
from pilefem.study.inputs.values import Distribution, Listed, Range, Values, as_numbers, kind_of

_BLOCK = 4096  # samples drawn at a time
_UNSAMPLED = -1


@dataclass(frozen=True)
class Follower:
    """An input that is worked out from others. Each name in the formula is a column of `inputs`, or a constant."""

    formula: Formula
    inputs: Mapping[str, str]
    constants: Mapping[str, list[float]]

    def values(self, columns: Mapping[str, list[Any]], count: int) -> list[float]:
        def value_of(name: str) -> Array:
            return as_numbers(columns[self.inputs[name]]) if name in self.inputs else np.array([self.constants[name]])

        # Rounded, so that 3 * 1.1 is 3.3 in a case file.
        return [float(f"{value:.14g}") for value in self.formula.evaluate(value_of, count)]


class CaseList:
    """Every row of the table with every combination of the lists and ranges is a point of the grid, first outermost.

    Each point is taken with every sample. But if the samples are for the best point only, each point is first taken
    once with the `nominal` value of each sampled key, and the samples follow once `with_best` has named that point.
    """

    def __init__(
        self,
        table: Mapping[str, Listed],
        varied: Mapping[str, Values],
        sampling: Sampling | None,
        followers: Mapping[str, Follower],
        nominal: Mapping[str, Any],
    ) -> None:
        self.values: dict[str, Values] = {**table, **varied}
        self.followers = followers
        self.keys = [*self.values, *followers]
        self.sampled = {key: one for key, one in varied.items() if isinstance(one, Distribution)}
        self.nominal = nominal
        self._follower_order = in_working_order({key: list(one.inputs.values()) for key, one in followers.items()})
        self._axes: list[Mapping[str, Listed | Range]] = [table] if table else []
        self._axes += [{key: one} for key, one in varied.items() if not isinstance(one, Distribution)]
        self._grid = tuple(len(next(iter(axis.values()))) for axis in self._axes)
        self._sampler = Sampler(sampling, list(self.sampled)) if sampling else None
        self._block_number = -1
        self._block: dict[str, list[Any]] = {}
        self._best: int | None = None
        self.on_best = sampling is not None and sampling.on == "best"
        self.points = prod(self._grid)
        self.samples = sum(sampling.count) if sampling else 1
        self.shape = (*self._grid, self.samples)
        self.count = self.points + self.samples if self.on_best else self.points * self.samples
        # How many cases are known before any is solved.
        self.known = self.points if self.on_best else self.count

    def with_best(self, point: int) -> "CaseList":
        cases = copy.copy(self)
        cases._best = point
        cases.known = self.count
        return cases

    def kind(self, key: str) -> str:
        """How a key's values are stored."""
        if key in self.followers:
            return "number"
        return kind_of(self.values[key], [self.nominal[key]] if key in self.nominal else [])

    def columns(self, start: int, stop: int) -> dict[str, list[Any]]:
        """The value of each key in the cases from `start` up to `stop`, which is at most `known`."""
        numbers = np.arange(start, stop)
        if self.on_best:
            points = np.where(numbers < self.points, numbers, self._best or 0)
            samples = np.maximum(numbers - self.points, _UNSAMPLED)
        else:
            points, samples = np.divmod(numbers, self.samples)
        found = self._drawn(samples)
        for axis, index in zip(self._axes, np.unravel_index(points, self._grid or 1), strict=False):
            found |= {key: values.at(index) for key, values in axis.items()}
        for key in self._follower_order:
            found[key] = self.followers[key].values(found, len(numbers))
        return {key: found[key] for key in self.keys}

    def rows(self, start: int, stop: int) -> list[tuple[Any, ...]]:
        return list(zip(*self.columns(start, stop).values(), strict=True))

    def spread(self, most: int) -> dict[int, tuple[Any, ...]]:
        """The rows of some cases from all over the study, by their numbers. The last and the first lead."""
        if self.known <= most:
            middle = sorted(range(self.known), key=lambda number: number * 0.618034 % 1)
        else:
            # The first samples serve as well as any, and are the quickest to reach.
            per_point = 1 if self.on_best else self.samples
            picked = np.random.default_rng(0).integers((self.points, min(per_point, _BLOCK)), size=(most, 2))
            middle = [point * per_point + sample for point, sample in picked.tolist()]
        return {number: self.rows(number, number + 1)[0] for number in (self.known - 1, 0, *middle)}

    def _drawn(self, samples: Array) -> dict[str, list[Any]]:
        """Drawn in fixed blocks, so that no value depends on how the work was divided."""
        found: dict[str, list[Any]] = {key: [] for key in self.sampled}
        if self._sampler is None:
            return found
        for sample in samples.tolist():
            number, place = divmod(sample, _BLOCK)
            if sample != _UNSAMPLED and number != self._block_number:
                points = self._sampler.points(number * _BLOCK, min((number + 1) * _BLOCK, self.samples))
                drawn = zip(self.sampled.items(), np.ascontiguousarray(points.T), strict=True)
                self._block = {key: one.at(shares) for (key, one), shares in drawn}
                self._block_number = number
            for key, values in found.items():
                values.append(self.nominal[key] if sample == _UNSAMPLED else self._block[key][place])
        return found


def case_number(number: int, count: int) -> int:
    """`number` as a plain integer. Raises `InputError` unless it is that of one of `count` cases."""
    if not 0 <= as_index(number) < count:
        raise refusal(f"there is no case {number}; give a number from 0 to {count - 1}")
    return as_index(number)
