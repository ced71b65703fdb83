"""Under the building rules every section is checked for its term, or is named."""

import math

import pytest

from tests.builders import SECTION, data, run

RING = {"model": "capping-ring", "ring": "N", "overlap": 0.07, "ring_height": 0.15, "Ec": 2.57e7}
PHC = {"shape": "phc", "pile_class": "A", "diameter": 0.8, "E": 3.92e7}
STEEL = {"shape": "steel-pipe", "diameter": 0.6, "thickness": 0.009, "grade": "SKK400", "corrosion": 0.001}


def building(section, load, condition, head=RING, N=10, layer=None, pile=None):
    plain = data(
        layers=[{"thickness": 25.0, "soil": "sand", "N": N} | (layer or {})],
        pile={"length": 20.0, "section": section, "head": head} | (pile or {}),
        footing={"rotation": "fixed"},
        load=load,
        condition=condition,
    )
    summary = run(plain | {"standard": "aij-2019"}).summary()
    return summary["verdict"], summary["analyses"]["a"]


@pytest.mark.parametrize(("condition", "stress", "ok"), [("normal", 20e3, False), ("level1", 40e3, True)])
def test_a_phc_pile_is_held_to_the_limits_of_its_term(condition, stress, ok):
    verdict, found = building(PHC, {"H": 20, "axial": [7500]}, condition)
    assert found["checks"]["pile_axial"]["limit"] == pytest.approx(math.pi * 0.11 * 0.69 * (stress - 4e3))
    assert verdict["ok"] is ok
    if not ok:  # no moment is allowed at that force, which has no ratio
        assert (verdict["check"], verdict["utilisation"]) == ("pile_axial", pytest.approx(1.966, abs=1e-3))


@pytest.mark.parametrize("head", [RING, "fixed"])
@pytest.mark.parametrize(("H", "axial", "ok"), [(420, 3000, False), (100, 1000, True)])
def test_a_steel_pipe_is_checked(head, H, axial, ok):
    verdict, found = building(STEEL, {"H": H, "axial": [axial]}, "level1", head, N=40)
    area, modulus = math.pi * (0.598**2 - 0.582**2) / 4, math.pi * (0.598**4 - 0.582**4) / (32 * 0.598)
    allowed = 235e3 * (0.8 + 2.5 * 0.008 / 0.299)
    assert found["checks"]["pile_bending"]["limit"] == pytest.approx(modulus * max(allowed - axial / area, 0))
    assert "pipe_buckling_slope" in found["unconfirmed"]
    assert verdict["ok"] is ok


def test_what_cannot_be_checked_is_named():
    verdict, _ = building(SECTION, {"H": 20, "axial": [500]}, "level1", layer={"DE": 0.5})
    assert verdict["ok"] is True
    said = "\n".join(verdict["not_checked"])
    for subject in ("bending of pile_types.P.section", "shear of pile_types.P", "bearing", "long term", "Liquefaction"):
        assert subject in said


def test_downdrag_is_checked_where_the_axial_force_is_greatest():
    load = {"V": 500, "ground_settlement": {"depth": [0, 15, 25], "value": [0.3, 0, 0]}}
    shaft = {"shaft": {"model": "bilinear", "k": 2e4, "f": 80}}
    axial = {"axial": {"model": "t-z", "tip": {"model": "bilinear", "k": 1e6, "q": 2e4}}}
    _, found = building(PHC, load, "normal", "fixed", layer=shaft, pile=axial)
    greatest = max(found["piles"][0]["profile"]["axial"])
    assert greatest > 2000
    assert found["checks"]["pile_axial"]["demand"] == pytest.approx(greatest)
