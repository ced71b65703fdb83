import re
from math import pi

import pytest

from pilefem.case import Layer
from pilefem.errors import InputError
from pilefem.inputs import units
from pilefem.inputs.fields import number
from pilefem.inputs.table import Table, reader_of, unit_of


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("150 mm", units.LENGTH, 0.15),
        ("１５０　ｍｍ", units.LENGTH, 0.15),
        ("−2.5m", units.LENGTH, -2.5),
        ("1/2 cm", units.LENGTH, 0.005),
        (" 1.5 ", units.LENGTH, 1.5),
        ("1/3", units.RATIO, 1 / 3),
        ("24 MPa", units.STRESS, 24000),
        ("30 N/mm2", units.STRESS, 30000),
        ("30 N/mm²", units.STRESS, 30000),
        ("2.5e4 N / mm^2", units.STRESS, 2.5e7),
        ("5 kN/㎡", units.STRESS, 5),
        ("1 kgf/cm2", units.STRESS, 98.0665),
        ("5 MN", units.FORCE, 5000),
        ("10 tf", units.FORCE, 98.0665),
        ("100 kN m", units.MOMENT, 100),
        ("100 kN・m", units.MOMENT, 100),
        ("2 tf-m", units.MOMENT, 19.6133),
        ("1e6 Nmm", units.MOMENT, 1),
        ("1.5 N/cm3", units.FORCE_PER_VOLUME, 1500),
        ("2 MPa/m", units.FORCE_PER_VOLUME, 2000),
        ("300 cm2", units.AREA, 0.03),
        ("230000 cm⁴", units.INERTIA, 0.0023),
        ("220 kN/mm", units.STIFFNESS, 220000),
        ("3 MN m/rad", units.ROTATIONAL_STIFFNESS, 3000),
        ("2e-6 1/mm", units.CURVATURE, 0.002),
        ("0.002/m", units.CURVATURE, 0.002),
        ("180°", units.ROTATION, pi),
        ("30 deg", units.ANGLE, 30),
        ("1 rad", units.ANGLE, 180 / pi),
    ],
)
def test_text_converts_without_rounding_error(text, dimension, expected):
    assert number(dimension).read(text) == expected


@pytest.mark.parametrize(
    "value",
    ["10³", "1½", "①", "1,200", "1 200", "1 1/2", "1/0", "1e999", "nan", "", "m", "3 MM", "3 m m", "1.2.3", "2×10³ mm"],
)
def test_text_that_could_be_misread_is_refused(value):
    with pytest.raises(InputError):
        number(units.LENGTH).read(value)


@pytest.mark.parametrize("value", [True, float("nan"), float("inf"), -1.1e15, 10**400, None, [1], 1j, b"1"])
def test_only_finite_numbers_are_numbers(value):
    with pytest.raises(InputError):
        number().read(value)


def test_wrong_dimension_lists_fitting_units():
    with pytest.raises(InputError, match=r'"24 kN" cannot be read as a stress.*MPa.*N/mm2'):
        number(units.STRESS).read("24 kN")


def test_every_unit_offered_in_a_message_is_accepted():
    dimensions = [value for value in vars(units).values() if isinstance(value, units.Dimension) and value.unit]
    for dimension in dimensions:
        assert number(dimension).read(f"2 {dimension.unit}") == 2
        assert all(number(dimension).read(f"2 {unit}") > 0 for unit in dimension.examples.split(", "))


def test_a_key_that_offers_a_unit_tells_it():
    def kinds(base):
        for kind in base.__subclasses__():
            yield from (kind, *kinds(kind))

    assert unit_of(Layer, "phi") == "degrees"
    for kind in kinds(Table):
        for key in kind.model_fields:
            reader = reader_of(kind, key)
            if offered := reader and re.search(r"give a number in ([^,]+), or quote", reader.hint):
                assert unit_of(kind, key) == offered[1], f"pass the dimension to the Reader of {kind.__name__}.{key}"
