"""A case has one verdict, and it never reads as more than it is."""

import pytest

import pilefem
from tests.builders import ROOT, bilinear, data, reference, run


def test_nothing_checked_is_not_ok():
    found = run(data()).summary()["verdict"]
    assert (found["ok"], found["utilisation"], found["analysis"], found["check"]) == (None,) * 4


def test_an_unsolved_analysis_fails_the_case():
    with pytest.raises(pilefem.NoEquilibrium) as stopped:
        run(data(layers=[bilinear(60, 1e4, 1.0)], load={"H": 1e4}))
    found = stopped.value.results.summary()["verdict"]
    assert (found["ok"], found["analysis"], found["unsolved"]) == (False, "a", ["a"])


def test_the_verdict_is_the_worst_check_of_any_analysis():
    summary = run(reference("road-abutment")).summary()
    shares = {
        (name, kind): check["demand"] / check["limit"]
        for name, analysis in summary["analyses"].items()
        for kind, check in analysis["checks"].items()
    }
    found = summary["verdict"]
    assert found["utilisation"] == pytest.approx(max(shares.values()))
    assert shares[found["analysis"], found["check"]] == pytest.approx(found["utilisation"])
    assert found["ok"] is (found["utilisation"] <= 1)


@pytest.mark.parametrize("name", ["jra-2017", "jra-2025", "JRA-H29"])
def test_a_later_road_code_is_not_taken_for_a_slip(name):
    with pytest.raises(pilefem.InputError, match="not built") as refused:
        pilefem.Case.from_dict(data() | {"standard": name})
    assert "did you mean" not in str(refused.value)


def test_a_file_of_the_first_release_has_a_verdict():
    assert "ok" in pilefem.read_results(ROOT / "tests/stored/format-1/case.h5").summary()["verdict"]
