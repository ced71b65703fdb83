"""How each type of analysis becomes a summary and arrays."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pilefem.results.summary import Summary, summarise

if TYPE_CHECKING:
    from femcore.store import Variable


def _kind(name: str) -> tuple[Callable[[Any], Summary], Callable[[Any, Summary], dict[str, "Variable"]]]:
    from pilefem.results import arrays, buckling, comparison, dynamics, site

    kinds: dict[str, Any] = {
        "buckling": (buckling.buckling_summary, buckling.buckling_arrays),
        "modal": (dynamics.modal_summary, dynamics.modal_arrays),
        "time-history": (dynamics.history_summary, dynamics.history_arrays),
        "ground-mode": (site.mode_summary, site.mode_arrays),
        "site-response": (site.response_summary, site.response_arrays),
        "spectrum": (site.spectrum_summary, site.spectrum_arrays),
        "comparison": (comparison.comparison_summary, comparison.comparison_arrays),
    }
    return kinds.get(name, (summarise, arrays.arrays))


def summary_of(outcome: Any) -> Summary:
    return _kind(outcome.group.loading.analysis.type)[0](outcome)


def arrays_of(outcome: Any, summary: Summary) -> dict[str, "Variable"]:
    return _kind(summary["type"])[1](outcome, summary)
