"""The chapters of a report, in order."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pilefem.report.blocks import Block, Heading
from pilefem.report.chapters import standards
from pilefem.report.chapters.assumptions import assumptions
from pilefem.report.chapters.comparison import agreement, comparison
from pilefem.report.chapters.derivations import derivations
from pilefem.report.chapters.findings import findings
from pilefem.report.chapters.inputs import inputs
from pilefem.report.chapters.situations import situations
from pilefem.report.chapters.verdicts import overview, verdicts
from pilefem.report.job import Job

if TYPE_CHECKING:
    from pilefem.verify import Comparison


def contents(job: Job, comparisons: Sequence["Comparison"] = ()) -> Iterator[Block]:
    words = job.words
    verdict, *checks = verdicts(job)
    first = [verdict, *agreement(job, comparisons), *checks, *overview(job), *situations(job)]
    chapters = {
        words("Verdicts"): [*first, *standards.comparisons(job)],
        words("Inputs"): list(inputs(job)),
        words("Loads, springs and capacities"): list(derivations(job)),
        words("Results"): list(findings(job)),
        words("Comparison with expected values"): list(comparison(job, comparisons)),
        words("Assumptions"): list(assumptions(job)),
    }
    for title, blocks in chapters.items():
        if blocks:
            yield Heading(title, 2)
            # A heading with nothing under it is left out.
            for block, after in zip(blocks, [*blocks[1:], Heading("")], strict=True):
                if not (isinstance(block, Heading) and isinstance(after, Heading)):
                    yield block
