import math
from itertools import product

import numpy as np
import pytest

from pilefem.standards import road

GRID = np.array(list(product([-3.0, 0.0, 3.0], [-4.5, -1.5, 1.5, 4.5])))
FRONT = [False] * 8 + [True] * 4


@pytest.mark.parametrize("angle", [0, 17, 45, 90, 200])
def test_rows_of_the_report_turned_moved_and_rounded_to_the_millimetre(angle):
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    found = road.layout(np.round(GRID @ [[cos, sin], [-sin, cos]] + [1e4, -300], 3), (cos, sin))
    assert found.leading.tolist() == found.ahead.tolist() == FRONT
    assert found.spacing_across == pytest.approx(3, abs=2e-3)
    assert found.least_spacing == pytest.approx(3, abs=2e-3)


def test_rows_follow_the_sign_of_the_push():
    found = road.layout(GRID, (-2, 0))
    assert found.leading.tolist() == found.ahead.tolist() == FRONT[::-1]


def test_a_pile_at_45_degrees_shades_and_one_beyond_does_not():
    shaded, clear = road.layout([(0, 0), (3, 3)], (1, 0)), road.layout([(0, 0), (3, 4)], (1, 0))
    assert (shaded.leading.tolist(), shaded.spacing_across.tolist()) == ([False, True], [math.inf] * 2)
    assert (clear.leading.tolist(), clear.spacing_across.tolist()) == ([True, True], [5, 5])


def test_a_lone_pile_and_a_single_row_keep_their_axial_force():
    lone, row = road.layout([(1, 2)], (1, 0)), road.layout([(0.1, 0), (0.1, 3), (0.1, 7)], (1, 0))
    assert (lone.leading[0], lone.ahead[0], lone.spacing_across[0], lone.least_spacing[0]) == (1, 1, math.inf, math.inf)
    assert row.ahead.all()
    assert row.leading.all()
    assert row.spacing_across.tolist() == pytest.approx([3, 3, 4])


def test_a_large_group():
    found = road.layout(list(product(np.arange(40) * 2.0, np.arange(30) * 3.0)), (1, 0))
    assert (found.leading.sum(), found.ahead.sum()) == (30, 600)
    assert found.spacing_across == pytest.approx(3)
    assert found.least_spacing == pytest.approx(2)


def test_a_push_without_direction_is_refused():
    with pytest.raises(ValueError, match="push"):
        road.layout(GRID, (0, 0))
