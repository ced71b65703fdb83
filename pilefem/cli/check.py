"""`pilefem check`."""

from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.display import Lang, Language, words_in
from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input, warn_of_analyses


def check(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    lang: Lang = Language.en,
    plugin: Plugins = None,
) -> None:
    """Validate a case and derive its springs, without solving."""
    from pilefem.job import plans
    from pilefem.report.names import Names

    words = words_in(lang)
    with refusing_bad_input(words):
        job = read_case(case, plugin, words)
        planned = plans(job)
    warnings = [warning for plan in planned.values() for warning in plan.group.warnings]
    warn_of_analyses(warnings, Names(words, job, planned))
    count = len(job.placed)
    piles = words("1 pile") if count == 1 else words("{count} piles", count=count)
    # By the names that --analysis and paths take.
    print(words("{case}: valid; {piles}; analyses: {names}", case=case, piles=piles, names=", ".join(planned)))
