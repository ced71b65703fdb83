"""The report's words in each language. What the word lists lack keeps its own name."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from pilefem.errors import InputError

LANGUAGES = ("en", "ja")
Key = tuple[str, ...]


@cache
def _list(name: str) -> dict[str, Any]:
    return tomllib.loads((files("pilefem.report") / "wording" / f"{name}.toml").read_text(encoding="utf-8"))


class Words:
    """Calling it translates one of the report's own phrases and fills its {places}."""

    def __init__(self, lang: str) -> None:
        if lang not in LANGUAGES:
            raise InputError.at("lang", f'{lang!r} is not a language of the report; give "en" or "ja"')
        self.lang, self._side = lang, LANGUAGES.index(lang)

    def __call__(self, phrase: str, **places: object) -> str:
        return (_list("phrases").get(phrase, phrase) if self._side else phrase).format(**places)

    def label(self, *key: str, within: str = "") -> str:
        """The name of a key of the case or the summary. `within` is its parent, which may narrow its meaning."""
        parts, path = [], (within, *_unnumbered(key))
        end = len(path)
        while end > 1:
            start, entry = _longest(path[:end])
            parts.append(entry[self._side] if entry else path[end - 1])
            end = start
        return " · ".join(reversed(parts)) + "".join(f" {part}" for part in key if part.startswith("["))

    def unit(self, *key: str, within: str = "") -> str:
        """The unit in which a key of the summary is shown. Under an unknown parent a known name proves nothing."""
        path = (within, *_unnumbered(key))
        known = all(_longest(path[:end])[1] for end in range(1 if within else 2, len(path) + 1))
        entry = _longest(path)[1]
        return entry[2] if known and len(entry) > 2 else ""

    def term(self, kind: str, name: str, otherwise: str | None = None) -> str:
        """A name from one of the lists in terms.toml: a `choice`, `check`, `event` or `derived` value."""
        entry = _list("terms")[kind].get(name)
        return entry[self._side] if entry else name if otherwise is None else otherwise

    def message(self, text: str) -> str:
        """A formula, cause or warning that the solver wrote in English, with the parts that are known translated."""
        for pattern, japanese in _list("messages").items() if self._side else ():
            text = re.sub(pattern, japanese, text)
        return text

    def listed(self, items: Sequence[str]) -> str:
        return (", ", "、")[self._side].join(items)


def _unnumbered(key: Key) -> Key:
    return tuple(part for part in key if not part.startswith("["))


def _longest(path: Key) -> tuple[int, list[str]]:
    """The entry for the longest ending of a path, and where that ending starts."""
    for start in range(len(path)):
        if entry := _list("keys").get(".".join(path[start:])):
            return start, entry
    return len(path) - 1, []
