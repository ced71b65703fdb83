import pytest

from pilefem.standards import road

CODE = road.coefficients()


def test_response_of_the_report():
    khy, sway, ductility = road.energy_response(0.56, 0.4359, 0.0031, 0.0344, khy_decimals=2)
    assert khy.value == 0.44
    assert (sway.inputs["mu'"], sway.value) == pytest.approx((1.3099, 0.0441), abs=5e-5)
    # The printed sways have two and three digits, which leaves the ductility uncertain by 5e-4.
    assert ductility.value == pytest.approx(1.2823, abs=5e-4)
    assert road.energy_response(0.56, 0.4359, 0.0031, 0.0344).top_sway.inputs["mu'"] == pytest.approx(1.325, abs=5e-4)


def test_rounding_goes_half_up_and_never_to_zero():
    assert road.energy_response(0.56, 0.425, 0, 0.03, 2).khy.value == 0.43
    assert road.energy_response(0.56, 0.004, 0, 0.03, 2).khy.value == 0.004


def test_rounding_above_kh_leaves_the_response_at_yield():
    response = road.energy_response(0.56, 0.555, 0.003, 0.03, 1)
    assert (response.top_sway.value, response.ductility.value) == (0.03, 1)


@pytest.mark.parametrize("arguments", [(0.0, 0.01, 0.01), (0.4, 0.02, 0.01), (0.4, -0.02, -0.01)])
def test_curves_without_a_response(arguments):
    with pytest.raises(road.NoResponse):
        road.energy_response(0.56, *arguments)


def test_limits(case, section, edit):
    def limit(*piles, code=CODE):
        found = road.ductility_limit("abutment", [*case.placed, *piles], code)
        return found.value, bool(found.unconfirmed)

    first = case.placed[0]
    battered = first._replace(entry=edit(first.entry, batter=-10))
    bars = [edit(section.bars[0], grade="SD390")]
    strong = first._replace(type_name="Q", type=edit(first.type, section=edit(section, bars=bars)))
    assert [limit(), limit(battered), limit(battered, strong)] == [(3, False), (2, True), (1, True)]
    assert limit(battered, code=road.coefficients({"ductility_limit_abutment_battered": 2.5})) == (2.5, False)
    assert limit(battered, code=road.coefficients({"ductility_limit_abutment_battered": 4})) == (4, False)
    assert road.rotation_limit(CODE).value == 0.02
