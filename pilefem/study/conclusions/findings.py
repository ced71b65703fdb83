"""A study's conclusions in words and tables, for the terminal, the page and a notebook."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from pilefem.report.words import Words
from pilefem.study.batch import ERROR, INVALID, NO_EQUILIBRIUM, PENDING, SOLVED, STATUSES
from pilefem.study.conclusions import ranking, reliability
from pilefem.study.conclusions.ranking import UTILISATION, value_in
from pilefem.study.conclusions.reliability import FailureProbability
from pilefem.study.display import Section, Sheet, number_shown
from pilefem.study.goal import PASSES
from pilefem.study.storage.reading import StudyFile

NOT_CHECKED = "verdict.not_checked"
_MOST_RANKED = 4
_MOST_FAILING = 3
_MOST_DESIGNS = 30
_MOST_LISTED = 30


class Findings:
    """Each section is None where the study has nothing to say under it."""

    def __init__(self, file: StudyFile, words: Words) -> None:
        self.file = file
        self.words = words
        self.definition = file.definition
        self.status = file.column("status").data
        self.is_judged = ranking.is_judged(file)
        self.is_sampled = self.definition.sampling is not None and PASSES in file
        self.waiting = int((self.status == PENDING).sum())
        # Only a finished study can be shorter than planned for want of a best design.
        if self.waiting or not self.definition.on_best:
            self.waiting += self.definition.count - file.count

    @cached_property
    def passing(self) -> list[int]:
        """Best first. It is empty if the study has no objective."""
        return ranking.ranking(self.file) if self.definition.goal.objective else []

    @cached_property
    def probabilities(self) -> list[FailureProbability]:
        return reliability.failure_probabilities(self.file, _MOST_DESIGNS) if self.is_sampled else []

    @cached_property
    def not_checked(self) -> Counter[str]:
        """In how many cases each thing was not checked."""
        texts: Counter[str] = Counter()
        for (block,) in self.file.blocks([NOT_CHECKED]) if NOT_CHECKED in self.file else ():
            texts.update(block.compressed().tolist() if block.dtype == object else ())
        found: Counter[str] = Counter()
        for text, count in texts.items():
            found.update(dict.fromkeys(text.splitlines(), count))
        return found

    @cached_property
    def influenced(self) -> str | None:
        """The output that the inputs are ranked for: the utilisation, or else the first that is a number."""
        required = [name for one in self.definition.goal.formulas.values() if one.is_comparison for name in one.names]
        names = [
            UTILISATION,
            *(name for name in required if name not in self.definition.goal.inputs),
            *self.file.outputs,
        ]
        return next((name for name in names if is_number(self.file, name)), None) if self.probabilities else None

    def tally(self) -> list[str]:
        """How many cases have each status, and the first reason for each but "solved"."""
        counts = np.bincount(self.status, minlength=len(STATUSES)).tolist()
        counts[PENDING] = self.waiting
        words = self.words
        named = zip(map(words, STATUSES), counts, strict=True)
        parts = [words("{count:,} {status}", count=count, status=status) for status, count in named if count]
        lines = [f"{self._counted(sum(counts), 'case')}: {words.listed(parts)}"]
        for status in (ERROR, INVALID, NO_EQUILIBRIUM):
            if counts[status]:
                first = int(np.argmax(self.status == status))
                reason = " | ".join(map(words.plain_message, value_in(self.file, "reason", first).split(" | ")))
                lead = words("First {status}, case {number}", status=words(STATUSES[status]), number=first)
                lines.append(f"{lead}: {reason}")
        return lines

    def closing_line(self) -> str:
        """How many pass, and what that does not cover. It is empty if the study judges nothing."""
        parts = []
        if self.waiting:
            parts.append(self.words("Unfinished: {cases} still to solve.", cases=self._counted(self.waiting, "case")))
        if self.is_judged or NOT_CHECKED in self.file:
            points = self.definition.points
            if self.definition.on_best:
                parts.append(self._passes(slice(points), "design"))
                parts += [self._passes(slice(points, None), "sample", of_best=True)] if self.probabilities else []
            else:
                parts.append(self._passes(slice(None), "case"))
        if self.not_checked:
            parts.append(self.words("Not checked: {things}.", things=self._counted(len(self.not_checked), "thing")))
        return " ".join(parts)

    def sections(self) -> list[Section]:
        found = (self.best(), self.failure(), self.influence(self.influenced), self.unchecked())
        return [section for section in found if section]

    def best(self) -> Section | None:
        goal = self.definition.goal
        if not goal.objective:
            return None
        order = ranking.in_order(self.file)
        words = self.words
        title = words("The best case")
        if not len(order):
            return Section(title, [words("No case has a value of {name}.", name=goal.objective)])
        if not self.passing:
            usage = (
                self.file.column(UTILISATION).filled(np.inf) if UTILISATION in self.file else np.zeros(len(self.status))
            )
            nearest = sorted(order.tolist(), key=lambda case: (self.status[case] != SOLVED, usage[case]))
            lines = [words("No case passes, so none is best. Those that come nearest are below.")]
            return Section(title, lines, [self._side_by_side(words("Failing"), nearest[:_MOST_RANKED])])
        best = self.passing[0]
        objective = ranking.objective_column(self.file)
        value = number_shown(value_in(self.file, objective, best))
        value += f" {self.file.unit(objective)}" * (self.file.factor(objective) != 1)
        among = words("that pass") if self.is_judged else words("that are solved")
        places = {"number": best, "name": goal.objective, "value": value, "count": len(self.passing), "among": among}
        places["extreme"] = words("largest") if goal.largest else words("least")
        places["so_far"] = words(" so far") if self.waiting else ""
        lines = [words("Case {number} has the {extreme} {name}, {value}, of the {count:,} {among}{so_far}.", **places)]
        if not self.is_judged:
            lines.append(words("Nothing is checked in this study. Add require = [...] to say what passes."))
        if self.definition.on_best:
            lines.append(words("It is chosen with the case's own values of the sampled inputs."))
        elif self.is_sampled and self.definition.points > 1:
            lines.append(
                words('It is one sample, which may be a lucky one. To choose a design, set on = "best" in sampling.')
            )
        ahead = order[: int(np.argmax(order == best))].tolist()
        if lacking := int(ranking.acceptable(self.file)[ranking.candidates(self.file)].sum()) - len(self.passing):
            places["count"] = lacking
            lines.append(words("Not ranked: {count:,} more {among} but have no value of {name}.", **places))
        sheets = [self._side_by_side(words("Best and runners-up"), self.passing[:_MOST_RANKED])]
        if ahead:
            sheets.append(self._side_by_side(words("Would be better, but fail"), ahead[::-1][:_MOST_FAILING]))
        return Section(title, lines, sheets)

    def failure(self) -> Section | None:
        if not self.probabilities:
            return None
        words = self.words
        lines = []
        if not self.is_judged:
            lines.append(words("Nothing is checked in this study, so only finding no equilibrium counts as failing."))
        if self.definition.on_best or self.definition.points == 1:
            title = (
                words("How likely case {number} is to fail", number=self.passing[0])
                if self.definition.on_best
                else words("How likely it is to fail")
            )
            return Section(title, [*self._in_words(self.probabilities[0]), *lines], self._causes())
        lines.append(
            words(
                "No equilibrium counts as failing. "
                "Samples that are invalid, or have an error or no check, are left out."
            )
        )
        if self.definition.points > _MOST_DESIGNS:
            lines.append(
                words(
                    "These are the first {count} designs; failure_probabilities() in Python gives all.",
                    count=_MOST_DESIGNS,
                )
            )
        headings = [*map(self.file.label, self.probabilities[0].design), words("fail"), words("probability")]
        headings += [words("95 % interval"), words("no equilibrium"), words("left out")]
        rows = [
            [
                *(self._input_shown(name, value) for name, value in one.design.items()),
                words("{part:,} of {whole:,}", part=one.failed, whole=one.counted),
                _percent(one.probability),
                words("{low} to {high}", low=_percent(one.low), high=_percent(one.high)),
                f"{one.no_equilibrium:,}",
                f"{one.left_out:,}",
            ]
            for one in self.probabilities
        ]
        return Section(words("How likely each design is to fail"), lines, [Sheet(headings, rows)])

    def influence(self, output: str | None) -> Section | None:
        if output is None:
            return None
        found = reliability.influences(self.file, output)
        words = self.words
        title = words("What moves {name}", name=output)
        if not found.strength:
            return Section(title, [words("It does not change among the samples, or they are too few to tell.")])
        rows = [
            [name, f"{abs(strength):.2f}", words(_direction(strength, name in found.two_way))]
            for name, strength in found.strength.items()
        ]
        lines = [
            words(
                "Influence runs from 0 to about 1. Together these explain {share:.0f} % of its rank.",
                share=100 * found.explain,
            )
        ]
        headings = ["Input", "influence", "a larger value"]
        # An input can cause a few failures, and yet do little to most samples.
        if self.is_judged and any(0 < one.failed < one.counted for one in self.probabilities):
            headings += ["median, passing", "median, failing"]
            rows = [[*row, *self._medians(row[0])] for row in rows]
        return Section(title, lines, [Sheet(list(map(words, headings)), rows)])

    def unchecked(self) -> Section | None:
        if not self.not_checked:
            return None
        solved = int(np.isin(self.status, (SOLVED, NO_EQUILIBRIUM)).sum())
        words = self.words
        points = [
            words.aside(
                words.plain_message(text),
                "" if count == solved else words("in {cases}", cases=self._counted(count, "case")),
            )
            for text, count in self.not_checked.most_common(_MOST_LISTED)
        ]
        if len(self.not_checked) > _MOST_LISTED:
            points.append(
                words(
                    "and {count:,} more, in the column {name}",
                    count=len(self.not_checked) - _MOST_LISTED,
                    name=NOT_CHECKED,
                )
            )
        return Section(words("Not checked"), [words("Passing says nothing of these.")], points=points)

    def _input_shown(self, name: str, value: Any) -> str:
        factor = self.file.factor(name)
        return number_shown(value if factor == 1 or value is None else factor * value)

    def _passes(self, cases: slice, noun: str, of_best: bool = False) -> str:
        passes = self.file.column(PASSES, cases)
        finished = int((self.status[cases] != PENDING).sum())
        passed = int(passes.filled(False).sum())
        failed = int(passes.count()) - passed
        words = self.words
        whole = self._counted(finished, noun)
        whole = words("{samples} of the best", samples=whole) if of_best else whole
        others = words(", {count:,} not judged", count=finished - passes.count()) if finished > passes.count() else ""
        places = {"passed": passed, "whole": whole, "failed": failed, "others": others}
        return words("{passed:,} of {whole} pass, {failed:,} fail{others}.", **places)

    def _side_by_side(self, heading: str, cases: Sequence[int]) -> Sheet:
        goal = self.definition.goal
        inputs = [one.name for one in self.definition.inputs if one.source != "sampled" or not self.definition.on_best]
        names = dict.fromkeys([ranking.objective_column(self.file), *inputs, *goal.derive, UTILISATION])
        rows = [
            [self.file.label(name), *(number_shown(value_in(self.file, name, case)) for case in cases)]
            for name in names
            if name in self.file
        ]
        checks, analyses = zip(*(ranking.what_governs(self.file, case) for case in cases), strict=True)
        for label, values in (("governed by", list(map(self._check, checks))), ("in the analysis", analyses)):
            rows += [[self.words(label), *map(number_shown, values)]] if any(values) else []
        return Sheet([heading, *(self.words("case {number}", number=case) for case in cases)], rows)

    def _medians(self, name: str) -> list[str]:
        """Of an input among the samples that pass, and among those that fail."""
        if not is_number(self.file, name):
            return ["-", "-"]
        rows = reliability.sampled_cases(self.file)
        values = self.file.column(name, rows)
        passes = self.file.column(PASSES, rows)
        parts = (values[passes.filled(False)].compressed(), values[~passes.filled(True)].compressed())
        return [number_shown(float(np.median(part)) if len(part) else None) for part in parts]

    def _causes(self) -> list[Sheet]:
        """What the samples that fail are governed by."""
        rows = reliability.sampled_cases(self.file)
        causes: Counter[str] = Counter()
        solved = self.status[rows] == SOLVED
        if "verdict.check" in self.file:
            failing = solved & ~self.file.column("verdict.ok", rows).filled(True)
            checks, analyses = (
                self.file.column(f"verdict.{key}", rows)[failing].tolist() for key in ("check", "analysis")
            )
            for (check, analysis), count in Counter(zip(checks, analyses, strict=True)).items():
                causes[self.words("{check} in {analysis}", check=self._check(check), analysis=analysis)] += count
        for requirement in self.definition.goal.require:
            causes[requirement] = int((solved & ~self.file.column(requirement, rows).filled(False)).sum())
        causes[self.words("no equilibrium")] = self.probabilities[0].no_equilibrium
        listed = [[cause, f"{count:,}"] for cause, count in causes.most_common() if count]
        return [Sheet([self.words("Fails by"), self.words("samples")], listed)] if listed else []

    def _check(self, name: str | None) -> str | None:
        """In English a check keeps the name by which paths know it."""
        return self.words.term("check", name, name) if name and self.words.lang != "en" else name

    def _counted(self, count: int, noun: str) -> str:
        return self.words(f"1 {noun}") if count == 1 else self.words(f"{{count:,}} {noun}s", count=count)

    def _in_words(self, found: FailureProbability) -> list[str]:
        words = self.words
        shares = {name: _percent(getattr(found, name)) for name in ("probability", "low", "high")}
        odds = words("a probability of {probability}, and with 95 % confidence from {low} to {high}", **shares)
        samples = self._counted(found.counted, "sample")
        lines = [words("{failed:,} of {samples} fail: {odds}.", failed=found.failed, samples=samples, odds=odds)]
        if found.no_equilibrium:
            lines.append(words("That counts {count:,} with no equilibrium as failing.", count=found.no_equilibrium))
        if found.left_out:
            worst = _percent((found.failed + found.left_out) / (found.counted + found.left_out))
            told = "{count:,} more are left out: invalid, in error or unchecked. If those fail, it is {worst}."
            lines.append(words(told, count=found.left_out, worst=worst))
        return lines


def outputs_section(findings: Findings) -> Section | None:
    """The range of the first outputs that are single numbers."""
    file = findings.file
    words = findings.words
    rows = []
    for name in islice((name for name in file.outputs if is_number(file, name)), _MOST_LISTED):
        values = file.column(name).compressed()
        figures = np.percentile(values, [0, 50, 100]).tolist() if len(values) else [None] * 3
        rows.append([file.label(name), *map(number_shown, figures), f"{len(values):,}"])
    more = len(file.outputs) - len(rows)
    lines = [words("The file holds {count:,} more.", count=more)] if rows and more > 0 else []
    sheets = [Sheet(list(map(words, ("Output", "least", "median", "largest", "cases"))), rows)] if rows else []
    return Section(words("Outputs"), lines, sheets) if file.outputs else None


def is_number(file: StudyFile, name: str) -> bool:
    """Whether the study has this column, with one number for each case."""
    if name not in file:
        return False
    first = file.column(name, slice(1))
    return first.ndim == 1 and first.dtype == float


def _direction(strength: float, two_way: bool) -> str:
    if abs(strength) < 0.1:
        return "does little"
    if two_way:
        return "has no one effect"
    return "lowers it" if strength < 0 else "raises it"


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.3g} %"
