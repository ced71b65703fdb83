"""The one verdict on a whole case, and what it leaves unchecked."""

from collections.abc import Iterable, Mapping

from pilefem.results.summary import Summary


def utilisation(check: Summary) -> float:
    """Demand over limit. A limit of zero gives a very large number, as JSON has no infinity."""
    return check["demand"] / max(check["limit"], 1e-100)


def severity(check: Summary) -> tuple[bool, float]:
    """Orders checks from the safest to the worst. It is rounded, so that round-off does not decide a tie."""
    return not check["ok"], round(utilisation(check), 6)


def verdict(analyses: Mapping[str, Summary], also_not_checked: Iterable[str] = ()) -> Summary:
    """`ok` is False if a check fails or an analysis is unsolved, and None if nothing is checked.

    `utilisation` is that of the worst `check`, which is in `analysis`; a tie goes to the first.
    """
    checks = [(name, kind, check) for name, run in analyses.items() for kind, check in run["checks"].items()]
    unsolved = [name for name, run in analyses.items() if run["failure"]]
    not_checked = [line for run in analyses.values() for line in run["not_checked"]]
    found: Summary = {"ok": None, "utilisation": None, "analysis": None, "check": None}
    if checks:
        # A limit of zero has no ratio, so that check governs only where no other fails, as in the report.
        name, kind, worst = max(checks, key=lambda one: (not one[2]["ok"], one[2]["limit"] > 0, severity(one[2])))
        found = {"ok": worst["ok"], "utilisation": utilisation(worst), "analysis": name, "check": kind}
    if unsolved:
        found |= {"ok": False, "analysis": found["analysis"] or unsolved[0]}
    return found | {"unsolved": unsolved, "not_checked": list(dict.fromkeys([*not_checked, *also_not_checked]))}
