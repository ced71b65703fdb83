"""With independent planes, each line of a grid is solved once. That must give what every pile would."""

import numpy as np
import pytest

import pilefem
from pilefem import job
from pilefem.foundation.recovery.damage import largest_deformations
from tests.builders import reference
from tests.rounding import close_to

HEADS = {
    "fixed": {},
    "pinned": {"head": "pinned"},
    "joint": {"head": {"model": "bilinear", "stiffness": 2e6, "capacity": 900}},
    "held tip": {"tip": "fixed", "length": 9.0},
}


def grid(**pile):
    data = reference("group-12", element_length=1.0, steps=50)
    data["pile_types"]["trailing"] |= pile
    data["loads"]["quake"] = {
        key: value * (1 if key == "direction" else 0.7) for key, value in data["loads"]["quake"].items()
    }
    return data


def both(data):
    """Solved by planes, and with every pile whole."""
    case = pilefem.Case.from_dict(data)
    whole = {name: one._replace(by_plane=False) for name, one in job.plans(case).items()}
    return pilefem.run(case), job.solve(case, whole)


def planes(results):
    return [one.plane for one in results._solutions["push"].frame.placing.modelled]


def assert_alike(apart, whole):
    one, other = (results.summary()["analyses"]["push"] for results in (apart, whole))
    assert one["footing"] == pytest.approx(other["footing"], rel=1e-5)
    for mine, theirs in zip(one["piles"], other["piles"], strict=True):
        for key in ("head", "peak_moment", "peak_moment_at", *["joint"] * bool(theirs["joint"])):
            assert mine[key] == pytest.approx(theirs[key], rel=1e-4, abs=1e-4)
        for key in ("moment", "cross_moment", "shear", "cross_deflection", "rotation", "cross_reaction"):
            size = np.abs(theirs["profile"][key]).max()
            assert mine["profile"][key] == pytest.approx(theirs["profile"][key], abs=1e-4 * size)
    events = [{(e["kind"], e["pile"]): (e["factor"], e["distance"]) for e in side["events"]} for side in (one, other)]
    assert events[0].keys() == events[1].keys()
    assert len(events[0]) >= 12
    for key, found in events[0].items():
        assert found == pytest.approx(events[1][key], rel=1e-4)
    arrays = [results.arrays("push") for results in (apart, whole)]
    # The steps that land on events may differ, so they are matched by their load.
    steps = [[np.flatnonzero(np.isclose(side["factor"], at))[-1] for at in (0.3, 0.8)] for side in arrays]
    for key in ("moment", "cross_shear", "deflection", "cross_reaction", "head_axial"):
        mine, theirs = (side[key][at] for side, at in zip(arrays, steps, strict=True))
        assert mine == pytest.approx(theirs, abs=1e-4 * float(abs(theirs).max()))
    stiffness = whole.footing_stiffness("push")
    assert apart.footing_stiffness("push") == pytest.approx(stiffness, abs=1e-5 * abs(stiffness).max())


@pytest.mark.parametrize("head", HEADS)
def test_lines_solved_once_give_what_every_pile_would(head):
    apart, whole = both(grid(**HEADS[head]))
    assert (planes(apart).count(0), planes(apart).count(1), planes(whole)) == (8, 3, [None] * 12)
    assert_alike(apart, whole)
    solutions = [results._solutions["push"] for results in (apart, whole)]
    mine, theirs = (largest_deformations(one.frame, one.path, len(one.path) - 1)[0] for one in solutions)
    assert [pile[0].deformation for pile in mine] == pytest.approx([pile[0].deformation for pile in theirs], rel=1e-4)


def test_battered_piles_stay_whole_beside_the_lines():
    data = grid()
    data["piles"][1]["batter"] = 10
    apart, whole = both(data)
    assert [planes(apart).count(plane) for plane in (0, 1, None)] == [4, 2, 4]
    assert_alike(apart, whole)


def test_a_study_reads_the_same_head_forces():
    results = pilefem.run(pilefem.Case.from_dict(grid()))
    brief, whole = results._roots_for(["push.piles[*].head"])["push"], results.summary()["analyses"]["push"]
    for one, other in zip(brief["piles"], whole["piles"], strict=True):
        assert one["head"] == close_to(other["head"])


@pytest.mark.parametrize(
    ("table", "change"),
    [
        (("analyses", "push"), {"coupling": "resultant"}),
        (("analyses", "push"), {"p_delta": True}),
        (("loads", "quake"), {"ground_displacement": {"depth": [0, 5], "value": [0.01, 0]}}),
    ],
)
def test_piles_stay_whole_where_their_planes_feel_more_than_the_footing(table, change):
    data = grid()
    data[table[0]][table[1]] |= change
    assert planes(pilefem.run(pilefem.Case.from_dict(data))) == [None] * 12


def test_a_file_whose_piles_were_solved_whole_still_gives_its_stiffness(tmp_path):
    apart, whole = both(grid())
    assert len(apart.arrays("push")["factor"]) != len(whole.arrays("push")["factor"])
    for results in (apart, whole):
        results.save(tmp_path / "grid.h5")
        stored = pilefem.read_results(tmp_path / "grid.h5")
        assert stored.footing_stiffness("push", 40) == pytest.approx(results.footing_stiffness("push", 40))
