"""The manual's code runs, and its own assertions hold."""

import re
import runpy
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


def run_page(page, folder):
    blocks = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    script = folder / "page.py"
    script.write_text("\n".join(blocks), encoding="utf-8")
    return runpy.run_path(str(script))


@pytest.mark.parametrize(
    ("page", "result"), [("reference/soil-curves.md", "p"), ("reference/member-laws.md", "moment")]
)
def test_the_examples_of_laws(page, result, tmp_path):
    assert run_page(page, tmp_path)[result].any()
