import math

import numpy as np
import pytest

from analyses import site
from pilefem.case import Ground, PileType, RCCircle
from pilefem.errors import InputError
from pilefem.standards import railway
from pilefem.standards.road import Pile

CODE = railway.coefficients()
GRID = [(x, y) for x in (-3.45, 0, 3.45) for y in (-1.95, 1.95)]
SECTION = {
    "shape": "rc-circle",
    "diameter": 1.3,
    "E": 2.5e7,
    "fck": 24e3,
    "bars": [{"count": 28, "size": "D32", "grade": "SD390", "cover": 0.15}],
    "hoops": {"size": "D25", "grade": "SD345", "spacing": 0.125},
}
WEIGHTS = {"unit_weight": 18, "submerged_unit_weight": 8}
GROUND = Ground.from_dict(
    {
        "water_depth": 2,
        "layers": [
            {"thickness": 8, "soil": "sand", "N": 10, "phi": 30, "DE": 0.25, **WEIGHTS},
            {"thickness": 10, "soil": "clay", "N": 5, "c": 50, **WEIGHTS},
            {"thickness": 5, "soil": "gravel", "N": 60, "phi": 40, **WEIGHTS},
        ],
    }
)


def pile_of(**keys):
    return Pile(
        GROUND, PileType.from_dict({"length": 20, "construction": "cast-in-place", "section": SECTION, **keys}), "P"
    )


def test_the_textbooks_site():
    log = [
        (6.5, "sand", 16, 18),
        (5.0, "clay", 3, 16),
        (6.5, "clay", 5, 16),
        (3.6, "clay", 6, 16),
        (1.4, "sand", 15, 18),
        (6.1, "clay", 8, 17),
        (4.2, "gravel", 60, 19),
        (9.7, "clay", 12, 17),
    ]
    ground = Ground.from_dict({"layers": [{"thickness": h, "soil": soil, "N": n} for h, soil, n, _ in log]})
    speeds = [railway.shear_wave_velocity(ground, i, CODE).value for i in range(8)]
    assert speeds == pytest.approx([171.35, 122.59, 145.35, 154.46, 167.70, 170.00, 266.21, 194.60], rel=1e-4)
    mode = site.first_mode([site.Layer(row[0], speed, row[3]) for row, speed in zip(log, speeds, strict=True)])
    assert (mode.period, mode.quarter_wave_period) == pytest.approx((0.9515, 1.0264), rel=1e-4)
    periods = (0, 0.24, 0.25, mode.period, 1.06, 1.5)
    assert [railway.ground_class(period, CODE).value for period in periods] == [1, 2, 3, 5, 6, 7]


def test_liquefaction_slows_a_given_velocity_and_says_that_this_is_inferred():
    speed = railway.shear_wave_velocity(GROUND, 0, CODE, given=200, liquefied=True)
    assert (speed.value, speed.unconfirmed) == (100, ("railway_vs_liquefied_exponent",))


def test_group_factors_of_a_published_sheet():
    along, across = (railway.Group.of(GRID, push, 1.3) for push in ((1, 0), (0, -2)))
    assert (along.along, along.across, along.spacing_ratio) == pytest.approx((3, 2, 2.7923), rel=1e-5)
    factors = [railway.group_factor(group, CODE).value for group in (along, across)]
    assert factors == pytest.approx([0.50277, 0.57283], abs=1e-5)


def test_the_ends_of_the_group_factor():
    assert railway.group_factor(railway.Group(3, 3, 1, 7, 7), CODE).value == 1
    assert railway.group_factor(railway.Group.of([(0, 0)], (1, 1), 1), CODE).value == 1
    assert railway.group_factor(railway.Group(8, 8, 1, 2, 2), CODE).value == pytest.approx(0.02, abs=0.005)
    with pytest.raises(InputError, match="beyond the formula"):
        railway.group_factor(railway.Group(10, 10, 1, 1.5, 1.5), CODE)
    for heads, push in ((GRID, (1, 1)), (GRID[1:], (1, 0))):
        with pytest.raises(InputError, match="full grid"):
            railway.Group.of(heads, push, 1.3)


def test_the_2012_coefficients_as_overrides_give_that_sheets_kh_and_kv():
    ground = Ground.from_dict({"layers": [{"thickness": 30, "soil": "sand", "N": 30, "E0": 76923}]})
    code = railway.coefficients({"railway_kh": 1.8, "railway_kv_cast_in_place": 1.4, "railway_alpha_seismic": 1})
    assert railway.subgrade_reaction(ground, 0, 1.3, code, condition="level2").value == pytest.approx(113730, rel=1e-5)
    springs = railway.axial_springs(Pile(ground, pile_of().type, "P"), code, condition="level2")
    assert springs.tip_stiffness.inputs["kv"] == pytest.approx(88456, rel=1e-5)


def test_kh_and_its_marks():
    group = railway.Group.of(GRID, (1, 0), 1.3)
    kh = railway.subgrade_reaction(GROUND, 0, 1.3, CODE, condition="level2", group=group, liquefied=True)
    assert kh.value == pytest.approx(0.25 * 0.50277 * 3000 * 10 * 1.3**-0.75, rel=1e-4)
    assert "railway_kh" in kh.unconfirmed
    own = railway.coefficients({"railway_kh": 0.2, "railway_spring_factor": 1})
    assert railway.subgrade_reaction(GROUND, 0, 1, own, condition="level1").unconfirmed == ()


def test_limit_pressure():
    def limit(layer, depth, **keys):
        return railway.pressure_limit(GROUND, layer, depth, 1.3, CODE, **keys).value

    group, alone = railway.Group.of(GRID, (1, 0), 1.3), 3 * (36 + 24) * 3
    crowded = alone * (3.9 / 1.3 / 3) ** 0.42 * 2**-0.09
    rows = railway.rows(GRID, (1, 0))[::2]
    assert limit(0, 5) == pytest.approx(alone)
    assert [limit(0, 5, group=group, row=row) / crowded for row in rows] == pytest.approx([0.4, 0.5, 1], rel=1e-5)
    moving = [limit(0, 5, group=group, row=row, ground_moves=True) / crowded for row in rows]
    assert moving == pytest.approx([0.7, 0.8, 1], rel=1e-5)
    assert limit(0, 5, group=railway.Group(2, 2, 1.3, 9, 9)) == pytest.approx(alone)
    assert limit(1, 9, group=group, row="trailing") == 450
    clay = Ground.from_dict({"layers": [{"thickness": 9, "soil": "clay", "c": 50, **WEIGHTS}]})
    assert railway.pressure_limit(clay, 0, 1, 1, CODE).value == pytest.approx(1.5 * 118)
    with pytest.raises(InputError, match=r"must lie in ground.layers\[1\]"):
        limit(1, 5)


def test_axial_springs_by_hand():
    springs = railway.axial_springs(pile_of(), CODE, condition="level2")
    area, perimeter, scale = math.pi * 1.3**2 / 4, math.pi * 1.3, 5000 * 1.3**-0.75
    reach = (4 * 2.5e7 * math.pi * 1.3**4 / 64 / (0.6 * scale * 10 * 1.3)) ** 0.25
    found = [(each.start, each.end, each.ksv.value / scale, each.friction.value) for each in springs.shaft]
    assert np.array(found) == pytest.approx(np.array([(reach, 8, 0.9, 30), (8, 18, 0.45, 20), (18, 20, 5.4, 150)]))
    shaft = perimeter * (30 * (8 - reach) + 200 + 300)
    assert springs.tip_stiffness.value == pytest.approx(0.6 * scale * 60 * area)
    assert springs.push_limit.value == pytest.approx(3600 * area + shaft)
    assert springs.pull_limit.value == pytest.approx(shaft + area * (24.5 * 20 - 10 * 18))
    assert {"railway_friction_gap", "railway_qd_per_n_cast_in_place"} <= set(springs.push_limit.unconfirmed)
    assert railway.axial_springs(pile_of(), CODE, condition="normal").shaft[0].start == 0
    assert railway.axial_springs(pile_of(), CODE, condition="level2", liquefied=True).shaft[0].friction.value == 7.5


def test_a_driven_pile_asks_for_what_is_not_known():
    keys = {"condition": "level2", "construction": "driven", "open_embedment": 2}
    with pytest.raises(InputError, match=r"coefficients.railway_friction_per_n_driven_sand: has no known value"):
        railway.axial_springs(pile_of(), CODE, **keys)
    code = railway.coefficients({name: 1 for name in railway.COEFFICIENTS if "friction" in name and "driven" in name})
    with pytest.raises(InputError, match=r"pile_types.P.qd"):
        railway.axial_springs(pile_of(), code, **keys)
    springs, scale = railway.axial_springs(pile_of(qd=5000), code, **keys), 5000 * 1.3**-0.75
    assert [each.ksv.value / scale for each in springs.shaft] == pytest.approx([1.6, 1.5, 9.6])
    assert springs.tip_stiffness.value == pytest.approx(0.4 / 1.3 * 3.2 * scale * 60 * math.pi * 1.3**2 / 4)


def test_the_textbooks_pile_is_tetralinear():
    member = railway.moment_curvature(RCCircle.from_dict(SECTION), 0, CODE)
    (cracked, yielded, most, fallen), curvature = member.moment, member.curvature
    assert cracked < yielded == fallen < most
    assert curvature[2] == pytest.approx(0.0255, rel=0.01)
    assert curvature[3] == pytest.approx(curvature[2] + 0.1 * (most - yielded) / most / 1.3)

    # Strips across the section, with the face at 0.0035 and the neutral axis that balances them.
    y, bars = np.linspace(-0.65, 0.65, 4001), 0.5 * np.cos(2 * np.pi * np.arange(28) / 28)
    depth = np.linspace(0.15, 0.45, 301)[:, None]
    share = np.clip(0.0035 * (1 - (0.65 - y) / depth) / 0.002, 0, 1)
    concrete = 0.85 * 24e3 * share * (2 - share) * 2 * np.sqrt(0.65**2 - y**2) * (y[1] - y[0])
    steel = 794.2e-6 * np.clip(2e8 * 0.0035 * (1 - (0.65 - bars) / depth), -390e3, 390e3)
    assert most == pytest.approx(np.interp(0, concrete.sum(1) + steel.sum(1), concrete @ y + steel @ bars), rel=2e-4)
    with pytest.raises(InputError, match="has no tetralinear"):
        railway.moment_curvature(RCCircle.from_dict(SECTION), 25e3, CODE)
