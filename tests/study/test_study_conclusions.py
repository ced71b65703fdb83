"""Verdicts, formulas, the best case, and what samples say."""

import re
import shutil
from math import pi

import numpy as np
import pytest
from scipy import stats

import pilefem
from pilefem import InputError
from pilefem.study import Study, load_study, read_study, run_study
from pilefem.study.conclusions.reliability import interval
from pilefem.study.formulas import Formula
from pilefem.study.quantities import quantities_of
from tests import builders
from tests.study.test_study_results import cli

pytestmark = pytest.mark.usefixtures("in_process")

TEMPLATES = builders.ROOT / "pilefem" / "templates"
H, KH, ROWS = "loads.push.H", "ground.layers[0].lateral.kh", "piles[0].grid.rows"
UNIT = {"distribution": "uniform", "from": 0, "to": 1}


@pytest.fixture
def pile():
    """One pile in linear soil, so that its sway is proportional to H."""
    return pilefem.Case.from_dict(builders.data(load={"H": 100}, element_length=2.0))


@pytest.fixture(scope="module")
def pier():
    return pilefem.load(TEMPLATES / "pier-design.toml")


def test_the_verdict_covers_analyses_that_only_some_variants_have(pier, tmp_path):
    sand = {"thickness": 7.0, "soil": "sand", "N": 30, "FC": 10, "phi": 32, "unit_weight": 18}
    changes = {"ground.layers[1]": sand | {"submerged_unit_weight": 9}, "piles[0].y": [-1.6, 1.6]}
    case = pier.replace(changes | {"pile_types.P.section.diameter": 1.0})
    outputs = ["verdict.ok", "envelope.level2.ok", "type2+x_liquefied.checks"]
    study = Study(case, outputs=outputs, vary={"ground.layers[1].N": [5, 8, 30]})
    results = run_study(study, tmp_path / "s.h5")
    for name in ("verdict.ok", "envelope.level2.ok", "passes"):
        assert results[name].tolist() == [False, False, True]
    assert results["type2+x_liquefied.checks.rotation.ok"].mask.tolist() == [False, False, True]
    for number in (0, 2):
        alone = pilefem.run(study.case(number))["verdict"]
        for key, value in alone.items():
            stored = results[f"verdict.{key}"].tolist()[number] if value != [] else None
            assert stored == ("\n".join(value) or None if isinstance(value, list) else value), key


def test_what_is_not_checked_is_shown_beside_the_passes(study_file, tmp_path, monkeypatch):
    verdict = {"ok": True, "utilisation": 0.5, "analysis": "a", "check": "shear", "not_checked": ["The <joint>."]}
    monkeypatch.setattr(pilefem.Results, "_brief_verdict", lambda results: verdict)
    printed = cli(study_file(), "--out", tmp_path, "--report", "--csv").stdout
    assert "- The <joint>." in printed
    assert printed.endswith("2 of 2 cases pass, 0 fail. Not checked: 1 thing.\n")
    assert "The &lt;joint&gt;." in (tmp_path / "s.html").read_text(encoding="utf-8")
    assert "The &lt;joint&gt;." in read_study(tmp_path / "s.h5")._repr_html_()
    assert "The <joint>." in (tmp_path / "s.csv").read_text()


def test_one_command_finds_the_cheapest_pier_and_samples_it(tmp_path):
    shutil.copy(TEMPLATES / "pier-design.toml", tmp_path)
    text = (TEMPLATES / "study-cheapest.toml").read_text(encoding="utf-8").replace("count = 256", "count = 8")
    for old, new in (("[2, 3, 4]", "[2]"), ("[0.9, 1.0, 1.1, 1.2, 1.5]", "[1.5, 0.8, 1.3]"), ("[16, 24]", "[24]")):
        text = text.replace(old, new)
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    printed = cli(tmp_path / "s.toml", "--out", tmp_path / "out", "--report").stdout
    study = load_study(tmp_path / "s.toml")
    costs = {}
    for number in range(6):
        case = study.case(number)
        assert case.ground == study.base.ground
        diameter, count = case.pile_types["P"].section.diameter, len(case.placed)
        assert case.footing.size == pytest.approx((diameter * (2.5 * count / 2 - 0.5), diameter * 4.5))
        steel = 24 * 794.2e-6 + 286.5e-6 * pi * (diameter - 0.32) / 0.15
        piles = count * 20 * (25 + 30 * pi * diameter**2 / 4 + 1200 * steel)
        costs[number] = piles + 55 * np.prod(case.footing.size) * 2.2
    results = read_study(tmp_path / "out" / "s.h5")
    assert results["cost"][:6].tolist() == pytest.approx(list(costs.values()))
    passing = sorted((number for number in costs if results["verdict.ok"][number]), key=costs.get)
    assert results.ranking() == passing
    assert min(costs, key=costs.get) not in passing
    best = pilefem.load(tmp_path / "out" / "s-best.toml")
    assert best == study.case(passing[0])
    assert pilefem.run(best)["verdict.ok"]
    assert all(results.case(6 + sample).piles == best.piles != () for sample in range(8))
    assert len({results.case(6 + sample).ground for sample in range(8)}) == 8
    assert f"Case {passing[0]} has the least cost" in printed
    assert re.match(rf"{len(passing)} of 6 designs pass, .* of 8 samples of the best pass", printed.splitlines()[-1])
    assert (tmp_path / "out" / "s.html").read_text(encoding="utf-8").count("<img") >= 2
    assert (len(study), len(results)) == (6, 14)


def test_with_no_design_that_passes_nothing_is_sampled_or_written(study_file, tmp_path):
    keys = {"minimise": "quantities.pile_count", "require": ["a.footing.sway < 0"]}
    path = study_file(vary={ROWS: [2, 3], H: UNIT}, sampling={"count": 5, "seed": 1, "on": "best"}, **keys)
    printed = cli(path, "--out", tmp_path, "--report").stdout
    assert "No case passes" in printed
    assert printed.endswith("0 of 2 designs pass, 2 fail.\n")
    assert (len(read_study(tmp_path / "s.h5")), (tmp_path / "s-best.toml").exists()) == (2, False)


def test_the_probability_of_a_linear_pile_is_that_of_its_load(pile, tmp_path):
    sway = pilefem.run(pile)["a.footing.sway"]
    vary = {"loads.push.M": [0], "limit": [120, 1000], H: {"distribution": "normal", "mean": 100, "sd": 20}}
    study = Study(
        pile, vary=vary, sampling={"count": 100, "seed": 2}, require=f"a.footing.sway <= limit * {sway / 100}"
    )
    tight, loose = run_study(study, tmp_path / "s.h5").failure_probabilities()
    assert tight.design == {"loads.push.M": 0, "limit": 120}
    assert tight.probability == pytest.approx(stats.norm.sf(1), abs=0.01)
    assert tight.low < stats.norm.sf(1) < tight.high
    assert (loose.failed, loose.low, loose.high) == (0, 0, pytest.approx(1 - 0.025 ** (1 / 100)))


@pytest.mark.parametrize(("failed", "count"), [(0, 10), (3, 50), (7, 7)])
def test_the_interval_is_the_exact_binomial_one(failed, count):
    assert interval(failed, count) == pytest.approx(tuple(stats.binomtest(failed, count).proportion_ci()))


def test_no_equilibrium_fails_and_invalid_samples_are_stated(study_file, tmp_path):
    loads = {"distribution": "choice", "values": [0, 100, 1e6], "weights": [2, 5, 3]}
    printed = cli(study_file(vary={H: loads}, sampling={"count": 10, "seed": 1}), "--out", tmp_path).stdout
    (found,) = read_study(tmp_path / "s.h5").failure_probabilities()
    assert (found.failed, found.counted, found.no_equilibrium, found.left_out) == (3, 8, 3, 2)
    assert all(words in printed for words in ("37.5 %", "2 more are left out", "it is 50 %", "Nothing is checked"))


def test_influence_finds_what_matters_and_is_not_misled_by_correlation(pile, tmp_path):
    vary = {H: {"distribution": "uniform", "from": 50, "to": 150}, "twin": UNIT, "bowl": UNIT, "small": UNIT}
    sampling = {"count": 100, "seed": 1, "correlations": [{"between": [H, "twin"], "coefficient": 0.8}]}
    derive = {"y": f"{H} / 100 - 0.4 * small + 0 * twin", "z": "(bowl - 0.5)^2"}
    results = run_study(Study(pile, vary=vary, sampling=sampling, derive=derive), tmp_path / "s.h5")
    found = results.influence("y")
    assert list(found)[:2] == [H, "small"]
    exact = {H: 1 / 1.16**0.5, "small": -0.4 / 1.16**0.5, "twin": 0, "bowl": 0}
    assert found == pytest.approx(exact, abs=0.08)
    assert next(iter(results.influence("z").items())) == ("bowl", pytest.approx(1, abs=0.08))


@pytest.mark.parametrize("method", ["sobol", "latin-hypercube"])
@pytest.mark.parametrize("coefficient", [-0.6, 1])
def test_correlated_inputs_keep_their_own_distributions(case, method, coefficient):
    vary = {H: UNIT, "loads.push.M": UNIT, KH: {"distribution": "lognormal", "mean": 10, "sd": 10}}
    correlations = [{"between": [KH, H], "coefficient": coefficient}]
    sampling = {"method": method, "count": 4096, "seed": 1, "correlations": correlations}
    first, other, second = (
        Study(case, outputs="a.factor", vary=vary, sampling=sampling)._cases.columns(0, 4096).values()
    )
    assert stats.spearmanr(first, second).statistic == pytest.approx(coefficient, abs=0.025)
    assert stats.spearmanr(other, second).statistic == pytest.approx(0, abs=0.05)
    assert stats.kstest(second, stats.lognorm(np.log(2) ** 0.5, scale=10 / 2**0.5).cdf).pvalue > 0.05


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2 + 2 ** 3 * (1 - .5e1)", [-36, -36]),
        ("ceil(0.1 * 3 * 10) + floor(a.b[0]) + round(2.5)", [7, 9]),
        ("max(abs(s[*].x)) + sum(s[*].x) + mean(s[*].x)", [2, 10 + 0.5 * 4]),
        ("min(a.b[0], 2, {type2+x.yield.kh})", [1, np.nan]),
        ("1 < a.b[0] <= 3", [0, 1]),
        ("{type2+x.yield.kh} < 9", [1, np.nan]),
        ("1 / (a.b[0] - 1) + ln(exp(1)) * sqrt(4) - log10(100) + 0 * pi", [np.nan, 0.5]),
        ("9^9^9^9", [np.nan, np.nan]),
    ],
)
def test_arithmetic(text, expected):
    values = {"a.b[0]": [[1], [3]], "s[*].x": [[2, -2], [4, np.nan]], "type2+x.yield.kh": [[5], [np.nan]]}
    found = Formula(text).evaluate(lambda name: np.array(values[name], dtype=float), 2)
    assert found.tolist() == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    "text", ["", "1 +", "2 m", "open(1)", "'a'", "1, 2", "(1)(2)", "abs(1, 2)", "max()", "a = 1", "max(*a)"]
)
def test_only_arithmetic_is_a_formula(text):
    with pytest.raises(InputError):
        Formula(text)


def test_followers_follow_in_any_order(case):
    follow = {"loads.push.M": f"2 * {H} + footing.depth", H: f"100 * {ROWS} * piles[0].grid.row_spacing"}
    variant = Study(case, outputs="a.factor", vary={ROWS: [4]}, follow=follow).case(0)
    assert (variant.loads["push"].H, variant.loads["push"].M) == (1200, 2400)


def test_the_volumes_of_a_steel_pipe_and_of_an_unknown_material(case):
    pipe = {"shape": "steel-pipe", "diameter": 0.8, "thickness": 0.012, "grade": "SKK400", "corrosion": 0.001}
    found = quantities_of(case.replace({"pile_types.P.section": pipe}))
    assert found["steel_volume"] == pytest.approx(48 * pi / 4 * (0.8**2 - 0.776**2))
    assert (found["pile_count"], found["pile_length"], found["concrete_volume"]) == (4, 48, 0)
    elastic = {"shape": "elastic", "diameter": 0.8, "E": 2e7, "A": 0.5, "I": 0.02}
    assert quantities_of(case.replace({"pile_types.P.section": elastic}))["concrete_volume"] is None


SAMPLED = {"vary": {H: UNIT, KH: UNIT, "loads.push.M": UNIT}}


def correlated(*pairs):
    correlations = [{"between": list(pair[:2]), "coefficient": pair[2]} for pair in pairs]
    return SAMPLED | {"sampling": {"count": 2, "seed": 1, "correlations": correlations}}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"derive": {"cost": "2 * quantities.pile_lenght"}}, r's.toml:\d+: derive.cost: .*did you mean "pile_length"'),
        ({"derive": {"cost": "a.footing.swya"}}, 'derive.cost: .*did you mean "sway"'),
        ({"derive": {"cost": "a.piles[*].head.axial"}}, "derive.cost: .*reduce each series"),
        ({"derive": {"cost": "a.footing"}}, "is a table"),
        ({"derive": {"cost": "a.status"}}, "is text"),
        ({"derive": {"x": "y", "y": "x"}}, "depend on itself"),
        ({"derive": {"status": "1"}}, "not free as a name"),
        ({"derive": {"cost": "1"}, "minimise": "cots"}, 'did you mean "cost"'),
        ({"minimise": "footing.depth"}, "is not varied"),
        ({"minimise": "a.curve.sway"}, "is a series"),
        ({"minimise": H, "maximise": H}, "keep one"),
        ({"require": ["a.footing.sway"]}, "compares nothing"),
        ({"outputs": ["verdict.okay"]}, 'did you mean "ok"'),
        ({"follow": {H: "1"}}, "varied twice"),
        ({"follow": {KH: "a.footing.sway"}}, "neither varied nor a key"),
        ({"follow": {KH: "footing.thickness"}}, "has no number"),
        ({"follow": {KH: "loads.push.M", "loads.push.M": KH}}, "depend on itself"),
        ({"vary": {ROWS: [2, 3]}, "follow": {H: "max(piles[0].x)"}}, "changes with"),
        ({"vary": {"pile_types.P.head": ["fixed"]}, "follow": {H: "pile_types.P.head"}}, "not numbers"),
        ({"vary": {"unused": [1]}}, "has no key"),
        (SAMPLED | {"sampling": {"count": 2, "seed": 1, "on": "best"}}, "which design is best"),
        (SAMPLED | {"sampling": {"count": 2, "seed": 1, "on": "best"}, "minimise": H}, "no designs"),
        (correlated((H, "loads.push.V", 0.5)), "has no distribution"),
        (correlated((H, KH, 0.5), (KH, H, 0.1)), "each pair once"),
        (correlated((H, KH, 0.9), (H, "loads.push.M", 0.9)), "cannot all hold"),
    ],
)
def test_slips_are_found_before_the_work_starts(study_file, tmp_path, in_process, keys, words):
    with pytest.raises(InputError, match=words):
        run_study(load_study(study_file(**keys)), tmp_path / "out" / "s.h5")
    assert not list(tmp_path.glob("out/*"))


def test_data_frames_go_in_and_come_out(case, tmp_path):
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame({f"{H} (MN)": [0.1, None, 0], ROWS: [3, 2, 2]}, index=[7, 8, 9])
    study = Study(case, outputs=["a.piles[*].head.axial", "a.status"], table=table, require=f"{H} < 200")
    assert [study.inputs(number)[H] for number in range(3)] == [100, 400, 0]
    assert f"<td>{ROWS}</td>" in study._repr_html_()
    results = run_study(study, tmp_path / "s.h5")
    frame = results.to_dataframe()
    assert frame["a.piles[5].head.axial"].notna().tolist() == [True, False, False]
    assert frame.loc[0, "a.piles[5].head.axial"] == results["a.piles[*].head.axial"][0, 5]
    assert frame["passes"].tolist() == [True, False, pandas.NA]
    assert frame[frame["passes"]].index.tolist() == [0]
