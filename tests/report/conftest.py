"""Results that the report's tests share, each solved once and read back from its file."""

import copy
import json
import math

import pytest

import pilefem
from tests import builders

# Markup, mathematics, a format's place and a spreadsheet's formula, all of which must stay text.
AWKWARD = '=1+1 <b>"A&B"</b> $x_$ {0} 橋台'


def _stored(folder, name, data):
    try:
        results = builders.run(data)
    except pilefem.NoEquilibrium as error:
        results = error.results
    results.save(folder / f"{name}.h5")
    return pilefem.read_results(folder / f"{name}.h5")


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("report")


@pytest.fixture(scope="session")
def abutment(folder):
    data = builders.reference("road-abutment")
    del data["analyses"]["as_published"]
    return _stored(folder, "abutment", data)


@pytest.fixture(scope="session")
def overloaded(folder):
    layers = [builders.bilinear(30, 10000, 100) | {"name": "$x_$ <i>"}]
    pile = {"section": builders.YIELDING | {"bending": {"curvature": [0.003, 0.06], "moment": [1500, 1500]}}}
    data = builders.data(layers=layers, pile=pile, load={"H": 2000}, type="pushover")
    data["analyses"] = {"_$x_$ <u>": data["analyses"]["a"], "=1+1": data["analyses"]["a"] | {"p_delta": True}}
    return _stored(folder, "overloaded", data | {"title": AWKWARD})


@pytest.fixture(scope="session")
def building(folder):
    """PHC piles in capping rings, too weak for their load, with a modulus that looks like a slip."""
    data = builders.reference("ring-tension")
    data["pile_types"]["P"]["section"] = {"shape": "phc", "diameter": 0.8, "E": 4e7, "pile_class": "A"}
    data["pile_types"]["slip"] = {"length": 20, "section": builders.SECTION | {"E": 25000}}
    data["analyses"] = {"y": data["analyses"]["y_chang"]}
    data["loads"]["y"]["H"] = 4000
    return _stored(folder, "building", data)


@pytest.fixture(scope="session")
def later(building):
    """Results as another version might give them: dynamic analyses, and keys and types that no list holds."""
    summary = building.summary()
    times = [0.02 * step for step in range(400)]
    wave = [math.sin(6 * time) * time * math.exp(-time) for time in times]
    pile = summary["analyses"]["y"]["piles"][0]
    envelope = {key: [abs(value) for value in pile["profile"][key]] for key in ("distance", "moment", "shear")}
    summary["analyses"]["y"] |= {"novel_figure": 123.5, "events": [{"strange": "layout 77"}]}
    summary["analyses"]["y"]["checks"]["safety_factor"] = {"demand": 2.5, "limit": 1.5, "unit": "", "ok": True}
    pile["novel_force"] = 4321.5
    history = {"time": times, "sway": [0.1 * value for value in wave], "base_acceleration": wave}
    summary["analyses"] |= {
        "modes": {"type": "modal", "periods": [0.8125], "modes": [{"period": 0.8125, "effective_mass": 640.5}]},
        "shaken": {
            "type": "time-history",
            "history": history,
            "peak": {"sway": 0.0355},
            "piles": [{"envelope": envelope}],
        },
        "site": {"type": "ground-mode", "period": 0.9375, "mode": {"depth": [0, 10, 20], "shape": [1, 0.7, 0]}},
        "odd": {"type": "novel-type", "novel_table": [{"sway": 0.0625, "word": "kept"}], "grid": [[1.5, 2], [3, 4]]},
    }
    summary["novel_total"] = 987.5

    class Later(pilefem.Results):
        def summary(self):
            return json.loads(json.dumps(summary))

        def _working(self, analysis):
            return super()._working(analysis) if analysis == "y" else {}

    made = copy.copy(building)
    made.__class__ = Later
    return made
