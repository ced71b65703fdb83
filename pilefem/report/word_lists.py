"""Reading the word lists in wording/."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def wording(name: str) -> dict[str, Any]:
    """One file of the folder wording/."""
    text = files("pilefem.report").joinpath("wording", *f"{name}.toml".split("/")).read_text(encoding="utf-8")
    return tomllib.loads(_without_repeats(text))


def _without_repeats(text: str) -> str:
    """Two branches that add the same entry merge cleanly, and must not stop every report. A test names the repeat."""
    lines: dict[tuple[str, str], str] = {}
    section = ""
    for line in text.splitlines():
        section = line if line.startswith("[") else section
        key = re.match(r"""('[^']*'|"(?:[^"\\]|\\.)*"|[\w-]+) =""", line)
        lines.setdefault((section, key[1].strip('"') if key else line), line)
    return "\n".join(lines.values())
