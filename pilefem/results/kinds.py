"""How each type of analysis becomes a summary and arrays."""

from typing import TYPE_CHECKING, Any

from pilefem.results.summary import Summary, summarise

if TYPE_CHECKING:
    from femcore.store import Variable


def summary_of(outcome: Any) -> Summary:
    from pilefem.results import dynamics

    kinds = {"modal": dynamics.modal_summary, "time-history": dynamics.history_summary}
    return kinds.get(outcome.group.loading.analysis.type, summarise)(outcome)  # type: ignore[operator]


def arrays_of(outcome: Any, summary: Summary) -> dict[str, "Variable"]:
    from pilefem.results import arrays, dynamics

    kinds = {"modal": dynamics.modal_arrays, "time-history": dynamics.history_arrays}
    return kinds.get(summary["type"], arrays.arrays)(outcome, summary)  # type: ignore[operator]
