"""All that makes one version of a study, as it is stored beside its results."""

import hashlib
from collections.abc import Mapping
from functools import cached_property
from math import prod
from typing import Any, Literal

from pydantic import BaseModel

from pilefem.study.goal import Goal


class Input(BaseModel, frozen=True):
    """`kind` says how its values are stored. A `parameter` is used by formulas, and has no place in the case."""

    name: str
    kind: str
    unit: str | None
    source: Literal["grid", "sampled", "formula"]
    parameter: bool


class Definition(BaseModel, frozen=True):
    """`values`, `files` and `plugins` hold digests. `shape` is that of the grid, then the number of samples.

    `kept` lists the paths that are taken from each case: the `outputs`, then those that only the `goal` needs. Files
    of version 0.1.0 have none of the fields that have a default.
    """

    title: str
    case: dict[str, Any]
    outputs: list[str]
    shape: list[int]
    values: dict[str, str]
    sampling: dict[str, Any] | None
    files: dict[str, str]
    plugins: list[tuple[str, str]]
    software: dict[str, str]
    inputs: list[Input] = []
    kept: list[str] = []
    goal: Goal = Goal()

    @cached_property
    def fingerprint(self) -> str:
        """What tells this version's results from any other's."""
        return digest(self.model_dump_json().encode())

    @property
    def points(self) -> int:
        """How many combinations the table, lists and ranges make."""
        return prod(self.shape[:-1])

    @property
    def samples(self) -> int:
        return self.shape[-1]

    @property
    def on_best(self) -> bool:
        """Whether the samples are of the best point only, and come after all the points."""
        return self.sampling is not None and self.sampling.get("on") == "best"

    @property
    def count(self) -> int:
        return self.points + self.samples if self.on_best else self.points * self.samples

    @property
    def parameters(self) -> list[str]:
        return [one.name for one in self.inputs if one.parameter]

    def can_use(self, earlier: "Definition") -> bool:
        """Whether a variant that an earlier version solved would come out the same now, with all that is kept."""
        return (
            _untitled(self.case) == _untitled(earlier.case)
            and (self.plugins, self.software) == (earlier.plugins, earlier.software)
            and all(earlier.files.get(name, content) == content for name, content in self.files.items())
            and set(self.kept) <= set(earlier.kept)
        )


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _untitled(case: Mapping[str, Any]) -> str:
    """As text, since the order of a case's analyses counts, and that of a dict's keys does not."""
    return repr({key: value for key, value in case.items() if key != "title"})
