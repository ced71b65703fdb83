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


# The factors are those of NIST Special Publication 811, to seven figures.
@pytest.mark.parametrize(
    ("spellings", "dimension", "factor"),
    [
        ("ft|FT|feet|ft.|'|′", units.LENGTH, 0.3048),
        ('in|in.|inches|Inch|"|″', units.LENGTH, 0.0254),
        ("in2|in²|in^2|sq in|sq. in.|square inches", units.AREA, 6.4516e-4),
        ("in4|in^4|in⁴|in**4", units.INERTIA, 4.162314e-7),
        ("lb|lbs|lbf|LBS|pounds", units.FORCE, 4.448222e-3),
        ("kip|kips|Kips|k|K|klbf", units.FORCE, 4.448222),
        ("kip ft|kip-ft|k-ft|ft-kips|ft·k|kip*ft|kips.ft|kipft|K-FT|kft", units.MOMENT, 1.355818),
        ("lb-ft|lbft|lbf ft|ft-lbs|ftlb", units.MOMENT, 1.355818e-3),
        ("kip*in|in-kip|k-in|kip-inch", units.MOMENT, 0.1129848),
        ("lb-in2|lb in^2|lbs-in²|in2-lb", units.RIGIDITY, 4.448222e-3 * 6.4516e-4),
        ("psi|PSI|lb/in2|lbf / in^2|lbs/sq in|pounds per square inch", units.STRESS, 6.894757),
        ("ksi|kips/in²|k/in2", units.STRESS, 6894.757),
        ("psf|lb/ft2", units.STRESS, 0.04788026),
        ("ksf|kip/ft^2", units.STRESS, 47.88026),
        ("tsf", units.STRESS, 95.76052),
        ("pcf|PCF|lb/ft³|lb/cu ft|psf/ft", units.FORCE_PER_VOLUME, 0.1570875),
        ("kcf|kips/ft3|ksf/ft", units.FORCE_PER_VOLUME, 157.0875),
        ("pci|lb/in^3|psi/in", units.FORCE_PER_VOLUME, 271.4471),
        ("kips/ft|k/ft|klf", units.STIFFNESS, 14.59390),
        ("lb/in|lbs/inch|pli", units.STIFFNESS, 0.1751268),
        ("lb/ft|plf|lbm/ft", units.MASS_PER_LENGTH, 1.488164e-3),
        ("ft/s|ft/sec|fps", units.VELOCITY, 0.3048),
        ("kip-ft/rad|ft-kips/radian", units.ROTATIONAL_STIFFNESS, 1.355818),
        ("1/in|/in|rad/in|in^-1|in⁻¹", units.CURVATURE, 1 / 0.0254),
    ],
)
def test_us_units_as_people_spell_them(spellings, dimension, factor):
    for unit in spellings.split("|"):
        assert number(dimension).read(f"2 {unit}") == pytest.approx(2 * factor, rel=1e-6), unit


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("12'-6\"", 150),
        ("-12 ft 6 in", -150),
        ("1 1/2 in", 1.5),
        ("11/2 in", 5.5),
        ("3' 1-1/4\"", 37.25),
        ("1,200 ft", 14400),
    ],
)
def test_feet_and_inches_together(text, inches):
    assert number(units.LENGTH).read(text) == pytest.approx(inches * 0.0254)


@pytest.mark.parametrize("text", ["100k", "5 ton", "5 tons", "5 kip ft", "1,20 kip", "1,200 kN", "5 kn", "5 ksi"])
def test_a_force_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError):
        number(units.FORCE).read(text)
