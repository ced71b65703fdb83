"""`pilefem check`."""

from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input, warn


def check(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)], plugin: Plugins = None
) -> None:
    """Validate a case and derive its springs, without solving."""
    from pilefem.job import plans

    with refusing_bad_input():
        job = read_case(case, plugin)
        planned = plans(job)
    warn(warning for plan in planned.values() for warning in plan.group.warnings)
    count = len(job.placed)
    print(f"{case}: valid; {count} pile{'s' * (count > 1)}; analyses: {', '.join(planned)}")
