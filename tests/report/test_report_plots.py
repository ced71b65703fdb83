"""Each plot draws the summary's numbers on the axes that it is given."""

import io
import warnings

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import pilefem
from pilefem import report
from pilefem.verify import Expected, Tolerance, compare


def lines(ax):
    return {line.get_label(): line.get_xydata() for line in ax.get_lines()}


def test_the_curve_marks_events_yield_and_response(abutment):
    analysis, ax = abutment.summary()["analyses"]["converged"], Figure().add_subplot()
    assert report.plot_curve(abutment, ax=ax) is ax
    drawn, point, response = lines(ax), analysis["yield"], analysis["response"]
    assert ax.get_lines()[0].get_xydata()[-1] == pytest.approx([1e3 * analysis["curve"]["top_sway"][-1], 0.56])
    assert drawn[f"Foundation yields ({point['kh']:.4f})"][0] == pytest.approx(
        [1e3 * point["top_sway"], point["kh"]], 1e-3
    )
    assert drawn[f"Response (μ = {response['ductility']:.3f})"][0, 0] == pytest.approx(1e3 * response["top_sway"], 1e-3)
    assert drawn["Pile yields"][:, 1].max() == pytest.approx(point["kh"])
    # On the right: the held 1832 kN and the pushed 13747 kN at kh = 0.56.
    ax.set_ylim(0, 0.56)
    ax.figure.draw_without_rendering()
    assert ax.child_axes[0].get_ylim() == pytest.approx((1832.32, 1832.32 + 13747.428))


def test_profiles_are_those_of_the_response_with_the_limit(abutment):
    profile = abutment.summary()["analyses"]["converged"]["response"]["piles"][9]["profile"]
    ax = report.plot_profile(abutment, quantity="reaction", piles=9)
    assert lines(ax)["P10"] == pytest.approx(np.array([profile["reaction"], profile["distance"]]).T)
    assert any(np.array_equal(line.get_xdata(), profile["reaction_limit"]) for line in ax.get_lines())
    assert ax.yaxis_inverted()
    assert {"P1–P8", "P9–P12"} <= lines(report.plot_profile(abutment)).keys()


def test_sections_plan_and_log(abutment, building):
    bending = abutment.summary()["analyses"]["converged"]["piles"][8]["bending"]
    assert lines(report.plot_bending(abutment))["P9–P12"][1:, 1].tolist() == bending["moment"]
    piles = building.summary()["analyses"]["y"]["piles"]
    failing = {round(pile["head"]["axial"]) for pile in piles if not pile["checks"]["pile_bending"]["ok"]}
    assert set(lines(report.plot_interaction(building))["Outside the curve"][:, 0].round()) == failing
    assert report.plot_plan(abutment).collections[0].get_offsets().tolist() == [
        [p.x, p.y] for p in abutment.case.placed
    ]
    (log,) = report.plot_section(abutment).child_axes
    assert log.get_lines()[0].get_xdata()[::2].tolist() == [4, 4, 18, 7, 7, 14, 12, 50]


def test_histories_and_the_ground_mode(later):
    sway = later.summary()["analyses"]["shaken"]["history"]["sway"]
    assert report.plot_history(later).get_lines()[1].get_ydata() == pytest.approx([1e3 * max(sway, key=abs)])
    assert report.plot_mode(later).get_lines()[0].get_xydata().tolist() == [[1, 0], [0.7, 10], [0, 20]]


def test_the_overlay_tells_agreement_from_difference(abutment):
    summary, within = abutment.summary(), Tolerance(0.01, True)
    curve = summary["analyses"]["converged"]["curve"]
    right = float(np.interp(0.5, curve["factor"], curve["sway"]))
    table = [Expected("converged.curve.sway@0.5", right, within), Expected("converged.curve.sway@1", 0.1, within)]
    drawn = lines(report.plot_overlay(abutment, compare(summary, table)))
    assert (drawn["Expected"].tolist(), drawn["Differs"].tolist()) == ([[1e3 * right, 0.5]], [[100, 1]])
    single = compare(summary, [Expected("converged.factor", 1.005, within)])
    assert report.plot_overlay(abutment, single).patches[0].get_width() == pytest.approx(0.005 / 0.01005)


def test_names_stay_text_in_japanese_and_settings_are_left_alone(overloaded, abutment):
    before = dict(matplotlib.rcParams)
    ax = report.plot_curves({"_$x_$ 橋": abutment, "b": overloaded}, lang="ja")
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # such as of a missing glyph
        ax.figure.savefig(io.BytesIO(), format="png")
    labels = [text.get_text().strip() for text in ax.get_legend().get_texts()]
    assert labels[:3] == ["_$x_$ 橋", "b: _$x_$ <u>", "b: =1+1"]
    assert ax.get_ylabel() == "水平力 (kN)"
    assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize(
    ("plot", "keys", "message"),
    [
        (report.plot_curve, {"analysis": "converge"}, 'use "converged"'),
        (report.plot_curve, {"quantity": "swy"}, 'did you mean "sway"'),
        (report.plot_profile, {"piles": [12]}, "from 0 to 11"),
        (report.plot_history, {}, "no analysis of these results has"),
    ],
)
def test_a_wrong_request_names_its_cure(abutment, plot, keys, message):
    with pytest.raises(pilefem.InputError, match=message):
        plot(abutment, **keys)
