"""Keeping a user's text as text in a CSV file."""

import re


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula, even one that parts columns at semicolons."""
    text = re.sub(r";(?=[\s\"]*[=+@-])", "；", text)
    return "'" + text if re.match(r"'*[=+@＝＋＠－-]", text) else text
