"""The cases that are timed, as plain tables. Neither program is loaded."""

import tomllib
from itertools import product
from typing import Any

import numpy as np

from benchmarks.timing import FOLDER

Table = dict[str, Any]
OFF_GRID = 0.2  # m
DESIGNS = {
    "pier": "pilefem/templates/pier-design.toml",
    "abutment": "examples/abutment.toml",
    "published-abutment": "validation/road-abutment.toml",
}


def off_grid(case: Table) -> Table:
    """The same piles, each moved by up to `OFF_GRID` along x and y."""
    rng = np.random.default_rng(0)
    piles = [
        entry | {"x": x + rng.uniform(-OFF_GRID, OFF_GRID), "y": y + rng.uniform(-OFF_GRID, OFF_GRID)}
        for entry in case["piles"]
        for x, y in product(np.ravel(entry["x"]).tolist(), np.ravel(entry["y"]).tolist())
    ]
    return case | {"piles": piles}


def with_coupling(case: Table, coupling: str) -> Table:
    return case | {"analyses": {"push": case["analyses"]["push"] | {"coupling": coupling}}}


def group(name: str) -> Table:
    """A validation case. With "-off-grid" after its name, its piles are moved and it has the default coupling."""
    case = tomllib.loads((FOLDER / f"{name.removesuffix('-off-grid')}.toml").read_text("utf-8"))
    return with_coupling(off_grid(case), "resultant") if name.endswith("-off-grid") else case


def design(name: str) -> Table:
    """One of `DESIGNS`. A pier is designed in all four directions."""
    case = tomllib.loads((FOLDER.parent / DESIGNS[name]).read_text("utf-8"))
    case.get("design", {}).pop("directions", None)
    return case
