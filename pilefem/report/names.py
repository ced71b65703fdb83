"""What a reader calls analyses, loads and piles, in place of the names and numbers that a program uses."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pilefem.case import Case
from pilefem.ranges import ranges
from pilefem.report.word_lists import wording
from pilefem.report.words import Words

_DESIGNED = re.compile(r"((?:spreading_)?[a-z]+[12]?)([+-][xy])?((?:_[a-z]+)*)")
_PILE_NUMBERS = re.compile(r"(?:(?<=\bpile )|(?<=\bpiles )|(?<=杭 ))\d+(?:(?:, | and )\d+\b(?! more))*(?![.\d]| ?本)")
_OF_ANALYSIS = re.compile(r"(?:design|analyses\.(?P<own>[\w-]+))(?: \((?P<made>[^)]+)\))?: (?P<said>.+)")
_BENEATH = r'_[A-Za-z0-9]+|\[\d+\]|\.[A-Za-z]\w*|\."[^"]*"'
_KEY = re.compile(rf'`[^`]*`|(?<![\w"`])[a-z][a-z0-9]*(?:{_BENEATH})+(?: = (?:true|false))?', re.ASCII)


class Variant(NamedTuple):
    """An analysis that the [design] table made. `conditions` are the further parts of its name, such as "buoyant"."""

    situation: str
    direction: str
    conditions: tuple[str, ...]


def pile_label(pile: int) -> str:
    """P1 is piles[0]."""
    return f"P{pile + 1}"


def pile_labels(piles: Iterable[int], most: int | None = None) -> str:
    """Such as "P1–P4, P9", cut after `most` runs."""
    return re.sub(r"\d+", r"P\g<0>", ranges((pile + 1 for pile in piles), most))


class Names:
    """Of these `analyses` of a case. With no case, each analysis keeps its own name."""

    def __init__(self, words: Words, case: Case | None, analyses: Iterable[str]) -> None:
        self.words = words
        self.case = case
        self.numbers = {name: number for number, name in enumerate(analyses, 1)}
        self.variants: dict[str, Variant] = {}
        for name in self.numbers if case and case.design else ():
            if not self._own(name) and (parts := _DESIGNED.fullmatch(name)):
                known = "|".join(sorted(wording("terms")["variant"], key=len, reverse=True))
                conditions = tuple(re.findall(f"_({known}|[a-z]+)", parts[3]))
                self.variants[name] = Variant(parts[1], parts[2] or "", conditions)

    @property
    def numbered(self) -> bool:
        """Whether analyses are referred to by number, as their names are many or long."""
        return bool(self.variants) or len(self.numbers) > 4

    def _own(self, name: str) -> str | None:
        """The case's analysis that this one is, or is the liquefied twin of."""
        known = self.case.analyses if self.case else {}
        return next((one for one in (name, name.removesuffix("_liquefied")) if one in known), None)

    def parts(self, name: str) -> list[str]:
        """The words of an analysis's title."""
        if variant := self.variants.get(name):
            conditions = list(variant.conditions)
            if "buoyant" not in conditions and any("buoyant" in one.conditions for one in self.variants.values()):
                conditions.insert(len(conditions) - ("liquefied" in conditions), "not_buoyant")
            found = [self.words.term("variant", one) for one in (variant.situation, *conditions)]
            return [found[0], *filter(None, [self.direction(variant.direction)]), *found[1:]]
        own = self._own(name) or name
        return [own] if own == name else [own, self.words.term("variant", "liquefied")]

    def title(self, name: str) -> str:
        return self.words.listed(self.parts(name))

    def direction(self, toward: str) -> str:
        """Such as "+x", with the bridge's axis where the case tells it. An abutment's backfill lies along x."""
        case = self.case
        abutment = case and case.structure and case.structure.type == "abutment"
        axis = case and (case.bridge_axis or ("x" if abutment else None))
        signed = toward.replace("-", "−")
        if not (toward and axis):
            return signed
        return f"{self.words('longitudinal') if toward.endswith(axis) else self.words('transverse')} {signed}"

    def brief(self, names: Sequence[str]) -> str:
        """Several analyses in the cell of a table."""
        if self.numbered:
            return ranges(self.numbers[name] for name in names)
        return self.words.listed([self.title(name) for name in names])

    def listed(self, names: Sequence[str]) -> str:
        """Several analyses in a sentence."""
        if not self.numbered:
            return self.brief(names)
        if len(names) > 1:
            return self.words("cases {numbers}", numbers=self.brief(names))
        return self.words.aside(self.words("case {number}", number=self.brief(names)), self.title(names[0]))

    def load(self, analysis: str, load: str) -> str:
        return self.words.term("load", load) if analysis in self.variants else load

    def warnings(self, texts: Iterable[str]) -> list[str]:
        """Each once. One that several analyses draw stands under all their names."""
        leads: dict[str, list[str]] = {}
        for text in texts:
            match = _OF_ANALYSIS.fullmatch(text)
            name = match and (match["made"] or match["own"])
            if match and name in self.numbers:
                leads.setdefault(match["said"], []).append(name)
            else:
                leads.setdefault(text, [])
        return [
            f"{self.listed(list(dict.fromkeys(names)))}: " + self.sentence(said) if names else self.sentence(said)
            for said, names in leads.items()
        ]

    def sentence(self, text: str) -> str:
        """A cause or warning of the solver's, with piles under their labels and keys of the case as code."""
        translated = _PILE_NUMBERS.sub(
            lambda match: re.sub(r"\d+", lambda pile: pile_label(int(pile[0])), match[0]), self.words.message(text)
        )
        return _KEY.sub(lambda key: f"`{key[0].strip('`')}`", translated)
