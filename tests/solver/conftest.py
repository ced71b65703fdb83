import tomllib
from pathlib import Path

import pytest

import pilefem


@pytest.fixture
def stored_case():
    """A fresh table of one of the files in `cases`."""
    return lambda name: tomllib.loads((Path(__file__).parent / "cases" / f"{name}.toml").read_text())


@pytest.fixture
def solved():
    """The summaries of a table's analyses, by name."""
    return lambda table: pilefem.run(pilefem.Case.from_dict(table)).summary()["analyses"]
