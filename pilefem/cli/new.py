"""`pilefem new`."""

import re
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.display import Lang, Language, words_in
from pilefem.cli.terminal import refusing_bad_input, writing
from pilefem.errors import InputError

_NAMED_FILE = re.compile(r'^[^#\n]*\b(?:file|case) = "([^"]+)"', re.MULTILINE)


def new(
    template: Annotated[str | None, typer.Argument(help="Which one. Without it, they are listed.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for <template>.toml.", readable=False)] = Path(),
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace files that are there.")] = False,
    lang: Lang = Language.en,
) -> None:
    """Write a commented case to start from, with any files that it names."""
    from femcore.files import replacing
    from pilefem.inputs.messages import shown, suggestion

    words = words_in(lang)
    known = templates()
    if template is None:
        for name, purpose in known.items():
            print(f"{name:{max(map(len, known))}}  {words(purpose)}")
        return
    with refusing_bad_input(words):
        if (name := template.removesuffix(".toml")) not in known:
            raise InputError.at("", f"no template is named {shown(template)}; {suggestion(name, known)}")
        files = {out / file: text.encode() for file, text in _with_named_files(f"{name}.toml").items()}
        for path, content in files.items():
            with writing(path):
                if not overwrite and path.exists() and path.read_bytes() != content:
                    raise InputError.at(
                        "", "is there already; give another folder with --out, or add --overwrite", path
                    )
        for path, content in files.items():
            with writing(path):
                out.mkdir(parents=True, exist_ok=True)
                with replacing(path) as temporary:
                    temporary.write_bytes(content)
            print(words("Written: {path}", path=path))
    is_study = re.search(r"^case = ", _text(f"{name}.toml"), re.MULTILINE)
    print(
        words("Edit it, then: pilefem {command} {path}", command="study" if is_study else "run", path=next(iter(files)))
    )


def templates() -> dict[str, str]:
    """Each name, with what it is for: the comment on its first line."""
    names = sorted(file.name for file in resources.files("pilefem.templates").iterdir() if file.name.endswith(".toml"))
    return {name.removesuffix(".toml"): _text(name).partition("\n")[0].lstrip("# ") for name in names}


def _text(file: str) -> str:
    return resources.files("pilefem.templates").joinpath(file).read_text(encoding="utf-8")


def _with_named_files(file: str) -> dict[str, str]:
    found = {file: _text(file)}
    for named in _NAMED_FILE.findall(found[file]):
        found |= _with_named_files(named)
    return found
