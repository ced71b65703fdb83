from dataclasses import replace
from pathlib import Path

import pytest

from pilefem.case import load
from pilefem.standards import road


@pytest.fixture(scope="session")
def case():
    """The abutment of the published report."""
    return load(Path(__file__).parents[2] / "validation" / "road-abutment.toml")


@pytest.fixture
def pile(case):
    return road.Pile.of(case, case.placed[0])


@pytest.fixture
def section(pile):
    return pile.type.section


@pytest.fixture
def with_layer(pile):
    """The report's pile with keys of one layer changed; None removes a key."""

    def build(index, **keys):
        ground = pile.ground.to_dict()
        layers = list(ground["layers"])
        layers[index] = {key: value for key, value in {**layers[index], **keys}.items() if value is not None}
        return replace(pile, ground=pile.ground.from_dict({**ground, "layers": layers}))

    return build


@pytest.fixture
def edit():
    """A copy of one table of a case with keys changed; None removes a key."""

    def build(table, **keys):
        return table.from_dict({key: value for key, value in {**table.to_dict(), **keys}.items() if value is not None})

    return build
