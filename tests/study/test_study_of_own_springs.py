"""A user's law at the tip, and as the moment and base springs, is varied by a study like any other."""

import pytest

import pilefem
from pilefem.plugins import load_plugins
from pilefem.study import Study, run_study
from tests.builders import data, linear

PLUGIN = """
import femcore, pilefem

@femcore.law(params=("k",))
def straight(deformation, params, state, trial):
    return params[0] * deformation, params[0]

pilefem.register_law("straight", straight)
"""
OWN = {"model": "straight", "k": 5e4}
KEYS = {
    "ground.layers[0].moment.k": "sway",
    "ground.layers[0].shaft.k": "settlement",
    "pile_types.P.base_shear.k": "sway",
    "pile_types.P.base_moment.k": "sway",
    "pile_types.P.axial.tip.k": "settlement",
}


def test_each_spring_is_varied(tmp_path):
    plugin = tmp_path / "straight.py"
    plugin.write_text(PLUGIN)
    load_plugins([plugin])
    pile = {"length": 4, "base_shear": OWN, "base_moment": OWN, "axial": {"model": "t-z", "tip": OWN}}
    layer = linear(9, 2e4) | {"moment": OWN, "shaft": OWN}
    case = pilefem.Case.from_dict(data(layers=[layer], pile=pile, load={"H": 100, "V": 50}))
    outputs = ["a.footing.sway", "a.footing.settlement"]
    study = Study(case, vary={key: [5e4, 2e5] for key in KEYS}, outputs=outputs, plugins=[plugin])
    found = run_study(study, tmp_path / "study.h5", workers=1)
    for key, movement in KEYS.items():
        path = f"a.footing.{movement}"
        alone = (found[key] == 2e5) & (sum(found[other] == 2e5 for other in KEYS) == 1)
        assert found[path][alone].item() == pytest.approx(pilefem.run(case.replace({key: 2e5}))[path])
        assert found[path][alone].item() < 0.999 * found[path][0]
