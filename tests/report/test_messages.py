"""Errors, warnings and a study's conclusions in Japanese. A failure lists the lines to add to the word lists."""

import ast
import re
import subprocess
import sys
from string import Formatter

import pytest
from typer.testing import CliRunner

import pilefem
from pilefem.cli import app
from pilefem.cli.new import templates
from pilefem.report.translation import in_japanese, known_clauses
from pilefem.report.word_lists import wording
from pilefem.report.words import Words
from tests.report.english import english_in
from tests.report.messages import ROOT, lines_to_add


def test_every_message_in_the_source_has_japanese():
    lines = lines_to_add()
    advice = "Text that no reader meets as it stands goes in NOT_CLAUSES, in tests/report/messages.py."
    assert not lines, "\n".join(["Add to pilefem/report/wording/", *lines, advice])


def test_every_phrase_in_the_source_has_japanese():
    phrases = set(templates().values())
    for path in (path for part in ("cli", "report", "study") for path in (ROOT / "pilefem" / part).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = isinstance(node, ast.Call) and (getattr(node.func, "attr", None) or getattr(node.func, "id", ""))
            if name == "words" and isinstance(node.args[0], ast.Constant):
                phrases.add(node.args[0].value)
    assert not phrases - wording("phrases").keys(), "Add these to pilefem/report/wording/phrases.toml"


def test_no_translation_drops_or_invents_a_value():
    for english, japanese in known_clauses().items():
        places = re.findall(r"\{(\d?)[#*?]?\}", japanese)
        assert len(places) == english.count("{}"), english
        assert all(int(place) <= len(places) for place in places if place), english
    for english, japanese in wording("phrases").items():
        given, used = ({name for _, name, _, _ in Formatter().parse(one) if name} for one in (english, japanese))
        assert used <= given, english


def test_each_clause_is_found_again_with_its_values():
    for english in known_clauses():
        values = [str(101 + place) for place in range(english.count("{}"))]
        found = in_japanese(re.sub(r"\{\}", "%s", english.replace("%", "%%")) % tuple(values))
        assert not found.isascii(), english
        assert all(value in found for value in values), english


@pytest.mark.parametrize(
    ("english", "japanese"),
    [
        ("has 3 forces for 4 piles; remove it", "杭 4 本に対して軸力が 3 個ある。削除する"),
        ('no load is named "free length; remove it"', '"free length; remove it" という荷重はない'),
        ("piles[0].type: missing", "piles[0].type: 入力がない"),
        ("missing, and the shaft spring needs it", "周面ばねに必要だが、入力がない"),
        ("cannot stand beside rotation", "rotation と同時には指定できない"),
        ("0.5 m is too coarse for clay", "0.5 m は粘性土の粒径として大きすぎる"),
        ("must be 0 or more, not -1 (A meaning with no Japanese)", "0 以上とする（入力値 -1）"),
        ("something novel is amiss; remove it", "something novel is amiss。削除する"),
    ],
)
def test_values_names_and_keys_pass_through(english, japanese):
    assert Words("ja").plain_message(english) == japanese
    assert Words("en").plain_message(english) == english


def _said(*arguments, status=0):
    result = CliRunner().invoke(app, [*arguments, "--lang", "ja"])
    assert result.exit_code == status, result.output
    return result.output


@pytest.mark.parametrize("command", ["run", "check", "verify", "curves", "section", "export"])
def test_bad_input_is_refused_in_japanese_with_its_file_line_and_key(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _said("new", "pile")
    case = tmp_path / "pile.toml"
    text = case.read_text(encoding="utf-8").replace("thickness", "thicknes", 1)
    case.write_text(text, encoding="utf-8")
    line = text[: text.index("thicknes")].count("\n") + 1
    told = f'pile.toml:{line}: ground.layers[0].thicknes: 不明な項目である。"thickness" の誤りではないか'
    assert told in _said(command, "pile.toml", status=2)


@pytest.mark.parametrize("command", ["run", "study", "boring", "report"])
def test_a_missing_file_is_named_in_japanese(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert _said(command, "X", status=2).startswith("X: ファイルが見つからない。")


def test_a_study_concludes_in_japanese(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _said("new", "pile")
    case = pilefem.load("pile.toml")
    load = next(iter(case.loads))
    sway = f"{next(iter(case.analyses))}.footing.sway"
    (tmp_path / "S.toml").write_text(
        f'format = 1\ntitle = "S"\ncase = "pile.toml"\noutputs = ["{sway}"]\nmaximise = "H"\n'
        f'require = ["{sway} <= 0.01"]\nsampling = {{ count = 8, seed = 1 }}\n[derive]\nH = "loads.{load}.H"\n'
        f'[vary]\n"loads.{load}.H" = {{ distribution = "uniform", from = 10, to = 300 }}\n'
    )
    said = _said("study", "S.toml", "--workers", "1", "--report")
    page = (tmp_path / "S.html").read_text(encoding="utf-8")
    assert '<html lang="ja">' in page
    assert "NG となる確率" in said
    text = said + re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", page).replace("&#34;", '"')
    assert not english_in(re.sub(r"\w+(\.\w+)+|&\w+;", "", text, flags=re.ASCII))


def test_an_english_run_reads_no_list_of_messages():
    code = "from pilefem.report.words import Words; import sys; Words().message('missing'); print(*sys.modules)"
    assert "translation" not in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
