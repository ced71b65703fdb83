"""Every tutorial and how-to works as written, from top to bottom, in a folder that holds only `examples`.

A fenced block is treated by its first line:

    ```toml title="pier.toml"           is saved under that name, in any language
    ```toml title="add to pier.toml"    is added to the end of that file
    ```sh                               is run, line by line. A line that ends with `# status 1` must exit so
    ```python                           is run, and keeps its names for the page's later blocks
    ```text                             must be in what the block before it printed, with each number within 1 %

Any other block is an error, unless the line `<!-- not run: REASON -->` comes before it.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from benchmarks.user_law import kernel_versions
from pilefem.cli import app
from tests.builders import ROOT

PAGES = sorted([*ROOT.glob("docs/tutorials/*.md"), *ROOT.glob("docs/how-to/*.md")])
BLOCK = re.compile(
    r'(?P<excuse><!-- not run: .+ -->\n\n)?^```(?P<language>\w*)(?: title="(?P<title>.+)")?\n(?P<text>(?s:.*?))^```$',
    re.MULTILINE,
)
NUMBER = re.compile(r"\d[\d,]*\.?\d*")


def run_command(line):
    program, *arguments = shlex.split(line, comments=True)
    assert program == "pilefem", line
    status = re.search(r"# status (\d)", line)
    result = CliRunner().invoke(app, arguments, catch_exceptions=False, env={"COLUMNS": "200"})
    assert result.exit_code == (int(status[1]) if status else 0), f"{line}\n{result.output}"
    return result.output


def words_and_numbers(line):
    return NUMBER.sub("#", " ".join(line.split())), [float(one.replace(",", "")) for one in NUMBER.findall(line)]


def is_printed(line, printed):
    words, numbers = words_and_numbers(line)
    lines = map(words_and_numbers, printed.splitlines())
    return any(found == words and values == pytest.approx(numbers, rel=0.01) for found, values in lines)


def run_page(page, capsys):
    """Gives all that the page printed."""
    names = {"__name__": "page"}
    printed = [""]
    for number, block in enumerate(BLOCK.finditer(page.read_text(encoding="utf-8"))):
        text = block["text"]
        if block["excuse"]:
            continue
        if title := block["title"]:
            name = title.removeprefix("add to ")
            before = Path(name).read_text(encoding="utf-8") + "\n" if name != title else ""
            Path(name).write_text(before + text, encoding="utf-8")
        elif block["language"] == "sh":
            printed.append("".join(map(run_command, text.splitlines())))
        elif block["language"] == "python":
            script = Path(f"block_{number}.py").resolve()  # Numba reads the source of a law
            script.write_text(text, encoding="utf-8")
            exec(compile(text, script, "exec"), names)
            printed.append(capsys.readouterr().out)
        else:
            assert block["language"] == "text", f"this block is neither run nor excused:\n{text}"
            missing = [line for line in text.splitlines() if line and not is_printed(line, printed[-1])]
            assert not missing, printed[-1]
    return "".join(printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_page_runs(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed = run_page(page, capsys)
    assert "has no effect" not in printed
    assert max(kernel_versions().values()) <= 1, "an extension made the kernel compile again"
