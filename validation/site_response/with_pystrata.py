"""Print the equivalent-linear values that tests/site/test_site_response.py holds. Needs pystrata and pandas.

Nothing of pilefem is used. The site is 6 m, 12 m and 10 m of soil with Hardin-Drnevich curves on rock of 500 m/s.
"""

from importlib.metadata import version

import numpy as np
import pystrata

GRAVITY = 9.80665
DT = 0.01
# Thickness, Vs, unit weight, reference strain, largest damping, slices
LAYERS = [(6, 150, 18, 6e-4, 0.22, 8), (12, 120, 16, 1.8e-3, 0.17, 20), (10, 250, 19, 1e-3, 0.2, 8)]


def record():
    """In m/s2."""
    time = DT * np.arange(1000)
    waves = sum(np.sin(2 * np.pi * hertz * time + hertz) for hertz in (0.7, 1.3, 2.9, 6.1))
    return 0.4 * waves * np.sin(np.pi * time / 10) ** 4


def profile():
    strain, layers = np.logspace(-8, -1, 400), []
    for thickness, velocity, weight, reference, most, slices in LAYERS:
        ratio = 1 / (1 + strain / reference)
        modulus = pystrata.site.NonlinearProperty("", strain, ratio, "mod_reduc")
        damping = pystrata.site.NonlinearProperty("", strain, 0.02 + most * (1 - ratio), "damping")
        soil = pystrata.site.SoilType("", weight, modulus, damping)
        layers += [pystrata.site.Layer(soil, thickness / slices, velocity) for _ in range(slices)]
    return pystrata.site.Profile([*layers, pystrata.site.Layer(pystrata.site.SoilType("", 20, None, 0.0), 0, 500)])


def main():
    print("pystrata", version("pystrata"))
    for field in ("within", "outcrop"):
        site = profile()
        motion = pystrata.motion.TimeSeriesMotion("", "", DT, record() / GRAVITY, fa_length=8192)
        solve = pystrata.propagation.EquivalentLinearCalculator(0.65, tolerance=1e-6, max_iterations=300)
        source = site.location(field, index=-1)
        solve(motion, site, source)
        for depth in (0.0, 10.0):
            history = GRAVITY * motion.calc_time_series(solve.calc_accel_tf(source, site.location("within", depth)))
            print(f"{field}, {depth:g} m: peak {np.abs(history).max():.5g}, at 5 s {history[500]:.5g} m/s2")
        print(f"{field}: strains in slices 4, 20, 32:", *(f"{site[i].strain_max:.5g}" for i in (4, 20, 32)))


if __name__ == "__main__":
    main()
