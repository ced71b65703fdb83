"""What makes a study's cases quick must leave each exactly as it would be alone."""

import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import pilefem
from pilefem import job
from pilefem.case import Case
from pilefem.case.variants.variation import Variation
from pilefem.inputs.table import rules_of
from pilefem.study.workers import solver

ROOT = Path(__file__).parents[2]


def with_kept(case, kept):
    planned = job.plans(case)
    return job.solve(case, planned, None, job.build_ahead(case, planned, kept))


def arrangement(results):
    return results._solutions["a"].path.system._numbering.arrangement


SAME_GEOMETRY = [
    ("loads.push.H", 650),
    ("ground.layers[0].lateral.kh", 3000),
    ("ground.layers[0].lateral.pu", [20, 90]),
    ("pile_types.P.axial.Kv", 1e5),
]
OTHER_GEOMETRY = [
    ("loads.push.direction", 30),
    ("loads.push.V", 500),
    ("loads.push.ground_displacement", {"depth": [0, 5], "value": [0.02, 0]}),
    ("ground.layers[0].thickness", 4.5),
    ("pile_types.P.length", 13),
    ("pile_types.P.head", "pinned"),
    ("pile_types.P.tip", "fixed"),
    ("piles[0].y", [-2.0, 0.0, 2.0]),
    ("piles[0].x", [0.0, 3.5]),
    ("piles[0].batter", 5),
    ("footing.rotation", "fixed"),
    ("analyses.a.coupling", "independent"),
    ("analyses.a.p_delta", True),
]


def test_cases_that_share_their_geometry_give_the_very_same_results(case):
    kept = {}
    first = arrangement(with_kept(case, kept))
    for key, value in SAME_GEOMETRY + OTHER_GEOMETRY:
        variant = Variation(case, [key]).case([value])
        with_kept(case, kept)
        results = with_kept(variant, kept)
        assert results.summary() == pilefem.run(variant).summary(), key
        assert (arrangement(results) is first) == ((key, value) in SAME_GEOMETRY), key
        if (key, value) in SAME_GEOMETRY:
            assert results.summary() != pilefem.run(case).summary(), key


@pytest.mark.parametrize("name", ["battered-moving-ground", "flexible-row", "pier-hinge", "t-z-pile", "held-tips"])
def test_solving_changes_nothing_that_is_shared(name):
    case, kept = pilefem.load(ROOT / "validation" / f"{name}.toml"), {}
    alone = pilefem.run(case).summary()
    for _ in range(2):
        assert with_kept(case, kept).summary() == alone
    assert len(kept["arrangement"]) <= len(case.analyses)


def test_separate_runs_share_nothing(case):
    assert arrangement(pilefem.run(case)) is not arrangement(pilefem.run(case))


def test_the_rules_of_the_layout_read_nothing_else():
    rules = [rule for rule in rules_of(Case) if rule.reads == {"piles", "pile_types"}]
    assert len(rules) >= 3
    for name in ("battered-3d", "ring-tension"):
        case = pilefem.load(ROOT / "validation" / f"{name}.toml")
        layout = SimpleNamespace(piles=case.piles, pile_types=case.pile_types, placed=case.placed)
        assert not [problem for rule in rules for problem in rule(layout)]


def test_parts_that_were_valid_apart_are_judged_together(case):
    variation = Variation(case, ["pile_types.P.length", "ground.layers[1].thickness"])
    variation.case([30, 30])
    variation.case([12, 10])
    with pytest.raises(pilefem.InputError, match=r"pile_types\.P\.length.*layers end at 14"):
        variation.case([30, 10])
    again, afresh = variation.case([12, 30]), Variation(case, list(variation.routes)).case([12, 30])
    assert (again, again.to_dict(), again.placed) == (afresh, afresh.to_dict(), afresh.placed)
    assert variation.case([30, 30]).placed[0].type.length == 30


@pytest.mark.parametrize(("seconds", "most_ahead"), [(0.0, 32), (1.0, 1)])
def test_only_quick_cases_are_taken_ahead(monkeypatch, seconds, most_ahead):
    made = []
    monkeypatch.setattr(time, "monotonic", lambda: seconds * len(made))
    ahead = [len(made) - number for number in solver._worked_ahead(made.append(one) or one for one in range(40))]
    assert (len(ahead), np.max(ahead)) == (40, most_ahead)
