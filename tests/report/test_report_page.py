"""The HTML report, read as text and opened in a browser."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from html.parser import HTMLParser
from pathlib import Path

import pytest

import pilefem
from pilefem import report
from pilefem.report.chapters.working import working_tables
from pilefem.report.job import Job
from pilefem.report.numbers import as_given, significant, usage_shown
from pilefem.report.verdict import utilisation
from pilefem.verify import Expected, Tolerance, compare
from tests import builders

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.rows, self.text, self._in_cell = [], [], "", False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data.replace("\xa0", " ")
        if self._in_cell:
            self.rows[-1][-1] += data

    def count(self, name):
        return sum(tag == name for tag, _ in self.tags)


def written(results, path, lang="en", **more):
    report.write_report(results, path, lang, **more)
    return Page(path.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def pages(abutment, folder):
    return {lang: written(abutment, folder / f"{lang}.html", lang) for lang in ("en", "ja")}


def test_verdicts_come_first_and_agree_with_the_summary(abutment, pages):
    page, checks = pages["en"], abutment.summary()["analyses"]["converged"]["checks"]
    order = [f"Satisfied: {len(checks)} of {len(checks)}", "2Inputs", "3Loads, springs", "4Results", "5Assumptions"]
    assert sorted(order, key=page.text.index) == order
    for row, check in zip(page.rows[1 : 1 + len(checks)], checks.values(), strict=True):
        size = 1e3 if row[4] in ("mm", "mrad") else 1
        assert [float(row[2]), float(row[3])] == pytest.approx(
            [size * check["demand"], size * check["limit"]], rel=1e-3
        )
        assert row[5:7] == [f"{check['demand'] / check['limit']:.3f}", "OK"]
    assert f"{len(checks)} 項目" in pages["ja"].text


def test_every_derived_value_is_shown_under_its_piles_and_layer(abutment, pages):
    cells = {cell for row in pages["en"].rows for cell in row}
    for value in abutment.arrays("converged")["working_value"]:
        assert cells & {significant(value), significant(1e3 * value)}  # a movement is shown in mm or mrad
    assert "Kv = a EA / L, a = 0.031 L/D − 0.15" in pages["en"].text
    # The piles start below layer 1, and in sand the leading row has twice the limit of those behind it.
    (table,) = working_tables(Job(abutment, "en", whole=True), ["converged"])["layers"]
    assert [row[1] for row in table.rows if row[2] == "kHE"] == [2, 3, 4, 5, 6, 7, 8]
    top = {row[0]: row[7] for row in reversed(table.rows) if row[1:3] == [2, "pHU"]}
    assert top["P9–P12"] == pytest.approx(2 * top["P1–P8"])


def test_inputs_keep_their_digits_units_and_defaults(pages):
    rows = "\n".join("|".join(row) for row in pages["en"].rows)
    assert "quake|1025.748|13747.428|45248.453" in rows
    assert "Concrete strength fck|N/mm²|24" in rows
    assert "Tip||free" in rows
    assert "Weight taken as a mass" not in rows


def test_no_equilibrium_leads_and_users_text_stays_text(overloaded, tmp_path):
    page = written(overloaded, tmp_path / "new" / "a.html")
    assert page.text.index("NO EQUILIBRIUM") < page.text.index("Analyses at a glance")
    assert "Satisfied" not in page.text
    assert overloaded.case.title in page.text
    assert "(1) $x_$ <i>" in page.text
    assert not page.count("u")


def test_failures_warnings_and_unconfirmed_coefficients_reach_a_notebook(building):
    html = report.notebook_html(building)
    for words in ("NOT SATISFIED", "25000 kPa is unusually small", "not confirmed", "Punching"):
        assert words in Page(html).text
    assert len(html) < 12_000


def test_what_the_report_does_not_know_still_appears(later, tmp_path):
    page = written(later, tmp_path / "a.html", "ja")
    for part in ("novel_figure", "123.5", "layout 77", "novel_force", "4321.5", "novel-type", "kept", "987.5"):
        assert part in page.text
    for part in ("[1.5, 2], [3, 4]", "0.8125", "640.5", "35.5", "0.9375", "safety_factor", "phc_diagonal_tension"):
        assert part in page.text
    # Under an unknown key even "sway" may not be in m, so it is not turned into mm.
    assert ["1", "0.0625", "kept"] in page.rows
    assert page.text.count("形式が不明") == 1


def test_a_large_group_shows_the_piles_that_govern(tmp_path):
    grid = {"x": [3.0 * i for i in range(15)], "y": [3.0 * i for i in range(15)]}
    data = builders.data(piles=[grid], load={"H": 9000, "T": 5e4, "M": 1e5}, method="displacement")
    results = builders.run(data)
    summary = results.summary()
    table = [Expected("a.piles[0].profile.moment@2", 1e4, Tolerance(0.01, True))]
    page = written(results, tmp_path / "a.html", comparisons=compare(summary, table))
    cells = {cell for row in page.rows for cell in row}
    for key in ("axial", "shear", "moment"):
        values = [pile["head"][key] for pile in summary["analyses"]["a"]["piles"]]
        for extreme in (min(values), max(values)):
            assert any(abs(float(cell) - extreme) <= 0.051 for cell in cells if re.fullmatch(r"-?\d+\.\d+", cell))
    assert len(page.rows) < 120
    assert "0 of 1 expected values agree" in page.text


def test_a_failed_report_leaves_the_earlier_one(abutment, tmp_path):
    path = tmp_path / "a.html"
    path.write_text("earlier")
    with pytest.raises(pilefem.InputError, match='"en" or "ja"'):
        report.write_report(abutment, path, "fr")
    with pytest.raises(pilefem.InputError, match="cannot be written"):
        report.write_tables(abutment, path / "a.csv")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_rounding_never_hides_a_failure_or_a_digit_that_was_given():
    assert usage_shown(1.0001) == ">1.000"
    assert utilisation({"demand": 2.5, "limit": 1.5, "ok": True}) is None
    assert utilisation({"demand": 1.0, "limit": 0.0, "ok": False}) is None
    assert [as_given(value) for value in (45248.453, 1 / 3, 2.5e7, -0.0)] == ["45248.453", "0.3333", "25000000", "0"]
    assert significant(123456.7) == "123457"


def test_every_phrase_has_its_japanese_with_the_same_places():
    home = Path(report.__file__).parent
    japanese = tomllib.loads((home / "wording" / "phrases.toml").read_text(encoding="utf-8"))
    used = set()
    for file in home.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("words", "job.words"):
                used |= {first.value for first in node.args if isinstance(first, ast.Constant)}
    for file in (home / "templates").glob("*.html"):
        used |= set(re.findall(r'words\("([^"]*)"', file.read_text(encoding="utf-8")))
    assert not used - japanese.keys()
    for english, translated in japanese.items():
        assert set(re.findall("{.*?}", english)) == set(re.findall("{.*?}", translated))


def test_tables_and_a_notebook_need_neither_numba_nor_matplotlib(abutment, folder, tmp_path):
    script = (
        "import sys, pilefem; from pilefem import report; results = pilefem.read_results(sys.argv[1]);"
        "report.notebook_html(results); report.write_tables(results, sys.argv[2]);"
        "assert 'matplotlib' not in sys.modules; report.plot_plan(results); assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, folder / "abutment.h5", tmp_path / "a.csv"], check=True)


# Measures both reports from outside, as their own policy lets no script run.
_PROBE = """<!DOCTYPE html><body><iframe src="en.html" width="760"></iframe><iframe src="ja.html" width="760"></iframe>
<script>onload = () => {
  const found = [...document.querySelectorAll("iframe")].map(({contentDocument: page, contentWindow: view}) => ({
    lang: page.documentElement.lang,
    requests: view.performance.getEntriesByType("resource").map(entry => entry.name),
    figures: [...page.querySelectorAll("figure")].map(figure => {
      const svg = figure.querySelector("svg"), drawn = svg.getBBox();
      const lost = [...svg.querySelectorAll("use")].filter(use => !page.querySelector(use.href.baseVal)).length;
      return [svg.getBoundingClientRect().height, drawn.width, svg.querySelectorAll("text").length, lost];
    }),
    too_wide: [...page.querySelectorAll(".table")].filter(box => box.scrollWidth > box.clientWidth + 1).length,
  }));
  document.body.textContent = JSON.stringify(found);
}</script>"""


@pytest.mark.skipif(not BROWSER, reason="no Chromium on PATH")
def test_chromium_draws_every_figure_and_asks_for_nothing(pages, folder):
    for page in pages.values():
        addresses = [value for _, tag in page.tags for key, value in tag.items() if key.endswith(("href", "src"))]
        assert all(address.startswith(("#", "data:")) for address in addresses)
        assert not re.search(r"url\(|@import", page.text)
    (folder / "probe.html").write_text(_PROBE)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " disable-sync allow-file-access-from-files dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [BROWSER, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={folder / 'profile'}"]
    done = subprocess.run([*command, (folder / "probe.html").as_uri()], capture_output=True, text=True, timeout=300)
    seen = json.loads(re.search(r"<body>(\[.*\])", done.stdout)[1])
    assert [page["lang"] for page in seen] == ["en", "ja"]
    for page in seen:
        assert (page["requests"], page["too_wide"], len(page["figures"])) == ([], 0, 4)
        assert all(
            height > 150 and width > 300 and texts > 8 and not lost for height, width, texts, lost in page["figures"]
        )
