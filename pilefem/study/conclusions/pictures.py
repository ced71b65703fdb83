"""The page of a study: its findings, each with the plot that shows it."""

import base64
import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from femcore.arrays import Array
from pilefem.study.conclusions import plots, ranking, reliability
from pilefem.study.conclusions.findings import Findings, is_number, outputs_section
from pilefem.study.conclusions.ranking import UTILISATION
from pilefem.study.display import Section
from pilefem.study.outputs import axis_of
from pilefem.study.storage.reading import Masked, StudyFile

# Told apart with any colour vision, and by their marks in a black-and-white print.
_PASS: dict[str, Any] = {"color": "#1f5fa8", "marker": "o"}
_FAIL: dict[str, Any] = {"color": "#d55e00", "marker": "x"}
_INK = "#1c2430"
_MOST_OUTPUTS = 4
_MOST_INPUTS = 3
_FURTHEST = 5.0  # A limit of zero gives a utilisation so large that it would flatten all others.


def page_sections(findings: Findings) -> list[Section]:
    file = findings.file
    words = findings.words
    output = findings.influenced
    sections = [Section("", findings.tally())]
    with rc_context(plots.style()):
        if best := findings.best():
            sections.append(best._replace(pictures=list(_choice(findings))))
        if failure := findings.failure():
            sections.append(failure._replace(pictures=list(_scatter_of_samples(findings, output)) if output else []))
        if output and (influence := findings.influence(output)):
            sections.append(influence._replace(pictures=list(_against_strongest(findings, output))))
    if unchecked := findings.unchecked():
        sections.append(unchecked)
    if summary := outputs_section(findings):
        drawn = [] if best or failure else list(islice(_plottable(file), _MOST_OUTPUTS))
        pictures = [
            (words("{name} against each input.", name=name), _encoded(plots.figure(file, name, words)))
            for name in drawn
        ]
        sections.append(summary._replace(pictures=pictures))
    goal = file.definition.goal
    lines = [f"{name} = {text}" for name, text in goal.derive.items()]
    lines += [words("A case passes only if {text}.", text=text) for text in goal.require]
    return [*sections, Section(words("Formulas"), lines)] if lines else sections


def _plottable(file: StudyFile) -> Iterator[str]:
    """Numbers and series of them, but not the axis of a curve."""
    for name in dict.fromkeys([UTILISATION, *file.outputs]):
        if name in file and name != axis_of(name) and file.column(name, slice(1)).dtype == float:
            yield name


def _choice(findings: Findings) -> Iterator[tuple[str, str]]:
    """Each design's objective against its utilisation, or against its number where there is none."""
    file = findings.file
    words = findings.words
    cases = _thinned(ranking.in_order(file))
    if not len(cases):
        return
    name = ranking.objective_column(file)
    values = ranking.single_numbers(file, name).data
    has_usage = is_number(file, UTILISATION) and name != UTILISATION
    across = _drawn(file, UTILISATION).filled(np.nan) if has_usage else np.arange(file.count)
    figure = Figure((6.6, 3.6), layout="constrained")
    axes = figure.add_subplot(
        xlabel=_label(findings, UTILISATION) if has_usage else words("case"), ylabel=file.label(name)
    )
    _by_outcome(axes, findings, cases, across, values)
    for best in findings.passing[:1]:
        style: dict[str, Any] = {"s": 170, "facecolors": "none", "edgecolors": _INK, "linewidths": 1.4}
        axes.scatter(across[best], values[best], label=words("best: case {number}", number=best), **style)
    if has_usage:
        axes.axvline(1, color=_INK, linewidth=0.8, linestyle="--")
    axes.legend()
    yield words("Each design that was solved, by {name}.", name=name), _encoded(figure)


def _scatter_of_samples(findings: Findings, output: str) -> Iterator[tuple[str, str]]:
    file = findings.file
    words = findings.words
    rows = reliability.sampled_cases(file)
    values = _drawn(file, output)[rows]
    if not values.count() or np.ptp(values.compressed()) <= 1e-9 * abs(values).max():
        return
    passed = ranking.acceptable(file)[rows]
    figure = Figure((6.6, 2.8), layout="constrained")
    axes = figure.add_subplot(xlabel=_label(findings, output), ylabel=words("samples"))
    parts = [values[passed].compressed(), values[~passed].compressed()]
    labels = [words("pass"), words("fail")] if findings.is_judged else [words("solved"), words("no equilibrium")]
    edges = np.histogram_bin_edges(values.compressed(), 30)
    if output == UTILISATION:
        axes.axvline(1, color=_INK, linewidth=0.8, linestyle="--")
        # No bar may straddle the limit.
        width = edges[1] - edges[0]
        edges = np.append(edges, edges[-1] + width) - (edges[0] - 1) % width
    axes.hist(parts, edges.tolist(), stacked=True, color=[_PASS["color"], _FAIL["color"]], label=labels)
    axes.legend()
    yield words("How {name} scatters among the samples.", name=output), _encoded(figure)


def _against_strongest(findings: Findings, output: str) -> Iterator[tuple[str, str]]:
    file = findings.file
    words = findings.words
    names = [name for name in reliability.influences(file, output).strength if is_number(file, name)][:_MOST_INPUTS]
    if not names:
        return
    cases = _thinned(np.arange(file.count)[reliability.sampled_cases(file)])
    values = _drawn(file, output).filled(np.nan)
    figure = Figure((1.2 + 2.2 * max(len(names), 2), 2.8), layout="constrained")
    panels = figure.subplots(1, len(names), sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, names, strict=True):
        _by_outcome(axes, findings, cases, file.column(name).filled(np.nan), values)
        axes.set_xlabel(file.label(name).replace(", ", ",\n"))
    panels[0].set_ylabel(_label(findings, output))
    panels[0].legend()
    yield words("The inputs that move {name} most.", name=output), _encoded(figure)


def _by_outcome(axes: Any, findings: Findings, cases: Array, x: Array, y: Array) -> None:
    passed = ranking.acceptable(findings.file)[cases]
    size = 18 if len(cases) < 1000 else 4
    for label, some, style in (
        ("pass" if findings.is_judged else "solved", cases[passed], _PASS),
        ("fail", cases[~passed], _FAIL),
    ):
        if len(some):
            axes.scatter(x[some], y[some], s=size, linewidths=0.9, alpha=0.75, label=findings.words(label), **style)
    axes.grid(alpha=0.3)
    axes.set_axisbelow(True)


def _drawn(file: StudyFile, name: str) -> Masked:
    values = file.column(name)
    return np.ma.minimum(values, _FURTHEST) if name == UTILISATION else values


def _label(findings: Findings, name: str) -> str:
    if name != UTILISATION:
        return findings.file.label(name)
    if (findings.file.column(name).filled(0) > _FURTHEST).any():
        return findings.words("utilisation (drawn up to {most:g})", most=_FURTHEST)
    return findings.words("utilisation")


def _thinned(cases: Array) -> Array:
    return (
        cases
        if len(cases) <= plots.MOST_POINTS
        else np.random.default_rng(0).choice(cases, plots.MOST_POINTS, replace=False)
    )


def _encoded(figure: Figure) -> str:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=150)
    return base64.b64encode(image.getvalue()).decode()
