"""Every class of curve that a case can name has its own builder."""

from typing import get_args

import pytest

from pilefem.case import Lateral, LinearSoil, MatlockClay, Shaft, Tip
from pilefem.foundation.springs.load_transfer import AXIAL_CURVES
from pilefem.foundation.springs.py_curves import PY_CURVES


def test_every_curve_has_a_builder():
    assert set(PY_CURVES) == set(get_args(Lateral)) - {LinearSoil}
    assert set(AXIAL_CURVES) == {*get_args(Shaft), *get_args(Tip)}


def test_a_class_with_no_builder_does_not_pass_for_its_parent():
    class OtherClay(MatlockClay):
        pass

    with pytest.raises(TypeError, match="OtherClay"):
        PY_CURVES[OtherClay]
