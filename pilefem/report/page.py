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
from pilefem.report.blocks import Block, Heading, Picture
from pilefem.report.chapters.verdicts import overview, verdicts
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.numbers import significant, unit_shown
from pilefem.saving import writing

if TYPE_CHECKING:
    from pilefem.results import Results
    from pilefem.verify import Comparison

_STYLE: Any = {
    "font.size": 8,
    "axes.linewidth": 0.6,
    "axes.edgecolor": "#59636f",
    "axes.formatter.useoffset": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.fontsize": 7.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "pilefem",
}
# Matplotlib's settings are global, and a report changes them while it draws.
_DRAWING = threading.Lock()
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "theta": "θ", "mu": "μ", "xi": "ξ"}
_GREEK |= {"rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "pi": "π", "nu": "ν", "sqrt": "√", "sum": "Σ"}
_SYMBOL = re.compile(
    rf"(?<![A-Za-z0-9_])(?:({'|'.join(_GREEK)})(?:_?([0-9])|_([A-Za-z]{{1,2}}))?|([A-Za-z])_([A-Za-z]))(?![A-Za-z0-9_])"
)
_POWER = re.compile(r"\^(?:\(([^()]*)\)|(-?[0-9]+(?:\.[0-9]+)?))")


def write_report(
    results: "Results", path: str | os.PathLike[str], lang: str = "en", *, comparisons: Iterable["Comparison"] = ()
) -> None:
    """Write the calculation report, in "en" or "ja", as one HTML file that needs no other and prints on A4.

    `comparisons`, from `pilefem.verify.compare`, add a chapter. A file already there is replaced only by a whole one.
    """
    job = Job(results, lang)
    blocks = list(contents(job, list(comparisons)))
    text = _render(
        "report.html",
        job,
        blocks,
        chapters=[one.text for one in blocks if isinstance(one, Heading) and one.level == 2],
        facts=_facts(job),
    )
    with writing(Path(path)) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def notebook_html(results: "Results", lang: str = "en") -> str:
    """The verdicts, the warnings and a row for each analysis, as a fragment whose styles touch nothing around it."""
    job = Job(results, lang)
    return _render("notebook.html", job, [*verdicts(job), *overview(job)])


def _render(template: str, job: Job, blocks: list[Block], **more: Any) -> str:
    title = job.case.title or job.results._head().source or job.words("Pile foundation")
    return _templates().get_template(template).render(words=job.words, title=title, blocks=blocks, **more)


def _facts(job: Job) -> dict[str, str]:
    head, words = job.results._head(), job.words
    standards = dict.fromkeys(job.option(name, "standard") or job.case.standard for name in job.analyses)
    solved, drawn = head.versions.get("pilefem", "?"), pilefem.__version__
    facts = {
        words("Case file"): head.source,
        words.label("standard"): words.listed([words.term("choice", name) for name in standards if name]),
        words("Program"): f"pilefem {solved}"
        + words(" (report drawn by {version})", version=drawn) * (drawn != solved),
    }
    return {name: fact for name, fact in facts.items() if fact}


@cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("pilefem.report")
    found = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    found.filters |= {"svg": _svg, "symbols": _symbols, "slices": typesetting.slices, "significant": significant}
    found.filters |= {"unit": unit_shown, "kind": lambda block: type(block).__name__}
    return found


def _symbols(formula: str) -> Markup:
    """With Greek letters, subscripts and powers."""

    def symbol(match: re.Match[str]) -> str:
        below = match[2] or match[3] or match[5]
        return (match[4] or _GREEK[match[1]]) + (f"<sub>{below}</sub>" if below else "")

    return Markup(
        _POWER.sub(lambda match: f"<sup>{match[1] or match[2]}</sup>", _SYMBOL.sub(symbol, str(escape(formula))))
    )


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
