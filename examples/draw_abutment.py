"""Draw one figure from three of the report's plots: python examples/draw_abutment.py [abutment.png]"""

import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import pilefem
from pilefem import report

results = pilefem.run(pilefem.load(Path(__file__).parents[1] / "validation" / "road-abutment.toml"))

with matplotlib.rc_context({"font.size": 9, "axes.titlesize": 10, "axes.titlelocation": "left"}):
    figure = Figure((11, 4), layout="constrained")
    section, curve, moment, reaction = figure.subplots(1, 4, width_ratios=(1.15, 1.9, 0.9, 0.9))
    report.plot_section(results, ax=section).set_title("Abutment on 12 piles")
    report.plot_curve(results, "converged", ax=curve).set_title("Level 2 pushover in liquefied ground")
    report.plot_profile(results, "converged", quantity="moment", ax=moment).set_title("At the response")
    report.plot_profile(results, "converged", quantity="reaction", ax=reaction).set(ylabel="", yticklabels=[])
    moment.get_legend().remove()
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "abutment.png", dpi=110)
