"""The chapter that holds another program's numbers against the results."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from pilefem.report.blocks import Block, Column, Note, Picture, Table
from pilefem.report.job import Job
from pilefem.report.paths import compared_in_units

if TYPE_CHECKING:
    from pilefem.verify import Comparison

MOST_OVERLAYS = 8


def agreement(job: Job, comparisons: Sequence["Comparison"]) -> Iterator[Note]:
    if comparisons:
        agreeing, count = sum(one.ok for one in comparisons), len(comparisons)
        text = job.words("{agreeing} of {count} expected values agree", agreeing=agreeing, count=count)
        yield Note(text, tone="none" if agreeing == count else "fail")


def comparison(job: Job, comparisons: Sequence["Comparison"]) -> Iterator[Block]:
    if not comparisons:
        return
    from pilefem.report.figures import overlays

    def draw(series: list[tuple[str, Any]], figure: Any) -> None:
        for ax, one in zip(figure.subplots(1, len(series), squeeze=False)[0], series, strict=True):
            overlays.draw_overlay(job, *one, ax)

    words, found = job.words, list(overlays.by_series(job, comparisons).items())
    found = sorted(found, key=lambda item: (all(one.ok for one in item[1]), -len(item[1])))[:MOST_OVERLAYS]
    for start in range(0, len(found), 2):
        pair = found[start : start + 2]
        yield Picture(
            words("Expected values over pilefem's results"), partial(draw, pair), 3.0, 7.0 if len(pair) > 1 else 4.6
        )
    height = 0.7 + 0.19 * min(len(comparisons), overlays.MOST_BARS)
    yield Picture(
        words("The largest differences"),
        lambda figure: overlays.draw_differences(job, comparisons, figure.add_subplot()),
        height,
    )
    columns = [Column(words("Quantity")), Column(words("Expected"), style="given"), Column("pilefem", style="mixed")]
    columns += [Column(words("Unit"), style="unit"), Column(words("Difference")), Column(words("Tolerance"))]
    columns.append(Column(words("Verdict"), style="verdict"))
    rows: list[list[Any]] = []
    for one in comparisons:
        shown, unit = compared_in_units(words, job.summary, one)
        values = [shown.expected.value, shown.found, unit, shown.difference_shown, str(shown.expected.tolerance)]
        rows.append([f"`{one.expected.quantity}`", *values, one.ok])
    if any(one.expected.origin for one in comparisons):
        columns.append(Column(words("Origin")))
        rows = [[*row, one.expected.origin] for row, one in zip(rows, comparisons, strict=True)]
    yield Table("comparison", words("Expected and found"), columns, rows)
