"""The line on which each key of a TOML file stands, which the TOML parser does not keep."""

import os
import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pilefem.text.decoding import decoded
from pilefem.text.spelling import join_keys, key_part

MAX_DEPTH = 32

# An unclosed string runs to the end of its line or file, so that no text is scanned twice.
_STRING = r'''"""(?:[^"\\]++|\\[\s\S]?|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.?)*+"?'''
_LITERAL = r"""'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?"""
_TEXT_OR_COMMENT = re.compile(rf"{_STRING}|{_LITERAL}|#.*")
_TOKEN = re.compile(rf"""{_STRING}|{_LITERAL}|#.*|[\n\[\]{{}}=,.]|[^\s\[\]{{}}=,.#"']+""")
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_DEPTH}}}")
_LAST_PART = re.compile(r"(?:^|[.\[])[^.\[]*$")


def nests_too_deeply(text: str) -> bool:
    """Whether keys or brackets nest so deeply that the TOML parser would stall or overflow."""
    bare = _TEXT_OR_COMMENT.sub("s", text)
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_DEPTH:
            return True
    return _DEEP_KEY.search(bare) is not None


def find_lines(path: str, keys: Sequence[str]) -> list[int | None]:
    """The line of each key, or of the nearest table around it; None where the file does not show one."""
    # Only a regular file can be read a second time.
    try:
        text = decoded(path) if os.path.isfile(path) else ""
    except (OSError, ValueError):
        text = ""
    outward = [list(_outward(key)) for key in keys]
    wanted = {key for chain in outward for key in chain}
    lines: dict[str, int] = {}
    if not nests_too_deeply(text):
        for key, line in _scan(text):
            if key in wanted:
                lines.setdefault(key, line)
    return [next((lines[key] for key in chain if key in lines), None) for chain in outward]


def _outward(key: str) -> Iterator[str]:
    while key:
        yield key
        key = _LAST_PART.sub("", key, count=1)


@dataclass
class _Bracket:
    """An open list, with the index of its current entry, or an open inline table, with None."""

    key: str
    index: int | None


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match.group()
        if not token.startswith("#"):
            yield token, line
            line += token.count("\n")


def _name(token: str) -> str:
    if token[0] in "\"'":
        try:
            return key_part(tomllib.loads(f"name = {token}")["name"])
        except tomllib.TOMLDecodeError:
            return token
    return key_part(token)


def _scan(text: str) -> Iterator[tuple[str, int]]:
    """(key, line) for every table, key and list entry, in file order."""
    tokens = _tokens(text)
    last_entry: dict[str, int] = {}
    brackets: list[_Bracket] = []
    header = key = ""
    in_value = False
    for token, line in tokens:
        inner = brackets[-1] if brackets else None
        if token == "\n":
            if inner is None:
                key = header
                in_value = False
        elif token in ("]", "}"):
            del brackets[-1:]
            in_value = True
        elif token == "," and inner is not None:
            key = inner.key
            in_value = inner.index is not None
            if inner.index is not None:
                inner.index += 1
        elif in_value:
            if inner is not None and inner.index is not None:
                key = f"{inner.key}[{inner.index}]"
                yield key, line
            if token in ("[", "{"):
                in_value = token == "["
                brackets.append(_Bracket(key, 0 if in_value else None))
        elif token == "[":
            key = ""
            for key in _header(tokens, last_entry):
                yield key, line
            header = key
        elif token == "=":
            in_value = True
        elif token != ".":
            key = join_keys(key, _name(token))
            yield key, line


def _header(tokens: Iterator[tuple[str, int]], last_entry: dict[str, int]) -> Iterator[str]:
    """The keys along a [header] or [[header]], outermost first. `last_entry` counts the [[headers]] met so far."""
    key = ""
    is_entry = False
    for token, _ in tokens:
        if token in ("]", "\n"):
            break
        if token == "[":
            is_entry = True
        elif token != ".":
            key = join_keys(f"{key}[{last_entry[key]}]" if key in last_entry else key, _name(token))
            yield key
    if is_entry:
        last_entry[key] = last_entry.get(key, -1) + 1
        yield f"{key}[{last_entry[key]}]"
