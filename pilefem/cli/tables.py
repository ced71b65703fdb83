"""The short table of results on the terminal."""

from collections.abc import Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table

from pilefem.cli import standard_tables
from pilefem.ranges import ranges

MOST_ROWS = 8
# The key, heading and decimals of each column of the piles' table.
_PILE_COLUMNS = (
    ("axial", "Axial", 1),
    ("shear", "Shear", 1),
    ("moment", "Head moment", 1),
    ("peak_moment", "First peak", 1),
    ("max_moment", "Max moment", 1),
    ("max_moment_at", "at", 2),
    ("max_shear", "Max shear", 1),
)


def print_summary(summary: dict[str, Any]) -> None:
    # Users' titles and names are text, never markup.
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    if summary["title"]:
        console.print(summary["title"], style="bold")
    several = {name: one for name, one in summary["envelope"].items() if len(one["analyses"]) > 1}
    brief = {name for one in summary["envelope"].values() if one["checks"] for name in one["analyses"]}
    brief = brief if len(brief) > MOST_ROWS else set()
    for name, analysis in summary["analyses"].items():
        if name in brief:
            continue
        console.print(f"\n{name}: {analysis['type']}, {analysis['status'].replace('-', ' ')}", style="bold")
        _print_analysis(console, analysis)
    for situation, worst in (summary["envelope"] if brief else several).items():
        _print_envelope(console, situation, worst, [summary["analyses"][name] for name in worst["analyses"]])
    console.print()


def _print_envelope(console: Console, situation: str, worst: dict[str, Any], runs: list[dict[str, Any]]) -> None:
    verdict = {True: ", OK", False: ", FAILS", None: ""}[worst["ok"]]
    console.print(f"\nEnvelope of {situation}: {len(runs)} analys{'ei'[len(runs) == 1]}s{verdict}", style="bold")
    rows = [
        (
            name,
            f"{one['demand']:.5g}",
            f"{one['limit']:.5g}",
            one["unit"],
            "OK" if one["ok"] else "FAILS",
            one["analysis"],
        )
        for name, one in worst["checks"].items()
    ]
    if rows:
        print_columns(("Check", "Demand", "Limit", "Unit", "Verdict", "Worst in"), rows)
    if worst["unsolved"]:
        console.print(f"  No equilibrium in: {', '.join(worst['unsolved'])}")
    ground = " (liquefied ground)" if worst["liquefaction_governs"] else " (ground not liquefied)"
    console.print(f"  Governing: {worst['governs']}{ground * any(run['liquefied'] for run in runs)}")
    for note in dict.fromkeys(note for run in runs for note in run["not_checked"]):
        console.print(f"  {note}")
    if worst["unconfirmed"]:
        console.print(f"  Unconfirmed coefficients used: {', '.join(worst['unconfirmed'])}")


def _print_analysis(console: Console, analysis: dict[str, Any]) -> None:
    if not (lines := standard_tables.LINES.get(analysis["type"])):
        {"modal": _print_modes, "time-history": _print_motion}.get(analysis["type"], _print_static)(console, analysis)
    for line in (lines or standard_tables.method)(analysis):
        if isinstance(line, str):
            console.print(f"  {line}")
        else:
            print_columns(*line)
    if analysis["checks"]:
        _print_checks(console, analysis["checks"])
    for note in analysis["not_checked"]:
        console.print(f"  {note}")
    if analysis["unconfirmed"]:
        console.print(f"  Unconfirmed coefficients used: {', '.join(analysis['unconfirmed'])}")


def _print_modes(console: Console, analysis: dict[str, Any]) -> None:
    shares = ("share", "cross_share", "vertical_share")
    rows = [
        (str(index), f"{mode['period']:.4g}", *(f"{100 * mode[name]:.1f}" for name in shares))
        for index, mode in enumerate(analysis["modes"][:MOST_ROWS])
    ]
    print_table(console, ("Mode", "Period (s)", "Mass along (%)", "across", "vertical"), rows)


def _print_motion(console: Console, analysis: dict[str, Any]) -> None:
    console.print(f"  Peaks over {analysis['history']['time'][-1]:.4g} s: {_footing(analysis['peak'])}")
    console.print(f"  At the end: {_footing(analysis['footing'])}")
    if peaks := [pile["peak"] for pile in analysis["piles"] if "peak" in pile]:
        axial = (
            f"axial {min(peak['least_axial'] for peak in peaks):z.1f} to {max(peak['axial'] for peak in peaks):z.1f} kN"
        )
        shear, moment = (max(peak[name] for peak in peaks) for name in ("shear", "moment"))
        console.print(f"  Piles: {axial}, shear up to {shear:.1f} kN, moment up to {moment:.1f} kN m")
    first = {event["kind"]: event["time"] for event in reversed(analysis["events"])}
    if first:
        console.print(
            "  First " + ", ".join(f"{kind} at {first[kind]:.2f} s" for kind in sorted(first, key=first.__getitem__))
        )


def _print_static(console: Console, analysis: dict[str, Any]) -> None:
    console.print(f"  At factor {analysis['factor']:.4g}: {_footing(analysis['footing'])}")
    if point := analysis.get("yield"):
        kh = "" if point["kh"] is None else f" (kh {point['kh']:.4f})"
        console.print(
            f"  Yield at factor {point['factor']:.4f}{kh}: sway {1e3 * point['sway']:.2f} mm; {point['cause']}"
        )
    elif "yield" in analysis and analysis["piles"]:
        console.print("  The foundation does not yield.")
    state = analysis.get("response", analysis)
    if "response" in analysis:
        console.print(f"  Response at factor {state['factor']:.4f}: {_footing(state['footing'])}")
    if pier := state.get("pier"):
        console.print(
            f"  Pier: top sway {1e3 * pier['top_sway']:z.2f} mm, moment at its base {pier['base']['moment']:z.1f} kN m"
        )
    if ground := state.get("bearing"):
        console.print(
            f"  Ground: {ground['force']:.1f} kN on {ground['share']:.0%} of it, up to {ground['pressure']:.1f} kPa"
        )
    if beams := state.get("grillage"):
        console.print(
            f"  Grillage: moments from {beams['hogging']:z.1f} to {beams['sagging']:z.1f} kN m, sagging positive"
        )
    if state["piles"]:
        _print_piles(console, state["piles"], "at the response" if "response" in analysis else "at the last step")


def _print_checks(console: Console, checks: dict[str, dict[str, Any]]) -> None:
    by_pile, rows = any("pile" in check for check in checks.values()), []
    for name, check in checks.items():
        worst = (str(check.get("pile", "")), f"{check['margin']:.2f}" if check.get("margin") else "") * by_pile
        figures = (f"{check['demand']:.5g}", f"{check['limit']:.5g}", check["unit"])
        rows.append((name, *figures, *worst, "OK" if check["ok"] else "FAILS"))
    print_table(console, ("Check", "Demand", "Limit", "Unit", *("Pile", "Margin") * by_pile, "Verdict"), rows)


def _footing(footing: dict[str, float]) -> str:
    shown = []
    for name, value in footing.items():
        if not name.startswith(("cross", "twist")) or abs(value) >= 5e-7:
            length = name.endswith(("sway", "settlement"))
            shown.append(f"{name.replace('_', ' ')} {1e3 * value:z.{2 if length else 3}f} {'mm' if length else 'mrad'}")
    return ", ".join(shown)


def _print_piles(console: Console, piles: list[dict[str, Any]], when: str) -> None:
    """Piles with the same figures share a row. Of many, those that hold an extreme are shown."""
    alike: dict[tuple[float, ...], list[int]] = {}
    for index, pile in enumerate(piles):
        figures = (pile | pile["head"]).get
        alike.setdefault(tuple(round(figures(key), digits) for key, _, digits in _PILE_COLUMNS), []).append(index)
    shown = list(alike)
    if len(shown) > MOST_ROWS:
        forces = [column for column, (key, _, _) in enumerate(_PILE_COLUMNS) if not key.endswith("_at")]
        extremes = {pick(shown, key=lambda row: row[column]) for column in forces for pick in (min, max)}
        shown = [row for row in shown if row in extremes]
        when += f", the extremes of {len(piles)}"
    names = {row: ranges(alike[row], 4, dash="-", more="...") for row in shown}
    formats = [f"z.{digits}f" for _, _, digits in _PILE_COLUMNS]
    rows = [(names[row], *map(format, row, formats)) for row in shown]
    console.print(f"  Piles {when} (kN, m):")
    print_columns(("Pile", *(heading for _, heading, _ in _PILE_COLUMNS)), rows)


def print_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """One line a row however narrow the terminal, so that no name or number is broken."""
    widths = [max(map(cell_len, column)) for column in zip(headings, *rows, strict=True)]
    for row in (headings, *rows):
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        print("", row[0] + gaps[0], *(gap + cell for gap, cell in zip(gaps[1:], row[1:], strict=True)), sep="  ")


def print_table(console: Console, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table = Table(box=box.SIMPLE_HEAD if console.is_terminal else None, show_edge=False, padding=(0, 0, 0, 2))
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console.print(table, soft_wrap=False)
