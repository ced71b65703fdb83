"""`pilefem schema`."""

import json


def schema() -> None:
    """Print a JSON Schema of the case file, which gives an editor completion and checks."""
    from pilefem.case.files.schema import case_schema

    print(json.dumps(case_schema(), indent=1))
