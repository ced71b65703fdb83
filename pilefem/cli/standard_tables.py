"""The terminal's lines for a site, a spectrum, the railway's and the port's methods, and a comparison."""

from collections.abc import Sequence
from typing import Any

Data = dict[str, Any]
Rows = tuple[Sequence[str], Sequence[Sequence[str]]]  # headings and rows
Lines = list[str | Rows]

MOST_PERIODS = 11
_COMPARED = (
    ("Standard", "standard", None),
    ("kh (kN/m3)", "kh", (1, 0)),
    ("pu (kPa)", "pu", (1, 1)),
    ("Kv (kN/m)", "Kv", (1, 0)),
    ("Push limit (kN)", "push_limit", (1, 0)),
    ("Pull limit (kN)", "pull_limit", (1, 0)),
    ("Yield moment (kN m)", "yield_moment", (1, 0)),
    ("kh at yield", "yield_kh", (1, 3)),
    ("Sway at yield (mm)", "yield_sway", (1e3, 1)),
    ("Top sway at yield (mm)", "yield_top_sway", (1e3, 1)),
    ("Ductility", "ductility", (1, 2)),
    ("Sway at the response (mm)", "response_sway", (1e3, 1)),
    ("Top sway at the response (mm)", "response_top_sway", (1e3, 1)),
)
_VERDICTS = {True: "OK", False: "FAILS", None: "-"}


def ground_mode(analysis: Data) -> Lines:
    named = f"; ground class {analysis['ground_class']}" if analysis["ground_class"] else ""
    rows = [(str(i), f"{one['bottom']:.2f}", f"{one['Vs']:.1f}") for i, one in enumerate(analysis["layers"])]
    periods = f"Period {analysis['period']:.4g} s; 4 sum(H / Vs) {analysis['quarter_wave_period']:.4g} s{named}"
    return [periods, (("Layer", "Down to (m)", "Vs (m/s)"), rows)]


def site_response(analysis: Data) -> Lines:
    peak = analysis["peak"]
    return [
        f"Peaks of {peak['base_acceleration']:.3g} m/s2 at the base and {peak['surface_acceleration']:.3g} at the top",
        f"The surface moves up to {1e3 * peak['surface_displacement']:.1f} mm; strain up to {peak['strain']:.3%}",
    ]


def spectrum(analysis: Data) -> Lines:
    elastic, required = analysis["spectrum"], analysis["required_yield"] or {"ductilities": [], "khy": []}
    columns = [
        elastic["period"],
        elastic["acceleration"],
        elastic["velocity"],
        elastic["displacement"],
        *required["khy"],
    ]
    rows = [[f"{value:.4g}" for value in row] for row in zip(*columns, strict=True)]
    headings = ["Period (s)", "Sa (m/s2)", "Sv (m/s)", "Sd (m)", *(f"khy, mu {mu:g}" for mu in required["ductilities"])]
    return [(headings, rows[:: -(-len(rows) // MOST_PERIODS)])]


def comparison(analysis: Data) -> Lines:
    columns = analysis["table"]

    def cell(value: Any, form: tuple[float, int] | None) -> str:
        return "-" if value is None else f"{form[0] * value:z.{form[1]}f}" if form else value

    def verdict(check: Data | None) -> str:
        return f"{check['demand']:.3g} / {check['limit']:.3g} {_VERDICTS[check['ok']]}" if check else "-"

    rows = [(label, *(cell(one[key], form) for one in columns)) for label, key, form in _COMPARED]
    for name in dict.fromkeys(name for one in columns for name in one["checks"]):
        rows.append((f"Check {name}", *(verdict(one["checks"].get(name)) for one in columns)))
    rows.append(("Verdict", *(_VERDICTS[one["ok"]] for one in columns)))
    causes = [f"{one['analysis']} yields: {one['yield_cause']}" for one in columns if one["yield_cause"]]
    return [(("", *(one["analysis"] for one in columns)), rows), *causes]


def method(analysis: Data) -> Lines:
    """Of a pushover with a railway or port check."""
    lines: Lines = []
    if found := analysis.get("port"):
        lines.append(f"Under kh {found['response_kh']:.3g}: {_response(found)}")
        if hinge := found["ground_hinge"]:
            where = f"pile {hinge['pile']}, {hinge['distance']:.2f} m from its head"
            lines.append(
                f"First hinge in the ground at kh {hinge['kh']:.4f}, {1e3 * hinge['top_sway']:.1f} mm: {where}"
            )
    if not (found := analysis.get("railway")):
        return lines
    if found.get("ground_class"):
        lines.append(f"Ground {found['ground_class']}, Tg {found['ground_period']:.3f} s")
    if "Teq" in found:
        lines.append(f"The {found['first_to_yield']} yields first; Teq {found['Teq']:.3f} s, {_response(found)}")
    if piles := found.get("damage_levels"):
        levels = {"pile damage": max(piles), "pier damage": found.get("pier_damage_level")}
        levels["stability"] = found.get("stability_level")
        reached = ", ".join(f"{name} level {level}" for name, level in levels.items() if level)
        lines.append(f"For performance {found['performance']}: {reached}")
    if combinations := found.get("combinations"):
        nu = f"nu from {found['nu_lower']:.3g} to {found['nu_upper']:.3g}"
        rows = [
            (f"{one['inertia']:.3g}", f"{one['ground']:.3g}", f"{1e3 * one['sway']:.1f}", f"{one['curvature']:.4g}",
             str(one["damage_level"]), _VERDICTS[one["ok"]])
            for one in combinations
        ]  # fmt: skip
        lines.append(f"Ground displacement, with alpha {found['period_ratio']:.3f} and {nu}:")
        lines.append((("Ra", "Rg", "Sway (mm)", "Curvature (1/m)", "Level", "Verdict"), rows))
    return lines


def _response(found: Data) -> str:
    sways = f"{1e3 * found['yield_sway']:.1f} mm at yield and {1e3 * found['response_sway']:.1f} mm at the response"
    return f"khy {found['khy']:.4f}, ductility {found['ductility']:.3f}; {sways}"


LINES = {"ground-mode": ground_mode, "site-response": site_response, "spectrum": spectrum, "comparison": comparison}
