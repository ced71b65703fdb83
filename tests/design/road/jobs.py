"""Road jobs as plain data, and short ways to read their results."""

import copy
import tomllib
from pathlib import Path

import pilefem
from pilefem.job import plans
from tests.builders import run

STEEL = {"shape": "steel-pipe", "diameter": 0.8, "thickness": "16 mm", "grade": "SKK490", "corrosion": "1 mm"}


def job(name, **changes):
    """A case in cases/, with top-level keys replaced."""
    return tomllib.loads((Path(__file__).parent / "cases" / f"{name}.toml").read_text(encoding="utf-8")) | changes


def summary(data):
    return run(data).summary()


def planned(data):
    return plans(pilefem.Case.from_dict(copy.deepcopy(data)))


def warnings(data):
    """Those known before solving."""
    return "\n".join(line for plan in planned(data).values() for line in plan.group.warnings)


def omitted(data):
    """The subjects that are known, before solving, to have no check."""
    return {one.subject for plan in planned(data).values() for one in plan.requirements if not one.judge}
