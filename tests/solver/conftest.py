import tomllib
from pathlib import Path

import pytest


@pytest.fixture
def stored_case():
    """A fresh table of one of the files in `cases`."""
    return lambda name: tomllib.loads((Path(__file__).parent / "cases" / f"{name}.toml").read_text())
