"""The report as one HTML file, and its first lines for a notebook."""

import io
import os
import re
import threading
import warnings
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup, escape

import pilefem
from pilefem.report import typesetting
from pilefem.report.blocks import Block, Heading, Note, Picture, Table
from pilefem.report.chapters.inputs import inputs
from pilefem.report.chapters.verdicts import overview, verdicts
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.saving import writing

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.results import Results
    from pilefem.verify import Comparison

_STYLE: Any = {
    "font.size": 8,
    "axes.linewidth": 0.6,
    "axes.edgecolor": "#59636f",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 12),
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.fontsize": 7.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "pilefem",
}
# Matplotlib's settings are global, and a report changes them while it draws.
_DRAWING = threading.Lock()


def write_report(
    results: "Results",
    path: str | os.PathLike[str],
    lang: str = "en",
    *,
    units: str = "si",
    comparisons: Iterable["Comparison"] = (),
) -> None:
    """Write the calculation report as one HTML file, which needs no other and prints on A4.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        path: The file. One that is already there is replaced only by a whole one.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
        comparisons: From `pilefem.verify.compare`. They add a chapter.
    """
    job = Job(results, lang, units)
    blocks = list(contents(job, list(comparisons)))
    chapters = [one.text for one in blocks if isinstance(one, Heading) and one.level == 2]
    text = _render("report.html", job, blocks, chapters=chapters, facts=_facts(job))
    with writing(Path(path)) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def notebook_html(results: "Results", lang: str = "en", *, units: str = "si") -> str:
    """The verdict, the warnings and a row for each analysis, as HTML whose styles touch nothing around it.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches.
    """
    job = Job(results, lang, units)
    return _render("notebook.html", job, [*verdicts(job), *overview(job)])


def case_html(case: "Case") -> str:
    """What a notebook shows for a case: its drawing and its inputs. Nothing is derived or solved."""
    job = Job(pilefem.Results(case, {}), "en")
    return _render("notebook.html", job, list(inputs(job)))


def _render(template: str, job: Job, blocks: list[Block], **more: Any) -> str:
    title = job.case.title or job.results._head().source or job.words("Pile foundation")
    page = _templates().get_template(template)
    blocks = [Note(line) if isinstance(one, Table) and (line := typesetting.in_a_line(one)) else one for one in blocks]
    return page.render(words=job.words, names=job.names, title=title, blocks=blocks, **more)


def _facts(job: Job) -> dict[str, str | None]:
    words = job.words
    head = job.results._head()
    standards = dict.fromkeys(map(job.standard, job.analyses))
    solved = head.versions.get("pilefem", "?")
    drawn = words(" (report drawn by {version})", version=pilefem.__version__) * (pilefem.__version__ != solved)
    facts = {
        words("Case file"): head.source,
        words.label("standard"): words.listed([words.term("choice", name) for name in standards if name]),
        words("Program"): f"pilefem {solved}{drawn}",
    }
    return {name: fact for name, fact in facts.items() if fact}


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("pilefem.report")
    found = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    found.filters |= {"svg": _svg, "marked": _marked, "slices": typesetting.slices}
    found.filters["kind"] = lambda block: type(block).__name__
    return found


def _marked(text: str) -> Markup:
    """With subscripts, powers and code set as such."""
    html = str(escape(text))
    for pattern, tag in ((r"_\{(.*?)\}", "sub"), (r"\^\{(.*?)\}", "sup"), ("`(.*?)`", "code")):
        html = re.sub(pattern, rf"<{tag}>\1</{tag}>", html)
    return Markup(html)


def _svg(picture: Picture, number: int) -> Markup:
    from matplotlib import style
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure

    text = io.StringIO()
    with _DRAWING, style.context(["default", _STYLE]), warnings.catch_warnings():
        # The browser sets the text in its own fonts, so a glyph that ours lack does no harm.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((picture.width, picture.height), layout="constrained")
        picture.draw(figure)
        # savefig would draw everything twice.
        FigureCanvasSVG(figure).print_svg(text, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    drawn = text.getvalue()

    def tidy(tag: re.Match[str]) -> str:
        """Names must be unique in the page, and the page's own font serves."""
        found = re.sub(r'^<g id="[^"]*"', "<g", tag[0])
        found = re.sub(r'( id="|href="#|url\(#)', rf"\1f{number}", found)
        found = re.sub(r"font-family: [^;\"]*;? ?", "", found)
        return re.sub(r"\s+", " ", re.sub(r"(\.\d\d)\d+(?=\s)", r"\1", found) if found.startswith("<path") else found)

    body = re.sub(r"<style.*?</style>", "", drawn[drawn.index(">", drawn.index("<svg")) + 1 :], flags=re.DOTALL)
    body = re.sub(r">\s*\n\s*<", "><", re.sub(r"<[^>]*>", tidy, body))
    size = f'viewBox="0 0 {72 * picture.width:g} {72 * picture.height:g}" style="width:{picture.width:g}in"'
    return Markup(f'<svg {size} role="img" aria-label="{escape(picture.caption)}">{body}')
