"""The messages in the source, found by reading it. `python -m tests.report.messages` lists those with no Japanese."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pilefem
from pilefem.report.translation import clauses_of, in_japanese, known_clauses
from pilefem.report.word_lists import wording
from tests.report.english import english_in

ROOT = Path(pilefem.__file__).parent.parent
# With the parts of the solver whose words the product passes on.
SOURCES = ("pilefem", "analyses/classical", "analyses/site", "materials")
# Their text has another word list, is help, is written into a file, or reaches only a programmer in Python.
_OTHER_CALLS = {"words", "Coefficient", "_doubted", "Option", "Argument", "compile", "execute", "executemany"}
_OTHER_CALLS |= {"TypeError", "AttributeError", "KeyError", "ImportError", "AssertionError", "NotImplementedError"}
_OTHER_CALLS |= {"comment", "heading", "note", "split", "cast"}
_OTHER_FILES = re.compile(
    r"report/(?!export)|open_model|shadowing|results/(results|arrays|comparison)|tables/words|_table\.py|signatures"
    r"|conventions|files/schema|study/outputs"
)
# In these, only the text of an error is a message. The rest are formulas, names, and what a file is to hold.
_ONLY_ERRORS = re.compile(r"^export/|verify/template|study/(results|study|storage/checkpoint)")
_ERRORS = {"at", "Problem", "refusal", "refusal_at", "warning"}
_PROSE = re.compile(r"(?:[A-Za-z]{2}|\{\})[,;:]? (?:a )?[a-z]{2}|[a-z]{2}[,;:]? \{\}|^a [a-z]{3}")
_KEYS = re.compile(r"[\w.\[\]]*[_.\[][\w\[\]]+", re.ASCII)
# The file under wording/clauses/ for each part of the source. Any other part's is commands.toml.
_FILES = {"case": "case", "design": "design", "foundation": "foundation", "standards": "standards", "study": "study"}
_FILES |= {"inputs": "values", "text": "values", "readers": "readers", "sheets": "readers"}
_FILES |= {"analyses": "foundation", "materials": "foundation"}
# Text that no reader meets as it stands: marks that the program looks for, and pieces that it completes. The clauses
# that those pieces end up in are in the word lists.
NOT_CLAUSES = {
    "inline table",
    "key part",
    "origin time",
    "disk is full",
    "pilefem results",
    "pilefem study",
    "fe halved",
}
NOT_CLAUSES |= {"face strain", "rise of {}", "earth pressure", "earth pressure lost under water", "surcharge pressure"}
NOT_CLAUSES |= {"The {} of {}", "The {} term", "The {} itself", "The structure {} buoyancy", "{} can be exported"}
NOT_CLAUSES |= {"would be ignored {} size", "give piles[{}] {}anchors", "did you mean {}? Choose", " and {} more"}
NOT_CLAUSES |= {"gives the unit {} {}, where it has no effect on {}", "{} values {}, at equal {}", "{}, and {} more"}
NOT_CLAUSES |= {"damage level of pile {}", "damage level of the pier"}
NOT_CLAUSES |= {"lambda cu", "Kty, as |N| > Nty", ", rounded to {} decimals", "kh = cz kh0, on {}", "{} D in {}"}
NOT_CLAUSES |= {"qd = {} N in {}", "qd of {} with N >= {}", "allowable ductility of the {}'s foundation{}"}
NOT_CLAUSES |= {"ground_class = {}, first_to_yield = {}, liquefied = {}"}


class Message(NamedTuple):
    """`text` has {} for each part that varies. `file` is under pilefem/."""

    text: str
    file: str
    line: int

    @property
    def word_list(self):
        return f"clauses/{_FILES.get(self.file.partition('/')[0], 'commands')}.toml"


def messages() -> Iterator[Message]:
    for path in sorted(path for source in SOURCES for path in (ROOT / source).rglob("*.py")):
        file = path.relative_to(ROOT).as_posix().removeprefix("pilefem/")
        if not _OTHER_FILES.search(file):
            yield from _within(ast.parse(path.read_text(encoding="utf-8")), file, not _ONLY_ERRORS.search(file))


def _within(node, file, wanted):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Assign) and file.startswith("cli/") and node.col_offset == 0:  # the help of an option
        return
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Dimension":  # its name, but not its units
        node = node.args[0]
    if isinstance(node, ast.Call):
        call = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
        if call in _OTHER_CALLS or (call == "ValueError" and "user_" not in file):
            return
        wanted = wanted or call in _ERRORS
        if call in ("Derived", "derived"):  # its name is in terms.toml
            node = ast.Tuple(node.args[1:])
    inner = list(ast.iter_child_nodes(node))
    text = node.value if isinstance(node, ast.Constant) else None
    if isinstance(node, ast.JoinedStr):
        text = "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        inner = [part.value for part in node.values if isinstance(part, ast.FormattedValue)]
    if wanted and isinstance(text, str) and "\n" not in text and _PROSE.search(text):
        yield Message(text.replace("%s", "{}"), file, node.lineno)
    for child in inner:
        yield from _within(child, file, wanted)


def _is_known(text):
    """A piece that is joined to other text is known if a clause holds it. A formula needs only its words."""
    if text in NOT_CLAUSES or any(text in known for known in (known_clauses(), wording("phrases"))):
        return True
    if text[:1] in ("", " ", ",") and any(text in english for english in known_clauses()):
        return True
    samples = dict.fromkeys(text.replace("{}", value) for value in ("1", "I", "sand"))
    if text[0].isupper():
        samples[f"{text.replace('{}', '1')} is not checked: 1."] = None
    is_formula = bool(re.search(r" = |[+^/]|\d", text))
    return any(not _prose_in(in_japanese(sample), is_formula) for sample in samples)


def _prose_in(text, is_formula):
    symbols = {key.rpartition(".")[2] for key in wording("symbols")} | {"sqrt", "sum"} if is_formula else {"ecu"}
    return [word for word in english_in(_KEYS.sub("", text)) if word not in symbols]


def without_japanese() -> Iterator[Message]:
    """Each clause once."""
    seen = set()
    for message in messages():
        lacking = [one for one in clauses_of(message.text) if one not in seen and not _is_known(one)]
        if lacking and not _is_known(message.text):
            seen.update(lacking)
            yield from (message._replace(text=clause) for clause in lacking)


def lines_to_add() -> list[str]:
    return [f"{one.word_list}: {one.text!r} = 'Japanese'  # {one.file}:{one.line}" for one in without_japanese()]


if __name__ == "__main__":
    print("\n".join(lines_to_add()))
