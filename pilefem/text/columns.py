"""Lining up a table for the terminal."""

from collections.abc import Iterator, Sequence


def aligned(rows: Sequence[Sequence[str]], right: bool = True) -> Iterator[str]:
    """A line for each row. The first column is set to the left, and the others to the `right` or else the left."""
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        others = (gap + cell if right else cell + gap for cell, gap in zip(row[1:], gaps[1:], strict=True))
        yield "  ".join(["", row[0] + gaps[0], *others])
