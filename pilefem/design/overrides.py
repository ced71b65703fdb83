"""Warning of each overridden coefficient that a job never reads."""

from collections.abc import Collection, Iterable

from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Outcome
from pilefem.foundation.springs.derivation import Group


def warn_before_solving(plans: Collection[Plan]) -> None:
    """Of those that every standard which has them already knows to be idle."""
    groups = [one.group for one in plans]
    if not groups[0].loading.case.coefficients:
        return
    idle = {standard: standard.unused_overrides() for standard in dict.fromkeys(one.loading.standard for one in groups)}
    for name in groups[0].loading.case.coefficients:
        verdicts = [name in names for standard, names in idle.items() if name in standard.table]
        if verdicts and all(verdicts):
            _warn(groups[0], [name])


def warn_after_solving(outcomes: Collection[Outcome]) -> None:
    """Of all that were not read. An analysis that is not solved may have stopped short of the rule that reads one."""
    groups = [one.group for one in outcomes]
    overrides = groups[0].loading.case.coefficients if groups else {}
    if overrides and not any(one.failure for one in outcomes):
        read = set().union(*(group.loading.standard.coefficients.used for group in groups))
        _warn(groups[0], [name for name in overrides if name not in read])


def _warn(group: Group, names: Iterable[str]) -> None:
    for name in names:
        group.warn(f"coefficients.{name}", "has no effect, as no rule that this job uses reads it")
