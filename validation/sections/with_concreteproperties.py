"""Write expected.csv: moments of two reinforced sections by concreteproperties 0.7 (MIT, Robbie van Leeuwen).

Run it where that package is installed. It imports nothing of pilefem, and takes the stress-strain curves from
docs/reference/member-laws.md. concreteproperties deducts the bars from the concrete, which gives the column `net`.
For `gross`, which is what pilefem computes, each bar also carries the compression of the concrete that it displaces.
"""

import csv
import math
from pathlib import Path

import numpy as np
from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.results import MomentCurvatureResults
from scipy.optimize import brentq
from sectionproperties.pre.library import circular_section_by_area, rectangular_section

# In N and mm.
EC, FCK, PEAK, CRUSHING = 25000.0, 28.0, 0.002, 0.0035
ES, FY, BAR_AREA = 200000.0, 420.0, 510.0
TENSILE = 0.23 * FCK ** (2 / 3)
AXIAL = (-1000, 0, 2000, 6000, 10000, 15000)  # kN
CURVATURES = (0.0001, 0.001, 0.003, 0.008)  # 1/m, under 2000 kN


def materials(gross):
    power = EC * PEAK / (EC * PEAK - FCK)
    rising = np.linspace(0.0, PEAK, 17)
    strains = [*rising, CRUSHING]
    stresses = [*(EC * rising * (1 - (rising / PEAK) ** (power - 1) / power)), FCK]
    service = profiles.ConcreteServiceProfile(
        strains=[-1.0, -FY / ES, -TENSILE / EC, *strains],
        stresses=[0, 0, -TENSILE, *stresses],
        ultimate_strain=CRUSHING,
    )
    ultimate = profiles.ConcreteUltimateProfile(
        strains=[-1.0, *strains], stresses=[0, *stresses], compressive_strength=FCK
    )
    steel = profiles.SteelElasticPlastic(yield_strength=FY, elastic_modulus=ES, fracture_strain=0.05)
    if gross:
        at = sorted({-0.05, -FY / ES, *strains, FY / ES, 0.05})
        both = np.clip(ES * np.array(at), -FY, FY) + np.interp(at, strains, stresses)
        steel = profiles.SteelProfile(at, both.tolist(), FY, ES, 0.05)
    return Concrete("concrete", 2.4e-6, service, "grey", ultimate, TENSILE), SteelBar("bar", 7.85e-6, steel, "black")


def with_bars(outline, places, steel):
    for x, y in places:
        outline = add_bar(outline, BAR_AREA, steel, x, y)
    return ConcreteSection(outline, moment_centroid=(0.0, 0.0))


def sections(gross):
    """Each bends along the y of concreteproperties."""
    concrete, steel = materials(gross)
    ring = [(400 * math.cos(angle), 400 * math.sin(angle)) for angle in np.arange(20) * math.pi / 10]
    yield "circle", "x", with_bars(circular_section_by_area(math.pi * 500**2, 64, concrete), ring, steel)
    frame = [(x, y) for x in np.linspace(-530, 530, 7) for y in (-230, 230)]
    frame += [(x, y) for x in (-530, 530) for y in (-230 / 3, 230 / 3)]
    for axis, depth, breadth, places in (("x", 1200, 600, [(y, x) for x, y in frame]), ("y", 600, 1200, frame)):
        outline = rectangular_section(depth, breadth, concrete).shift_section(-breadth / 2, -depth / 2)
        yield "rectangle", axis, with_bars(outline, places, steel)


def moment_at(section, curvature):
    state = MomentCurvatureResults(default_units=section.default_units, theta=0.0, n_target=2000e3)
    face = brentq(section.service_normal_force_convergence, 0.0, CRUSHING, args=(curvature / 1e3, state), xtol=1e-9)
    section.service_normal_force_convergence(face, curvature / 1e3, state)
    return state._m_x_i


def moments(gross):
    """In kN m, by section, axis, axial force and curvature."""
    found = {}
    for name, axis, section in sections(gross):
        for axial in AXIAL:
            found[name, axis, axial, "ultimate"] = section.ultimate_bending_capacity(n=axial * 1e3).m_x / 1e6
        for curvature in CURVATURES:
            found[name, axis, 2000, curvature] = moment_at(section, curvature) / 1e6
    return found


if __name__ == "__main__":
    gross, net = moments(gross=True), moments(gross=False)
    with Path(__file__).with_name("expected.csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["section", "axis", "axial", "curvature", "gross", "net"])
        table.writerows([*point, f"{gross[point]:.5g}", f"{net[point]:.5g}"] for point in gross)
