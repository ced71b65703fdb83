import math

import pytest

from materials.sections.roots import find_root


def test_smooth_root_takes_few_calls():
    calls = []
    assert find_root(lambda x: calls.append(x) or math.cos(x), 0, 3) == pytest.approx(math.pi / 2, abs=1e-11)
    assert len(calls) < 12


def test_root_at_a_kink_and_at_an_end():
    assert find_root(lambda x: max(x - 1, 1e6 * (x - 1)), 7, 0) == pytest.approx(1, abs=1e-10)
    assert find_root(lambda x: x, 0, 1) == 0


@pytest.mark.parametrize("value", [1.0, math.nan])
def test_a_range_without_a_change_of_sign_is_refused(value):
    with pytest.raises(ValueError, match="no change of sign"):
        find_root(lambda x: value, 0, 1)
