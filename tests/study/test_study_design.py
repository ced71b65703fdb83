"""Which variants a study makes."""

import itertools
import tracemalloc

import numpy as np
import openpyxl
import pytest
from scipy import stats

import pilefem
from pilefem import InputError
from pilefem.study import Study, load_study

H, KH, LENGTH = "loads.push.H", "ground.layers[0].lateral.kh", "pile_types.P.length"
UNIT = {"distribution": "uniform", "from": 0, "to": 1}


def make(case, vary=None, **keys):
    return Study(case, outputs=["a.footing.sway"], vary=vary, **keys)


def columns(study):
    return {key: np.array(values) for key, values in study._cases.columns(0, len(study)).items()}


def test_a_grid_has_its_first_key_outermost(case):
    ranged = {"from": 5286.9, "to": "15 MN/m3", "count": 7}
    study = make(
        case, {H: np.array([1, 2]), KH: ranged, "loads.push.M": {"from": 1, "to": 100, "count": 3, "scale": "log"}}
    )
    expected = itertools.product([1, 2], np.linspace(5286.9, 15000, 7), [1, 10, 100])
    assert [tuple(study.inputs(i).values()) for i in range(len(study))] == list(expected)


def test_a_variant_is_the_case_as_it_would_be_typed(case, data):
    vary = {
        "pile_types.P.section.diameter": ["900 mm"],
        "ground.layers[0].lateral.pu[1]": ["0.3 MPa"],
        "loads.push.V, loads.push.M": [50],
        "pile_types.P.head.stiffness": [7e4],
        "pile_types.P.head": [{"model": "linear", "stiffness": 1}],
        "pile_types.P.axial.pull_limit": [None],
        "analyses.a.p_delta": [True],
    }
    study = make(case, vary)
    pile = data["pile_types"]["P"]
    pile["section"] = pile["section"] | {"diameter": 0.9}
    pile["head"] = {"model": "linear", "stiffness": 7e4}
    pile["axial"] = {key: value for key, value in pile["axial"].items() if key != "pull_limit"}
    data["ground"]["layers"][0]["lateral"]["pu"] = [50, 300]
    data["loads"]["push"] |= {"V": 50, "M": 50}
    data["analyses"]["a"]["p_delta"] = True
    assert study.case(0) == pilefem.Case.from_dict(data)
    assert list(study.inputs(0).values())[:2] == [0.9, 300]
    assert [study._variation.unit(key) for key in vary] == ["m", "kPa", "kN", None, None, "kN", None]


def test_what_is_not_varied_is_not_built_again(case):
    variant = make(case, {KH: [1]})._variation.case([1])
    assert variant.ground.layers[1] is case.ground.layers[1]
    assert variant.pile_types["P"] is case.pile_types["P"]


def test_a_variant_does_not_depend_on_those_made_before_it(case):
    study = make(case, {H: [1, 2], KH: [1, 2], "piles[0].grid.rows": [1, 3], "footing.depth": [None, 1]})
    for number in np.random.default_rng(0).integers(len(study), size=40):
        assert study._variation.case(list(study.inputs(number).values())) == study.case(number)


def test_a_grid_of_piles_keeps_its_middle(case):
    study = make(case, {"piles[0].grid.rows": [1, 3], "piles[0].grid.column_spacing": ["250 cm", 0.5]})
    assert (study.case(0).piles[0].x, study.case(0).piles[0].y) == ((1.5,), (-1.25, 1.25))
    assert study.case(2).piles[0].x == (-1.5, 1.5, 4.5)
    with pytest.raises(InputError, match="overlaps"):
        study.case(1)


def test_a_grid_refuses_to_leave_the_entrys_spacing_stale(data):
    data["piles"][0]["spacing"] = 2.0
    case = pilefem.Case.from_dict(data)
    with pytest.raises(InputError, match="out of date"):
        make(case, {"piles[0].grid.spacing": [4]})
    entry = make(case, {"piles[0].grid.spacing, piles[0].spacing": [4]}).case(0).piles[0]
    assert (entry.x, entry.y, entry.spacing) == ((-0.5, 3.5), (-2, 2), 4)


@pytest.mark.parametrize("name", ["rows.csv", "rows.xlsx"])
def test_a_table_is_crossed_with_the_grid_and_a_blank_keeps_the_cases_value(study_file, tmp_path, name):
    rows = [[f"{LENGTH} (cm)", "piles[0].grid.rows", "pile_types.P.head"], [1000, 3, "pinned"], [None, None, "fixed"]]
    (tmp_path / "rows.csv").write_text("\n".join(",".join(str(cell or "") for cell in row) for row in rows))
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "rows.xlsx")
    study = load_study(study_file(table=name))
    assert [list(study.inputs(i).values()) for i in range(len(study))] == [
        [10, 3, "pinned", 100],
        [10, 3, "pinned", 200],
        [12, 2, "fixed", 100],
        [12, 2, "fixed", 200],
    ]


@pytest.mark.parametrize("count", [1, 2, 17, 5000])
def test_a_latin_hypercube_has_one_point_in_each_stratum(case, count):
    for values in columns(make(case, {H: UNIT, KH: UNIT}, sampling={"count": count, "seed": 3})).values():
        assert sorted((values * count).astype(int)) == list(range(count))


def test_a_latin_hypercubes_keys_are_as_independent_as_shuffling_makes_them(case):
    studies = [make(case, {H: UNIT, KH: UNIT}, sampling={"count": 50, "seed": seed}) for seed in range(200)]
    correlations = [stats.spearmanr(*columns(study).values()).statistic for study in studies]
    assert stats.kstest(correlations, stats.norm(0, 1 / 7).cdf).pvalue > 0.01


def test_sobol_points_are_scipys_in_whatever_order_they_are_asked_for(case):
    study = make(case, {H: UNIT, KH: UNIT}, sampling={"method": "sobol", "count": 10_000, "seed": 5})
    expected = stats.qmc.Sobol(2, seed=5).random(2**14)
    for number in (9999, 3, 5000):
        assert list(study.inputs(number).values()) == pytest.approx(expected[number], abs=1e-9)


@pytest.mark.parametrize(
    ("given", "reference"),
    [
        ({"distribution": "uniform", "from": 2, "to": "5000 N"}, stats.uniform(2, 3)),
        ({"distribution": "normal", "mean": "1 MN", "sd": 50}, stats.norm(1000, 50)),
        ({"distribution": "normal", "mean": 0, "sd": 2, "from": 1, "to": 4}, stats.truncnorm(0.5, 2, scale=2)),
        ({"distribution": "lognormal", "mean": 10, "sd": 10}, stats.lognorm(np.log(2) ** 0.5, scale=10 / 2**0.5)),
        ({"distribution": "triangular", "from": 1, "mode": 2, "to": 5}, stats.triang(0.25, 1, 4)),
    ],
)
def test_distributions(case, given, reference):
    values = columns(make(case, {H: given}, sampling={"count": 1000, "seed": 1}))[H]
    assert sorted((reference.cdf(values) * 1000).astype(int)) == list(range(1000))


def test_each_point_of_a_grid_gets_the_same_samples(case):
    choice = {"distribution": "choice", "values": ["fixed", "pinned"], "weights": [1, 3]}
    found = columns(make(case, {"pile_types.P.head": choice, H: [1, 2]}, sampling={"count": 20, "seed": 1}))
    heads = found["pile_types.P.head"].tolist()
    assert (found[H].tolist(), heads[:20], heads.count("fixed")) == ([1] * 20 + [2] * 20, heads[20:], 10)


def test_a_thousand_million_cases_take_no_room(case):
    tracemalloc.start()
    study = make(case, {H: {"from": 1, "to": 2, "count": 100}, KH: UNIT}, sampling={"count": 10**7, "seed": 0})
    assert study.inputs(10**9 - 1)[H] == 2
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"vary": {"loads.puhs.H": [1]}}, r's.toml:\d+: vary."loads.puhs.H": loads has no entry named "puhs"'),
        ({"vary": {"ground.layers[0].lateral.khh": [1]}}, 'did you mean "kh"'),
        ({"vary": {"ground.layers[2].N": [1]}}, "is a list of 2"),
        ({"vary": {"loads.push.H.x": [1]}}, "vary it as a whole"),
        ({"vary": {"loads..H": [1]}}, "is not a key"),
        ({"vary": {"loads": {"push": {"H": [1]}}}}, "goes in quotes"),
        ({"vary": {H: [1], f"{H}, {KH}": [2]}}, "varied twice"),
        ({"vary": {"piles[0].grid.row": [1]}}, 'did you mean "rows"'),
        ({"vary": {"piles[0].grid.rows": [1], "piles[0].x": [[0]]}}, "together with"),
        ({"vary": {H: []}}, "at least one value"),
        ({"vary": {H: [float("nan")]}}, "not a number"),
        ({"vary": {H: {"from": 1, "to": 2}}}, "count: missing"),
        ({"vary": {H: {"from": "1 m", "to": 2, "count": 2}}}, "from: .* unit"),
        ({"vary": {H: {"from": 0, "to": 2, "count": 2, "scale": "log"}}}, "cannot reach 0"),
        ({"vary": {H: UNIT}}, "sampling: missing"),
        ({"vary": {H: UNIT | {"sd": 1}}}, "sd: unknown key"),
        ({"vary": {H: {"distribution": "normal", "mean": 1, "sd": 0}}}, "greater than 0"),
        ({"vary": dict.fromkeys((H, KH), {"from": 1, "to": 2, "count": 10**9})}, "the limit is"),  # noqa: RUF024
        ({"vary": {}}, "vary: missing"),
        ({"sampling": {"count": 5, "seed": 1}}, "nothing to sample"),
        ({"outputs": ["b.footing.sway"]}, "no analysis"),
        ({"output": []}, 'did you mean "outputs"'),
        ({"plugins": ["mine.py"]}, "plugins: unknown key"),
        ({"case": "absent.toml"}, "absent.toml: no such file"),
        ({"table": "absent.csv"}, "absent.csv: no such file"),
        ({"format": 2}, "upgrade"),
    ],
)
def test_bad_studies_are_refused(study_file, keys, words):
    with pytest.raises(InputError, match=words):
        load_study(study_file(**keys))
