"""A standard is one class and one line of the registry. CONTRIBUTING.md takes its recipe from here."""

import math
import re

import pytest

import pilefem
from pilefem.case.standards import STANDARDS
from pilefem.design.no_standard import NoStandard
from pilefem.foundation.springs.records import LayerSprings
from pilefem.foundation.standard import Requirement, SpringRules
from pilefem.job import plans
from pilefem.standards.coefficients import Coefficient
from pilefem.standards.working import Check
from tests.builders import DIAMETER, EI, ROOT, data, run, solve


class Atlantis(NoStandard):
    table = {  # noqa: RUF012
        "load_factor": Coefficient(1.5, "Factor on horizontal loads"),
        "kh_per_blow": Coefficient(1000, "kh over N, kN/m3"),
        "steel_yield": Coefficient(200e3, "Yield stress of every steel, kPa"),
        "sway_limit": Coefficient(0.01, "Allowable sway of the footing, m"),
    }

    def load(self, given):
        return given.model_copy(update={"H": self.coefficients["load_factor"] * given.H}), ()

    @property
    def materials(self):
        return NoStandard.materials._replace(steel_yield={"SKK400": self.coefficients["steel_yield"]})

    def springs(self, loading):
        class Springs(SpringRules):
            def layer(self, pile, layer, start, end, springs):
                kh = self.coefficients["kh_per_blow"] * self.ground.layers[layer].N
                return [LayerSprings(layer, (start, end), kh, None)]

        return Springs(loading)

    def requirements(self, group):
        def judge(solution, solve):
            solution.checks["sway"] = Check(abs(solution.state().footing[0]), self.coefficients["sway_limit"], "m")

        return [
            Requirement("The footing's sway", ("sway",), judge),
            Requirement("Tsunami", reason="no wave is known"),
        ]


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(STANDARDS, "atlantis", f"{__name__}:Atlantis")


def job(coefficients=None, **changes):
    found = data(layers=[{"thickness": 60, "N": 10}], **changes)
    return found | {"standard": "atlantis"} | ({"coefficients": coefficients} if coefficients else {})


@pytest.mark.parametrize(("given", "H", "kh"), [(None, 150, 1e4), ({"load_factor": 3, "kh_per_blow": 500}, 300, 5e3)])
def test_its_factors_reach_loads_and_springs(given, H, kh):
    found = solve(job(given))
    sway = H / (2 * EI * (kh * DIAMETER / (4 * EI)) ** 0.75)  # Chang's, for a free head
    assert found["footing"]["sway"] == pytest.approx(sway, rel=1e-3)
    assert found["checks"]["sway"]["demand"] == pytest.approx(sway, rel=1e-3)
    assert found["checks"]["sway"]["ok"] is (sway < 0.01)


def test_its_factor_reaches_each_part_of_a_combination():
    plain = job()
    (analysis,) = plain["analyses"].values()
    loads = {"wind": {"H": 30}, analysis["load"]: {"H": 40, "combine": {"wind": 2}}}
    assert solve(plain | {"loads": loads})["footing"]["sway"] == pytest.approx(solve(plain)["footing"]["sway"])


@pytest.mark.parametrize("strength", [200e3, 120e3])
def test_its_materials_reach_piles_and_pier(strength):
    pipe = {"shape": "steel-pipe", "diameter": 0.8, "thickness": 0.012, "corrosion": 0, "grade": "SKK400"}
    pipe |= {"fibres": True}
    inertia = math.pi * (0.8**4 - 0.776**4) / 64
    push = {"type": "pushover", "control": "sway", "target": 0.2, "load": {"H": 100, "at": "pier-top"}}
    plain = job({"steel_yield": strength}, footing={"rotation": "fixed"}, **push | {"control": "top_sway"})
    found = solve(plain | {"pier": {"height": 4.0, "section": pipe}})
    at_yield = {event["kind"]: 150 * event["factor"] for event in found["events"]}
    # The first fibre to yield lies a little inside the face, and a little above the base.
    assert 4.0 * at_yield["pier-yield"] == pytest.approx(strength * inertia / 0.4, rel=0.04)
    beta = (1e4 * 0.8 / (4 * 2e8 * inertia)) ** 0.25
    found = solve(job({"steel_yield": strength}, pile={"section": pipe}, **push | {"load": {"H": 100}}))
    at_yield = {event["kind"]: 150 * event["factor"] for event in found["events"]}
    assert 0.3224 * at_yield["yield"] / beta == pytest.approx(strength * inertia / 0.4, rel=0.04)


def test_its_requirements_are_listed_before_solving():
    (planned,) = plans(pilefem.Case.from_dict(job())).values()
    assert [one.subject for one in planned.requirements] == ["The footing's sway", "Tsunami"]
    assert solve(job())["not_checked"] == ["Tsunami is not checked: no wave is known."]


def test_it_takes_no_other_standards_overrides():
    with pytest.raises(pilefem.InputError, match="belongs to a rule that no analysis uses"):
        run(job({"steel_yield_skk400": 1e5}))


def test_no_file_of_the_foundation_names_a_standard():
    named = re.compile(r"\b(jra|aij|road|railway|port)\b", re.IGNORECASE)
    files = (ROOT / "pilefem/foundation").rglob("*.py")
    assert [path.name for path in files if named.search(path.read_text(encoding="utf-8"))] == []
