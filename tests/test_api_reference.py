"""The docstrings from which the reference of the API is built."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

import pilefem
from tests.builders import ROOT

PAGES = sorted((ROOT / "docs" / "reference" / "api").glob("*.md"))
PACKAGES = [name for page in PAGES for name in re.findall(r"^::: (\S+)", page.read_text(encoding="utf-8"), re.M)]
PUBLIC = {
    f"{name}.{own}": getattr(import_module(name), own) for name in PACKAGES for own in import_module(name).__all__
}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}
EXAMPLES = [name for name, function in FUNCTIONS.items() if ">>>" in function.__doc__]

# A parameter that takes numbers must say their unit, or that they have none.
NUMERIC = re.compile(r"\b(float|ArrayLike|Array|ndarray)\b")
UNIT = re.compile(r"\b(m|m2|m/s2|s|t|Hz|rad|degrees|blows|per cent|kPa|kN|units?|ratio|share|strain|factors?|0 to 1)\b")
COUNTS_AND_ROWS = {"params", "nodes", "to", "axes", "sense", "count", "cycles", "linear_range", "progress", "control"}
NAMED_RATIOS = {"uniformity", "yield_coefficient", "ductilities", "modular_ratio", "shaft"}


def described(function):
    """The text of each entry under Args."""
    block = re.search(r"^Args:\n((?:    .*\n?)+)", inspect.getdoc(function), re.M)
    return dict(re.findall(r"^    \*{0,2}(\w+): (.+(?:\n        .+)*)", block[1] if block else "", re.M))


def test_every_public_function_gives_its_parameters_with_units():
    faults = []
    for name, function in FUNCTIONS.items():
        parameters = inspect.signature(function).parameters
        given = described(function)
        if list(given) != list(parameters):
            faults.append(f"{name}: Args should list {', '.join(parameters)}")
            continue
        for key in parameters.keys() - COUNTS_AND_ROWS - NAMED_RATIOS:
            if NUMERIC.search(str(parameters[key].annotation)) and not UNIT.search(given[key]):
                faults.append(f"{name}: {key} has no unit")
    assert faults == []


def test_every_public_class_has_a_docstring():
    classes = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
    assert [name for name, thing in classes.items() if not vars(thing).get("__doc__")] == []


def run_examples(function):
    (test,) = doctest.DocTestFinder().find(function, globs={})
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples(pilefem.load)  # it writes the case that the others read
    run_examples(FUNCTIONS[name])
