import math
import re
from dataclasses import replace

import pytest

from pilefem.case import Ground, Layer
from pilefem.errors import InputError
from pilefem.standards import road

CODE = road.coefficients()


def test_loading_width_of_the_report(pile):
    beta, width = road.loading_width(pile, CODE)
    assert beta.value == pytest.approx(0.21419, abs=5e-6)
    assert width.value == pytest.approx(2.367, abs=5e-4)
    assert (beta.inputs["E0"], beta.inputs["kH"]) == pytest.approx((25211.8, 17851.6), rel=5e-5)


@pytest.mark.parametrize(("upper", "lower"), [(0, 1e6), (100, 1e8), (1e8, 100), (5000, 5000)])
def test_loading_width_solves_its_equations_across_any_contrast(pile, upper, lower):
    ground = Ground(layers=[Layer(thickness=4, E0=upper), Layer(thickness=40, E0=lower)])
    beta, width = (item.value for item in road.loading_width(replace(pile, ground=ground, head_depth=0), CODE))
    mean = beta * (upper * min(1 / beta, 4) + lower * max(1 / beta - 4, 0))
    kh = mean / 0.3 * (width / 0.3) ** -0.75
    assert beta == pytest.approx((kh * 1.2 / (4 * 2.5e7 * math.pi * 1.2**4 / 64)) ** 0.25, rel=1e-6)
    assert width == pytest.approx(math.sqrt(1.2 / beta))


def test_loading_width_takes_the_section_at_the_ground_surface(pile, edit):
    above = edit(pile.type.section, diameter=2.0, length=3)
    standing = replace(pile, type=edit(pile.type, section=None, sections=[above, pile.type.section]), head_depth=-3)
    assert road.loading_width(standing, CODE).BH.value == pytest.approx(
        road.loading_width(replace(pile, head_depth=0), CODE).BH.value
    )


def test_loading_width_needs_nothing_below_a_short_pile(pile, edit):
    short = replace(pile, type=edit(pile.type, length=2), head_depth=0)
    bare = Ground(layers=[Layer(thickness=2, N=1), Layer(thickness=40)])
    uniform = Ground(layers=[Layer(thickness=40, E0=2800)])
    beta = road.loading_width(replace(short, ground=bare), CODE).beta
    assert beta.value == pytest.approx(road.loading_width(replace(pile, ground=uniform), CODE).beta.value)
    assert "passes the tip" in beta.formula


def test_loading_width_refuses_ground_without_stiffness(pile, with_layer):
    with pytest.raises(InputError, match="E0 is zero"):
        road.loading_width(replace(pile, ground=Ground(layers=[Layer(thickness=40, N=0)])), CODE)
    with pytest.raises(InputError, match=r"ground.layers\[2\].E0: missing"):
        road.loading_width(with_layer(2, E0=None, N=None), CODE)


def test_subgrade_reaction_of_the_report(pile):
    width = road.loading_width(pile, CODE).BH.value
    found = [
        road.subgrade_reaction(pile.ground, layer, width, CODE, condition="level2", liquefied=True).value
        for layer in range(1, 8)
    ]
    assert found == pytest.approx([5286.9, 47582.0, 9252.0, 27756.1, 55512.3, 47582.0, 198258.2], rel=5e-5)


def test_subgrade_reaction_by_condition_spacing_and_override(pile):
    def kh(condition, code=CODE, **options):
        return road.subgrade_reaction(pile.ground, 1, 0.3, code, condition=condition, **options).value * 0.3 / 11200

    assert [kh("normal"), kh("level1"), kh("level2")] == pytest.approx([1, 2, 2])
    assert [kh("normal", spacing_ratio=2), kh("level2", spacing_ratio=2)] == pytest.approx([0.9, 1.8])
    assert kh("normal", spacing_ratio=2.5) == pytest.approx(1)
    no_group = road.coefficients({"kh_eta_k": 1})
    assert [kh("level1", no_group), kh("level2", no_group)] == pytest.approx([2, 3])
    with pytest.raises(ValueError, match="condition"):
        kh("storm")


@pytest.mark.parametrize(("phi", "printed"), [(0, 1), (25, 2.767), (30, 3.505), (40, 5.996), (42, 6.769)])
def test_passive_coefficient(phi, printed):
    assert road.passive_coefficient(phi, -phi / 6) == pytest.approx(printed, abs=5e-4)


def limits(ground, *interval, **options):
    return [end.value for end in road.pressure_limit(ground, *interval, CODE, **options)]


@pytest.mark.parametrize(
    ("interval", "liquefied", "leading", "printed"),
    [
        ((1, 2.4, 5.4), False, True, (298.83, 485.60)),
        ((1, 2.4, 5.4), True, True, (99.61, 161.87)),
        ((1, 2.4, 5.4), True, False, (49.81, 80.93)),
        ((2, 5.4, 8.4), True, False, (215.45, 298.31)),
        ((5, 11.2, 18.2), True, False, (348.60, 443.10)),
        ((7, 28.2, 29.4), True, True, (4660.51, 4863.58)),
    ],
)
def test_pressure_limit_of_the_report(pile, interval, liquefied, leading, printed):
    # To one unit of the last printed digit.
    assert limits(pile.ground, *interval, liquefied=liquefied, leading=leading, spacing_ratio=2.5) == pytest.approx(
        printed, abs=0.01
    )


def test_lone_pile_in_gravel_takes_the_full_factor(with_layer):
    assert limits(with_layer(1, soil="gravel").ground, 1, 2.4, 5.4) == pytest.approx([3 * 119.53, 3 * 194.24], rel=5e-5)


def test_soft_clay_takes_no_increase(with_layer):
    assert limits(with_layer(5, N=2).ground, 5, 11.2, 18.2) == pytest.approx([232.4, 295.4])


@pytest.mark.parametrize(("water", "overburden"), [({}, 170), ({"water_depth": 4}, 116), ({"water_depth": -3}, 80)])
def test_overburden_follows_the_water_table(water, overburden):
    clay = Layer(thickness=10, soil="clay", N=1, c=0, unit_weight=17, submerged_unit_weight=8)
    assert limits(Ground(layers=[clay], **water), 0, 0, 10) == pytest.approx([0, overburden])


@pytest.mark.parametrize(
    ("missing", "key", "layer"),
    [(3, "phi", 3), (3, "soil", 3), (5, "c", 5), (5, "N", 5), (0, "unit_weight", 3), (2, "submerged_unit_weight", 3)],
)
def test_pressure_limit_names_what_is_missing(with_layer, missing, key, layer):
    with pytest.raises(InputError, match=re.escape(f"ground.layers[{missing}].{key}: missing")):
        limits(with_layer(missing, **{key: None}).ground, layer, *{3: (8.4, 9.4), 5: (11.2, 18.2)}[layer])


def test_a_friction_angle_without_a_passive_limit_is_refused(with_layer):
    with pytest.raises(InputError, match=r"layers\[1\].phi"):
        limits(with_layer(1, phi=80).ground, 1, 2.4, 5.4)
