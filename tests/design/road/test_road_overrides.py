"""Every coefficient of the road code is read by some job that a user can write."""

from pilefem.standards import road
from tests.design.road.jobs import STEEL, job, planned

OWN = {name: one.value for name, one in road.COEFFICIENTS.items() if one.value is not None}
OWN |= {"displacement_limit": 0.4, "shear_tau_c_below_21": 300, "shear_cpt_below_0_1": 0.6, "allowable_bar_sd295": 18e4}
BENDING = {"curvature": [0.001, 0.02], "moment": [600, 900]}
PHC = {"shape": "phc", "diameter": 0.8, "E": 4e7, "bending": BENDING}


def base(**design):
    data = job("one-thick-layer", coefficients=OWN)
    data["design"] = {"situations": ["normal", "level1", "type2"], "directions": "+x", "buoyancy": False} | design
    data["ground"]["layers"][1]["D50"] = "0.5 mm"
    return data


def of_each_method():
    driven = [("driven", STEEL), ("driven", PHC | {"pile_class": "A"}), ("vibro-driven", STEEL | {"grade": "SKK400"})]
    bored = [("inner-excavation", STEEL), ("inner-excavation", PHC | {"pile_class": "B"})]
    piles = [{"construction": name, "section": section} for name, section in driven + bored]
    piles.append({"construction": "pre-bored", "section": PHC | {"pile_class": "C"}, "support": "friction"})
    piles.append({"construction": "soil-cement", "section": STEEL, "soil_cement": {"diameter": 1, "E": 5e5}})
    piles += [{"construction": "rotary", "section": STEEL, "wing_diameter": wing} for wing in (1.2, 1.6)]
    for pile in [*piles, base()["pile_types"]["P"]]:
        for tip in ("sand", "gravel"):
            data = base(liquefied=False)
            clay = {"soil": "clay", "thickness": 1, "N": 6, "unit_weight": 17, "submerged_unit_weight": 8}
            data["ground"]["layers"][1:1] = [clay | {"c": 40, "N": 2}, clay | {"c": 0}]
            data["ground"]["layers"][-1] |= {"soil": tip, "N": 50}
            data["pile_types"]["P"] = {"length": 18} | pile
            yield data


def of_each_site():
    for zone, ground_class in zip(("A1", "A2", "B1", "B2", "C"), ("I", "II", "III", "I", "II"), strict=True):
        data = base(situations=["level1", "type1", "type2"])
        yield data | {"seismic": {"zone": zone, "ground_class": ground_class, "period": 2.5}}
    for formula in ("2012", "2017"):
        data = base(situations=["level1", "type1"], spreading={"distance": 70}, spreading_direction="+x")
        sand, firm = data["ground"]["layers"]
        soils = [{"soil": "clay", "N": 0, "c": 8, "FC": None}, {"N": 1, "FC": 70, "Ip": 5}, {"N": 2}, {"N": 11}]
        soils += [{"soil": "gravel", "D50": "3 mm", "D10": "0.5 mm"}, {"N": 2}, {"N": 9}, {"N": 14}]
        data["ground"]["layers"] = [sand | soil | {"thickness": 2} for soil in soils] + [firm | {"Vs": 400}]
        data["footing"]["front_resistance"] = True
        yield data | {"seismic": {"zone": "A1", "liquefaction_formula": formula}}


def of_each_section():
    for diameter, fck, count, grade in [
        (1, 18, 20, "SD345"),
        (1, 22, 3, "SD295"),
        (1, 35, 8, "SD390"),
        (2, 28, 12, "SD490"),
        (8, 24, 150, "SD345"),
        (5, 24, 3, "SD345"),
    ]:
        data = base(situations="type2" if fck < 21 else ["level1", "type2"], liquefied=False)
        bars = [{"count": count, "size": "D25", "grade": grade, "cover": 0.15}]
        data["pile_types"]["P"]["section"] |= {"diameter": diameter, "fck": 1e3 * fck, "bars": bars, "bending": BENDING}
        data["pile_types"]["P"]["length"] = 60
        data["ground"]["layers"][1] |= {"thickness": 60, "soil": "clay", "c": 300}
        data["piles"] = [{"type": "P", "x": 0, "y": 0, "batter": 5}]
        yield data


def of_abutments():
    data = job("weak-backfill", coefficients=OWN, design={})
    yield data
    data["piles"][0]["batter"] = 5
    data["pile_types"]["P"]["sections"][0]["bars"][0]["grade"] = "SD390"
    data["loads"] = {"wind": {"V": 1}}
    check = {"structure": "abutment", "storm": True}
    yield data | {"analyses": {"storm": {"type": "static", "load": "wind", "condition": "normal", "check": check}}}


def jobs():
    for kind in (of_each_method, of_each_site, of_each_section, of_abutments):
        yield from kind()


def test_every_coefficient_is_read_by_some_job():
    unread = set(road.COEFFICIENTS)
    for data in jobs():
        unread -= next(iter(planned(data).values())).loading.standard.coefficients.used
    assert not unread
