"""In Japanese nothing is left in English. A failure lists the lines to add under pilefem/report/wording/."""

import copy
import re
import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest

import pilefem
from pilefem.case.standards import STANDARDS
from pilefem.design.registry import standard_class
from pilefem.foundation.springs.layer_effects import ASSUMPTIONS
from pilefem.inputs.table import Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.symbols import Symbols
from pilefem.report.word_lists import wording
from pilefem.report.words import Words
from tests.report.english import english_in, lacking, texts_of

TEMPLATES = sorted(
    file.name
    for file in files("pilefem.templates").iterdir()
    if file.name.endswith(".toml") and "study" not in file.name
)
# Between them, these have every kind of figure. Drawing all would take too long.
DRAWN = ("pier-design.toml", "building.toml", "earthquake.toml", "site.toml", "wharf.toml")
PROGRAM_NAMES = re.compile(r"\b[a-z]+[0-9]?(?:[+-][xy])?_[a-z]+|\de[+-]?\d|sv'|\becu\b|face strain")


def assert_nothing_lacks(lines):
    assert not lines, "Add to pilefem/report/wording/\n" + "\n".join(sorted(lines))


@pytest.mark.parametrize("template", TEMPLATES)
def test_each_template_is_in_words_on_the_page_and_the_terminal(template):
    results = pilefem.run(pilefem.load(files("pilefem.templates") / template))
    assert_nothing_lacks(lacking(results, figures=template in DRAWN))
    for block in contents(Job(results, "en")):
        for text in texts_of(block):
            bare = re.sub("|".join(["`.*?`", *map(re.escape, [*results.case.analyses, *results.case.loads])]), "", text)
            assert not PROGRAM_NAMES.search(bare), text


def _tables(kind=Table):
    for one in kind.__subclasses__():
        if one.__module__.startswith("pilefem.case"):
            yield one
            yield from _tables(one)


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return [word for word in get_args(annotation) if isinstance(word, str) and word.islower() and len(word) > 2]
    return [word for member in get_args(annotation) for word in _choices(member)]


def test_every_key_and_choice_of_a_case_has_words():
    words = Words("ja")
    known = {key.rpartition(".")[2] for key in wording("keys")} | {"format", "title"}
    for table in _tables():
        for key, field in table.model_fields.items():
            if key not in known:
                words.label(key)
            for choice in _choices(field.annotation):
                words.term("choice", choice)
    assert_nothing_lacks({f"{file}.toml: {entry}" for file, entry in words.missing})


def test_every_unconfirmed_coefficient_has_its_meaning_in_japanese():
    words = Words("ja")
    tables = [ASSUMPTIONS, *(standard_class(name).table for name in STANDARDS)]
    meanings = {one.meaning for table in tables for one in table.values() if not one.confirmed}
    found = {meaning: Symbols(words).formula(words.message(meaning, "coefficients")) for meaning in meanings}
    left = {meaning: japanese for meaning, japanese in found.items() if english_in(japanese)}
    assert_nothing_lacks({f"coefficients.toml: a pattern for {one!r}, now {other!r}" for one, other in left.items()})


def test_what_lacks_words_is_named_with_its_file(building):
    summary = building.summary()
    analysis = summary["analyses"]["y"]
    analysis["novel_figure"] = 1.5
    analysis["checks"]["novel_check"] = {"demand": 1.0, "limit": 2.0, "unit": "kN", "ok": True}
    analysis["warnings"].append("something novel happened")
    changed = copy.copy(building)
    changed.summary = lambda: summary
    assert sorted(line.partition(" = ")[0].partition(", which")[0] for line in lacking(changed)) == [
        "keys.toml: novel_figure",
        "messages.toml: a pattern for 'something novel happened'",
        'terms.toml: under [check]: "novel_check"',
    ]


def test_no_word_list_has_an_entry_twice():
    folder = Path(pilefem.report.__file__).parent / "wording"
    for file in folder.rglob("*.toml"):
        name = file.relative_to(folder).with_suffix("").as_posix()
        assert tomllib.loads(file.read_text(encoding="utf-8")) == wording(name), name
