"""The language and the units of a report. What the word lists lack keeps its own name, and is noted in `missing`."""

from collections.abc import Sequence

from pilefem.errors import InputError
from pilefem.report.numbers import in_full, without_round_off
from pilefem.report.units import SYSTEMS, base_of, in_system, scale
from pilefem.report.word_lists import wording

LANGUAGES = ("en", "ja")
Key = tuple[str, ...]


class Words:
    """Calling it translates one of the report's own phrases and fills its {places}.

    `missing` gathers the line that a word list lacked, under that list's name. `translated` has the English of each
    message under its Japanese. The tests read both.
    """

    def __init__(self, lang: str = "en", units: str = "si") -> None:
        if lang not in LANGUAGES:
            raise InputError.at("lang", f'{lang!r} is not a language of the report; give "en" or "ja"')
        if units not in SYSTEMS:
            raise InputError.at("units", f'{units!r} is not a system of units; give "si" or "us"')
        self.lang = lang
        self.units = units
        self.missing: set[tuple[str, str]] = set()
        self.translated: dict[str, str] = {}
        self._side = LANGUAGES.index(lang)

    def __call__(self, phrase: str, **places: object) -> str:
        if self._side and phrase not in wording("phrases"):
            self.missing.add(("phrases", f'"{phrase}" = "Japanese"'))
        return (wording("phrases").get(phrase, phrase) if self._side else phrase).format(**places)

    def label(self, *key: str, within: str = "") -> str:
        """The name of a key of the case or the summary. `within` is its parent, which may narrow its meaning."""
        path = (within, *_unnumbered(key))
        parts = []
        end = len(path)
        while end > 1:
            start, entry = _longest("keys", path[:end])
            if not entry:
                self.missing.add(("keys", f'{path[end - 1]} = ["English", "Japanese", "unit, for a result"]'))
            parts.append(entry[self._side] if entry else path[end - 1])
            end = start
        numbers = "".join(f" {part[1:]}" for part in key if part.startswith("#"))
        return " · ".join(reversed(parts)) + numbers

    def unit(self, *key: str, within: str = "") -> str:
        """The unit in which a key of the summary is shown. Under an unknown parent a known name proves nothing."""
        path = (within, *_unnumbered(key))
        known = all(_longest("keys", path[:end])[1] for end in range(1 if within else 2, len(path) + 1))
        entry = _longest("keys", path)[1]
        return self.unit_for(entry[2], *key, within=within) if known and len(entry) > 2 else ""

    def unit_for(self, metric: str, *key: str, within: str = "") -> str:
        """The unit that is shown in place of a metric one. A key may have its own, in units.toml."""
        return self.chosen_unit(metric, _longest("units", (within, *_unnumbered(key)))[1])

    def chosen_unit(self, metric: str, preferred: Sequence[str]) -> str:
        """`preferred` is a metric unit and perhaps a US one. It counts only if it is of the same kind as `metric`."""
        if not preferred or base_of(preferred[0]) != base_of(metric):
            return in_system(metric, self.units)
        return preferred[1] if self.units == "us" and len(preferred) > 1 else in_system(preferred[0], self.units)

    def amount(self, value: float, metric: str) -> str:
        """A result with its unit, such as "12.5 mm" for 0.0125 and "mm"."""
        unit = self.unit_for(metric)
        return f"{in_full(without_round_off(value * scale(unit), unit))} {unit}".rstrip()

    def term(self, kind: str, name: str, otherwise: str | None = None) -> str:
        """A name from one of the lists in terms.toml, such as a `choice`, `check`, `event` or `derived` value."""
        if entry := wording("terms")[kind].get(name):
            return str(entry[self._side])
        if otherwise is None:
            self.missing.add(("terms", f'under [{kind}]: "{name}" = ["English", "Japanese"]'))
        return name if otherwise is None else otherwise

    def message(self, text: str, patterns: str | None = None) -> str:
        """An error, warning, cause or formula that the program wrote in English, in the reader's language.

        `patterns` names a word list of regular expressions to use in place of those for messages.
        """
        if not self._side:
            return text
        from pilefem.report.translation import by_patterns, in_japanese

        found = by_patterns(text, patterns) if patterns else in_japanese(text)
        self.translated[found] = text
        return found

    def plain_message(self, text: str) -> str:
        """A message for the terminal, which cannot set keys as code."""
        return self.message(text).replace("`", "") if self._side else text

    def listed(self, items: Sequence[str]) -> str:
        return (", ", "、")[self._side].join(items)

    def aside(self, text: str, remark: str) -> str:
        """The text with a remark, if there is one, in brackets."""
        return ("{} ({})", "{}（{}）")[self._side].format(text, remark) if remark else text


def _unnumbered(key: Key) -> Key:
    return tuple(part for part in key if not part.startswith("#"))


def _longest(name: str, path: Key) -> tuple[int, list[str]]:
    """The entry of a word list for the longest ending of a path, and where that ending starts."""
    for start in range(len(path)):
        if entry := wording(name).get(".".join(path[start:])):
            return start, entry
    return len(path) - 1, []
