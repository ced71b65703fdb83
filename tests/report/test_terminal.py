"""What the commands print."""

from importlib.resources import files

import pytest
from typer.testing import CliRunner

from pilefem.cli import app
from pilefem.report.words import Words
from tests.report.english import english_in


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def edited(tmp_path, template, *changes):
    text = (files("pilefem.templates") / template).read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "case.toml").write_text(text, "utf-8")
    return tmp_path / "case.toml"


@pytest.mark.parametrize("name", [one.callback.__name__ for one in app.registered_commands])
def test_h_gives_help_in_which_a_flag_has_no_type(name):
    done = command(name, "-h")
    assert (done.exit_code, "--help" in done.stdout, "bool" in done.stdout.lower()) == (0, True, False)


def test_errors_come_in_the_order_of_their_lines(tmp_path):
    changes = [("title =", "titel ="), ("N = 8,", "N = -8,"), ("length = 21.0", "length = -1"), ("kh = 0.5", "kh = -1")]
    case = edited(tmp_path, "abutment.toml", *changes, ("[footing]", "[zzz]\n[footing]"))
    lines = [int(line.removeprefix(str(case)).split(":")[1]) for line in command("check", case).stderr.splitlines()]
    assert len(lines) == 5
    assert lines == sorted(lines)


def test_a_warning_that_several_analyses_draw_is_printed_once(tmp_path):
    coarse = (
        'directions = ["+x"]',
        'directions = ["+x", "-x"]\nsituations = "type2"\nelement = "mean-moment"\nelement_length = 8',
    )
    warnings = command("run", edited(tmp_path, "pier-design.toml", coarse), "--out", tmp_path).stderr
    assert warnings.count("is longer than") == 1


def test_in_japanese_a_run_that_warns_and_fails_says_nothing_in_english(tmp_path):
    case = edited(
        tmp_path, "group.toml", ("H = 5000", "H = 500000"), ("length = 20.0", "length = 20.0\nunit_weight = 2")
    )
    done = command("run", case, "--lang", "ja", "--out", tmp_path)
    assert done.exit_code == 3
    assert "警告" in done.stderr
    said = (done.stdout + done.stderr).replace(str(tmp_path), "")
    own = ["Pushover of nine piles", "case.toml", "case.html", "case", "pile_types", "unit_weight", "push", "quake"]
    assert not english_in(said, own)


def test_round_off_is_shown_as_zero():
    assert Words(units="us").amount(-1.3e-10, "kN m") == "0 kip ft"
    assert Words().amount(2e-6, "mm") == "0.002 mm"
