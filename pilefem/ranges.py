"""Many pile or layer numbers in few characters."""

from collections.abc import Iterable


def ranges(numbers: Iterable[int], most: int | None = None, dash: str = "–", more: str = "…") -> str:
    """Such as "0–3, 8", cut after `most` runs. A spreadsheet would read a hyphen as a date, so `dash` is longer."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][1] >= number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [str(first) if first == last else f"{first}{dash}{last}" for first, last in runs]
    return ", ".join(shown if most is None or len(shown) <= most else [*shown[:most], more])
