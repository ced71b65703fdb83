"""Every railway and port coefficient that a case overrides changes something in a job where it applies."""

import pytest

from pilefem.standards import port
from pilefem.standards import railway as rules
from pilefem.standards.coefficients import Coefficients
from tests.builders import run, solve
from tests.three_standards.jobs import MOTION, PHC, STEEL, railway, wharf, with_section

FIBRE_PIPE = STEEL | {"fibres": True}
BARS = [{"count": 30, "size": "D32", "grade": "SD345", "cover": 0.15}]
FIBRE_CONCRETE = {"shape": "rc-circle", "diameter": 1.3, "E": 2.5e7, "fck": 24e3, "bars": BARS, "fibres": True}


def column(standard, section, in_pier, coefficients):
    """A pier on a fixed footing or a pile with a free head, pushed to about its yield."""
    elastic = {"shape": "elastic", "diameter": 1.2, "E": 2.5e7, "A": 1.1, "I": 0.1}
    data = {
        "standard": standard,
        "coefficients": coefficients,
        "ground": {"layers": [{"thickness": 10, "lateral": {"model": "linear", "kh": 2e5}}]},
        "pile_types": {"P": {"length": 8, "section": elastic if in_pier else section}},
        "piles": [{"type": "P", "x": [-3, 3] if in_pier else 0, "y": 0}],
        "loads": {"push": {"H": 100, "inertia": 0.1}},
        "analyses": {"a": {"type": "pushover", "push": "push", "condition": "level1", "target": 0.04}},
    }
    data["pile_types"]["P"]["axial"] = {"model": "head-spring", "Kv": 3e5}
    data["analyses"]["a"] |= {"control": "top_sway" if in_pier else "sway", "element_length": 1.0}
    if in_pier:
        data["pier"] = {"height": 8, "section": section}
        data["loads"]["push"]["at"] = "pier-top"
    return data


@pytest.mark.parametrize("in_pier", [False, True])
@pytest.mark.parametrize(
    ("name", "value", "section"),
    [
        ("port_steel_yield_skk400", 150e3, FIBRE_PIPE),
        ("railway_steel_yield_skk400", 150e3, FIBRE_PIPE),
        ("railway_bar_modulus", 1e8, FIBRE_CONCRETE),
        ("railway_concrete_unit_weight", 50, FIBRE_CONCRETE),
        ("railway_concrete_tension_factor", 1.0, FIBRE_CONCRETE),
        ("railway_concrete_peak_strain", 0.003, FIBRE_CONCRETE),
    ],
)
def test_materials_reach_fibres_mass_and_the_pier(name, value, section, in_pier):
    standard = name.partition("_")[0] + "-1999"
    usual, overridden = (solve(column(standard, section, in_pier, given)) for given in ({}, {name: value}))
    assert overridden["factor"] != pytest.approx(usual["factor"], rel=1e-4)


def test_a_pier_yields_in_proportion_to_the_overridden_stress():
    def yields_at(coefficients):
        data = column("railway-1999", FIBRE_PIPE, True, coefficients)
        data["analyses"]["a"]["target"] = 0.2
        events = solve(data)["events"]
        return next(event["factor"] for event in events if event["kind"] == "pier-yield")

    assert yields_at({"railway_steel_yield_skk400": 150e3}) / yields_at({}) == pytest.approx(150 / 235, rel=1e-3)


def test_an_override_that_fibres_do_not_read_is_warned_of():
    found = solve(column("railway-1999", FIBRE_CONCRETE, True, {"railway_concrete_strength_factor": 0.7}))
    assert any("does not act on fibres" in warning for warning in found["warnings"])


def changed(data, analysis=None, layers=(), **pile):
    """With keys of the analysis, of the first layers and of the pile type changed; None removes one."""
    tables = [data["analyses"]["a"], data["pile_types"]["P"], *data["ground"]["layers"]]
    for table, keys in zip(tables, [analysis or {}, pile, *layers], strict=False):
        table |= keys
        for key in [key for key, value in keys.items() if value is None]:
            del table[key]
    return data


def unsolved(data, **analysis):
    """Only the springs are of interest."""
    return data | {"analyses": {"a": {"type": "static", "load": "dead", "condition": "level2"} | analysis}}


def railway_jobs():
    fault = {"distance": "15 km", "least_distance": "12 km"}
    site = {"site": "sloping", "PL": 3, "surface": 0.01}
    fine = [{"FC": 50, "Pc": 10}]
    yield changed(railway(True, ground_displacement="spectrum-II", attenuation=fault, spreading=site), layers=fine)
    yield railway(performance="I", ground_displacement="level1", zone=0.2)
    yield railway(performance="III", ground_displacement="spectrum-I", zone=0.2)
    yield railway(spectrum=None, motion=MOTION)
    elastic = railway(spectrum=None, motion=MOTION)
    del elastic["pier"]["hinge"]
    yield elastic
    slow = railway(surface_displacement=0.01, zone=0.2)
    slow["pier"]["section"]["I"] = 1.0
    yield slow
    yield changed(with_section(PHC), layers=[{}, {}, {}, {}, {"soil": "clay", "c": 200}])
    yield with_section(PHC, filled_hinges=True)
    rock = {"soil": "rock", "f": 100, "lateral": {"model": "linear", "kh": 1e5}}
    for grade, c in (("SKK400", 45), ("SKK490", None)):
        clay = {"f": None, "c": c} | ({} if c else {"lateral": rock["lateral"]})
        yield unsolved(changed(with_section(STEEL | {"grade": grade}), layers=[{}, {"f": None}, clay, rock]))
    in_sand = [{}, {}, {"c": None, "lateral": rock["lateral"]}, rock, {"soil": "sand"}]
    yield unsolved(changed(railway(), layers=in_sand), condition="normal")
    for grade in ("SD295", "SD390", "SD490"):
        data = unsolved(railway())
        data["pile_types"]["P"]["section"]["hoops"]["grade"] = grade
        data["piles"][0]["x"] = [-2, 2]
        yield data


def port_jobs():
    classes = zip("ABCDE", ["special", "A", "B", "C", "C"], [3, 20, 30, 30, 30], strict=True)
    for region, importance, thickness in classes:
        yield wharf(region=region, level1_class=importance, quaternary={"soil": "ordinary", "thickness": thickness})
    shafts = changed(wharf(), layers=[{"soil": "clay", "c": 50}])
    shafts["wharf"]["axial_springs"] = "tip-and-shaft"
    yield shafts
    for model in ("phri-c", "phri-s", "fixed-point"):
        data = unsolved(wharf(), condition="level1", soil_model=model)
        data["wharf"] |= {"N_per_metre": 2} if model == "phri-s" else {}
        data["piles"] += [pile | {"y": 5} for pile in data["piles"]]
        yield data
        yield changed(data, layers=[{"soil": "clay", "c": 50}])
    motion = MOTION | {"fault": {"magnitude": 7, "distance": "9 km"}}
    yield {"standard": "port-1999", "analyses": {"a": {"type": "spectrum", "motion": motion, "periods": 0.5}}}


def known_values(table):
    """Every coefficient as an override, with a plausible value for each that has none."""
    guesses = {
        "curvature_m": 8,
        "curvature_n": 12,
        "friction_max": 100,
        "friction_per": 2,
        "kw0": 1,
        "max_damping": 0.2,
    }
    return {
        name: next((value for part, value in guesses.items() if part in name), 0.1) if one.value is None else one.value
        for name, one in table.items()
    }


@pytest.mark.parametrize(("table", "jobs"), [(rules.COEFFICIENTS, railway_jobs), (port.COEFFICIENTS, port_jobs)])
def test_every_override_is_read_by_some_job_and_no_default_in_its_place(table, jobs, monkeypatch):
    overrides = known_values(table)
    read = {True: set(), False: set()}
    look_up = Coefficients.__getitem__

    def noted(self, name):
        if name in table:
            read[name in self.overrides].add(name)
        return look_up(self, name)

    monkeypatch.setattr(Coefficients, "__getitem__", noted)
    monkeypatch.setattr("pilefem.standards.railway.table._RISING", ())  # the guard on their order reads them too
    for data in jobs():
        run(data | {"coefficients": overrides})
    assert not read[False]
    assert sorted(table.keys() - read[True]) == []


def test_an_override_that_no_rule_reads_is_warned_of():
    for data, idle, active in (
        (railway(), "railway_kv_driven", "railway_period_factor"),
        (unsolved(railway()), "railway_ductility_limit_2", "railway_kh"),
        (wharf(), "port_ductility_a", "port_ductility_max"),
    ):
        warnings = solve(data | {"coefficients": {idle: 2.2, active: 2.2}})["warnings"]
        assert [one.partition(":")[0] for one in warnings if "no effect" in one and "coeff" in one] == [
            f"coefficients.{idle}"
        ]


def soft_site(**check):
    """Loose gravel and very soft clay beside the piles' heads, which end in sand."""
    clay = {"soil": "clay", "c": 8, "N": 1, "phi": None}
    gravel = {"soil": "gravel", "DE": None, "D50": "8 mm", "D10": "0.8 mm"}
    return changed(railway(**check), layers=[clay, gravel, {}, {}, {"soil": "sand"}])


def weak_foundation(damping=0.01):
    """It yields before the pier, under a record."""
    data = railway(spectrum=None, motion=MOTION, zone=1.5)
    del data["pier"]["hinge"]
    data["loads"]["deck"]["H"] *= 3
    values = {"hardening": 0.1, "unloading": 0.1, "damping": damping, "min_damping": 0.1, "max_damping": 0.2}
    return data | {"coefficients": {f"railway_oscillator_{name}_foundation": one for name, one in values.items()}}


def stiff_pier():
    return railway(spectrum=None, motion=MOTION) | {"coefficients": {"railway_oscillator_damping_structure": 0.5}}


def moving():
    data = unsolved(railway())
    data["loads"]["dead"]["ground_displacement"] = {"depth": [0, 30], "value": [0.01, 0]}
    return data


def close_rows(soil):
    data = changed(wharf(), layers=[{"soil": soil, "c": 50}])
    data["piles"] += [pile | {"y": 5} for pile in data["piles"]]
    return data


@pytest.mark.parametrize(
    ("job", "values"),
    [
        (railway, {"damage_pier_ii": 2, "damage_pile_ii": 1, "ductility_limit_2": 4}),
        (lambda: railway(performance="I"), {"damage_pier_i": 2, "damage_pile_i": 2}),
        (lambda: railway(performance="III"), {"damage_pier_iii": 2, "damage_pile_iii": 2}),
        (lambda: with_section(PHC, filled_hinges=True), {"damage_pile_ii_filled_phc": 2}),
        (
            lambda: unsolved(soft_site()),
            {"soft_clay_depth": 2.7, "soft_clay_max_qu": 10, "qd_max_cast_in_place_sand": 900},
        ),
        (lambda: unsolved(soft_site()), {"liquefiable_d10": 5e-4, "liquefiable_d50": 5e-3}),
        (moving, {f"eta_m_{row}_moving": 0.1 for row in ("leading", "middle", "trailing")}),
        (lambda: railway(ground_displacement="spectrum-II", zone=0.8), {"ag_zone_exponent_spectrum_ii": 2}),
        (lambda: changed(railway(), layers=[{}, {}, {}, {"Vs": 450}, {"Vs": 500}]), {"base_vs": 480}),
        (
            lambda: unsolved(
                changed(railway(), layers=[{}, {}, {"c": None, "lateral": {"model": "linear", "kh": 1e4}}])
            ),
            {"friction_per_n_cast_in_place_clay": 2},
        ),
        (weak_foundation, {"oscillator_hardening_foundation": 0.5, "oscillator_unloading_foundation": 0.5}),
        (weak_foundation, {"oscillator_min_damping_foundation": 0.2}),
        (lambda: weak_foundation(0.5), {"oscillator_max_damping_foundation": 0.1}),
        (stiff_pier, {"oscillator_max_damping_structure": 0.1}),
        (lambda: close_rows("sand"), {"spacing_across_sand": 9}),
        (lambda: close_rows("clay"), {"spacing_across_clay": 9}),
    ],
)
def test_a_bound_or_a_level_acts_in_a_job_that_reaches_it(job, values):
    def outcome(data):
        found = solve(data)
        return {key: found.get(key) for key in ("checks", "not_checked", "piles", "footing", "railway")}

    data = job()
    usual = outcome(data)
    prefix = data["standard"].partition("-")[0]
    overrides = [data.get("coefficients", {}) | {f"{prefix}_{name}": value} for name, value in values.items()]
    assert not [one for one in overrides if outcome(data | {"coefficients": one}) == usual]
