"""`pilefem boring`."""

from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.display import Lang, Language, words_in
from pilefem.cli.terminal import refusing_bad_input, warn


def boring(
    log: Annotated[Path, typer.Argument(help="The boring log (XML, format 1.10 to 5.00).", readable=False)],
    out: Annotated[
        Path | None,
        typer.Option(help="The table to write (.csv or .xlsx). Without it, CSV is printed.", readable=False),
    ] = None,
    n_limit: Annotated[float, typer.Option(help="The most that N is extrapolated to where a test stopped short.")] = 50,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the table if it is there.")] = False,
    lang: Lang = Language.en,
) -> None:
    """Turn a boring log into a layer table to review, with N averaged by layer."""
    from pilefem.readers.boring import read_boring
    from pilefem.readers.layer_table import layer_table_text, write_layer_table

    words = words_in(lang)
    with refusing_bad_input(words):
        found = read_boring(log, n_limit=n_limit)
        if out is not None:
            write_layer_table(found, out, overwrite=overwrite)
    warn(map(words.plain_message, found.warnings), words)
    if out is None:
        print(layer_table_text(found), end="")
        return
    count = len(found.layers)
    layers = words("1 layer") if count == 1 else words("{count} layers", count=count)
    water = words("the log has no water level") if found.water_depth is None else f"water_depth = {found.water_depth:g}"
    places = {"path": out, "layers": layers, "depth": found.layers[-1].bottom, "water": water}
    print(words("{path}: {layers} to {depth:g} m; {water}; review it before use", **places))
