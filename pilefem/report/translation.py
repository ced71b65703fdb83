"""The program's English messages in Japanese, from the word lists in wording/clauses/ and wording/messages.toml.

A message is cut into clauses at its semicolons, and each is looked up with {} in place of what varies. Of the ways to
read a text, the one that leaves the fewest English words is taken. What no list knows stays as it is.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from pilefem.report.word_lists import wording

_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"|`[^`]*`')
_WORD = re.compile(r"(?<![\w.\[/-])[A-Za-z][a-z]+(?![\w\[/]|\.\w)", re.ASCII)
_PLACE = re.compile(r"\{(\d?)([#*?]?)\}")
_NUMBER = r"([-+]?\d[\d,.]*(?:e[-+]?\d+)?)"
_LIST = re.compile(r'(?:\w+ = )?\S+(?:(?:, | or | and )\S+)+|(?:\w+ = )?"[^"]*"(?:(?:, | or )"[^"]*")+')
_CLAUSE_ENDS = re.compile(r'"(?:[^"\\]|\\.)*"|\([^()]*\)|\[[^\[\]]*\]|(; )')
_LONGEST = 2000  # characters; a longer text is not the program's own


class _Clause(NamedTuple):
    """`clue` is the longest fixed part of the English, which rules out most texts before a pattern is compiled."""

    english: str
    japanese: str
    clue: str


def in_japanese(text: str) -> str:
    """Keys that the user must type stay as they are, set as `code`."""
    return "\n".join(line if len(line) > _LONGEST else _best(line) for line in text.split("\n"))


def by_patterns(text: str, name: str) -> str:
    """After each regular expression of that word list, in turn."""
    for pattern, japanese in _patterns(name):
        text = pattern.sub(japanese, text)
    return text


def clauses_of(text: str) -> list[str]:
    """A semicolon inside quotes or brackets ends no clause."""
    ends = [match for match in _CLAUSE_ENDS.finditer(text) if match[1]]
    starts = [0, *(match.end() for match in ends)]
    return [text[start:end] for start, end in zip(starts, [*(match.start() for match in ends), None], strict=True)]


@cache
def known_clauses() -> dict[str, str]:
    """The Japanese under the English, from all the files of wording/clauses/."""
    folder = files("pilefem.report") / "wording" / "clauses"
    names = sorted(file.name.removesuffix(".toml") for file in folder.iterdir() if file.name.endswith(".toml"))
    return {english: japanese for name in names for english, japanese in wording(f"clauses/{name}").items()}


@cache
def _patterns(name: str) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), japanese) for pattern, japanese in wording(name).items()]


@cache
def _with_places() -> list[_Clause]:
    """The most particular first."""
    found = [
        _Clause(one, other, max(one.split("{}"), key=len)) for one, other in known_clauses().items() if "{}" in one
    ]
    return sorted(found, key=lambda clause: -len(clause.english.replace("{}", "")))


@lru_cache(4096)
def _best(text: str) -> str:
    best = text
    fewest = _english_words(text)
    for reading in _readings(text):
        if (left := _english_words(reading)) < fewest or (left == fewest and best == text):
            best = reading
            fewest = left
        if not fewest:
            break
    return best


def _english_words(text: str) -> int:
    return len(_WORD.findall(_QUOTED.sub(" ", text)))


def _readings(text: str) -> Iterator[str]:
    if text in known_clauses():
        yield known_clauses()[text]
    yield by_patterns(text, "messages")
    if len(clauses := clauses_of(text)) > 1:
        yield "。".join(map(_best, clauses))
    for clause in _with_places():
        if clause.clue in text and (filled := _filled(clause, text)):
            yield filled
    key, colon, said = text.partition(": ")
    if colon:
        yield f"{_part(key)}: {_best(said)}"


def _filled(clause: _Clause, text: str) -> str | None:
    places = _PLACE.findall(clause.japanese)
    numbers = [int(number) - 1 for number, _ in places if number]
    unnumbered = (place for place in range(len(places)) if place not in numbers)
    order = [int(number) - 1 if number else next(unnumbered) for number, _ in places]
    kinds = dict(zip(order, (kind for _, kind in places), strict=True))
    first, *others = map(re.escape, clause.english.split("{}"))
    pattern = first + "".join((_NUMBER if kinds.get(n) == "#" else "(.*?)") + one for n, one in enumerate(others))
    if not (match := re.fullmatch(pattern, text)) or text in match.groups():
        return None
    found = match.groups()
    parts = ({"*": _term, "?": _meaning}.get(kinds[place], _part)(found[place]) for place in order)
    return _PLACE.sub(lambda _: next(parts), clause.japanese)


def _part(text: str) -> str:
    """What varies in a clause. A single word is a key or a name, so it stays."""
    if " " not in text or _QUOTED.fullmatch(text):
        return text
    found = _best(text)
    return text.replace(" or ", " または ").replace(" and ", "、") if found == text and _LIST.fullmatch(text) else found


def _meaning(text: str) -> str:
    """A coefficient's, in brackets. Its key already names it, so one that has no Japanese is left out."""
    found = by_patterns(text, "coefficients")
    return "" if re.search("[a-z]{4}", found) else f"（{found}）"


def _term(text: str) -> str:
    return str(wording("nouns").get(text) or _part(text))
