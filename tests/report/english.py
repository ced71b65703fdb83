"""Finding what a Japanese report or terminal still says in English, and telling where its words belong."""

import re
from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.text import Text

from pilefem.cli.tables import paragraphs
from pilefem.report.blocks import Picture, Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.page import _facts
from pilefem.report.word_lists import wording

# Units, functions and short symbols, which Japanese documents print as they are.
SAME = {"rad", "mrad", "min", "max", "sin", "cos", "tan", "tanh", "log", "exp", "pilefem", "khy", "krm", "tip", "des"}
SAME |= {"kip", "ksf", "ksi", "psi", "pcf", "pci", "degrees"}
_WORD = re.compile(
    r"(?<![A-Za-z])[A-Za-z][a-z]{2,}(?![A-Za-z])|[a-z]+_[a-z]+|(?<= )(?:of|in|is|to|at|as|on|no|by)(?= )"
)


def english_in(text, own=()):
    """The English words in a text, but for keys set as code, symbols, proper names and the user's `own` names."""
    text = re.sub(r'`.*?`|_\{.*?\}|".*?"|\$.*?\$', " ", text)
    for name in own:
        text = re.sub(rf"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])", " ", text)
    return [word for word in _WORD.findall(text) if word not in SAME and word not in _proper_names()]


def _proper_names():
    """Such as Chang and Takeda: the word lists keep them in their Japanese."""
    if not _NAMES:
        entries = [*wording("keys").values(), *(one for kind in wording("terms").values() for one in kind.values())]
        japanese = [entry[1] for entry in entries] + [*wording("messages").values(), *wording("coefficients").values()]
        _NAMES.update(re.findall("[A-Z][a-z]+", " ".join(japanese)))
    return _NAMES


_NAMES = set()


def _strings(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _strings(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _strings(item)


def _own_names(case):
    """What the user wrote, which no report translates."""
    names = {case.title, *case.analyses, *case.loads, *case.pile_types}
    names |= {one.name for one in (*case.ground.layers, *(case.structure.parts if case.structure else ()))}
    names |= {text for text in _strings(case.to_dict()) if re.search(r"\.\w{2,4}$", text)}
    return sorted(filter(None, names), key=len, reverse=True)


def texts_of(block, figures=False):
    if isinstance(block, Table):
        yield from _strings([block.title, block.note, [one[:2] for one in block.columns], block.rows, block.formulas])
    elif isinstance(block, Picture):
        yield block.caption
        if figures:
            figure = Figure()
            block.draw(figure)
            yield from (text.get_text() for text in figure.findobj(Text) if not text.get_text().endswith("…"))
    else:
        yield from _strings([block.text, getattr(block, "items", ()), getattr(block, "not_checked", ())])


def lacking(results, figures=False):
    """A line for each thing to add, as "FILE: entry". Empty if the page and the terminal are wholly in Japanese."""
    job = Job(results, "ja")
    texts = [text for block in contents(job) for text in texts_of(block, figures)]
    texts += [*_facts(job), *_strings(list(paragraphs(job.summary, job.names)))]
    own = _own_names(job.case)
    found = {f"{file}.toml: {entry}" for file, entry in job.words.missing}
    meanings = {used.meaning for used in job.coefficients}
    if not (left := {text: words for text in set(texts) if (words := english_in(text, own))}):
        return found
    explained = set(re.findall(r"[A-Za-z_]+", " ".join(found)))
    explained |= {word for name in explained for word in english_in(name)}
    for japanese, english in job.words.translated.items():
        words = set(english_in(japanese, own))
        if any(words.intersection(one) for one in left.values()) and (" " in english or not words <= explained):
            shown = {word for one in left.values() for word in one}
            if " " in english and not (words & shown) - _symbol_names():
                continue
            file = "coefficients" if english in meanings else "messages"
            found.add(f"{file}.toml: a pattern for {english!r}, which now reads {japanese!r}")
            explained |= words
    return found | {f"(source unknown) {text!r}" for text, words in left.items() if not explained.issuperset(words)}


def _symbol_names():
    return {key.rpartition(".")[2] for key in wording("symbols")}
