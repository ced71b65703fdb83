"""A MkDocs hook that brings into the site the project's files to which the manual links, such as the examples.

The pages keep plain relative links, which also work in the repository. The README becomes the site's first page.
"""

import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
_TARGET = re.compile(r"(?<=\]\()[\w./-]+(?=[)#])")


def _in_site(path: Path) -> str:
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    if path.parent == ROOT and path.suffix == ".md":
        return "index.md" if path.name == "README.md" else path.name.lower()
    return f"files/{path.relative_to(ROOT).as_posix()}.txt"  # as text, which a browser shows


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = [*ROOT.glob("*.md"), *DOCS.rglob("*.md")]
    linked = {(page.parent / target).resolve() for page in pages for target in _TARGET.findall(page.read_text("utf-8"))}
    for path in sorted(linked | {ROOT / "README.md"}):
        if path.is_file() and not path.is_relative_to(DOCS):
            files.append(File.generated(config, _in_site(path), abs_src_path=str(path)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    folder = Path(page.file.abs_src_path or "").parent
    here = Path(page.file.src_uri).parent

    def moved(target: re.Match[str]) -> str:
        return Path(os.path.relpath(_in_site((folder / target[0]).resolve()), here)).as_posix()

    return _TARGET.sub(moved, markdown)
