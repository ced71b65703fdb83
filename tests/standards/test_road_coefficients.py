import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import pytest

from pilefem.errors import InputError
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.earthquake_table import EARTHQUAKE
from pilefem.standards.road.pile_table import PILES


def test_every_coefficient_of_a_cast_pile_is_read_by_some_rule(case, pile, section, with_layer, edit):
    read = set()

    class Watched(Coefficients):
        def __getitem__(self, name):
            read.add(name)
            return super().__getitem__(name)

    code = Watched(road.COEFFICIENTS)
    road.axial_stiffness(pile, code)
    road.moment_curvature(section, 0, code, "")
    road.rotation_limit(code)
    for keys in ({}, {"soil": "gravel"}, {"soil": "clay", "c": 300}, {"soil": "clay", "N": 1}, {"soil": "clay"}):
        varied = replace(with_layer(7, E0=None, **keys), type=edit(pile.type, qd=None))
        road.subgrade_reaction(varied.ground, 7, road.loading_width(varied, code).BH.value, code, condition="level2")
        road.pressure_limit(varied.ground, 7, 29, 30, code, leading=False)
        road.pull_limit(varied, code)
        with suppress(InputError):
            road.push_limit(varied, code)
    for diameter, fck, count in [
        (1, 18e3, 20),
        (1, 24e3, 20),
        (1, 22e3, 3),
        (1, 35e3, 8),
        (2, 28e3, 12),
        (8, 24e3, 150),
        (5, 24e3, 3),
    ]:
        with suppress(InputError):
            bars = [edit(section.bars[0], count=count)]
            road.shear_capacity(edit(section, diameter=diameter, fck=fck, bars=bars), 0, 1, code, "")
    first = case.placed[0]
    strong = edit(first.type, section=edit(section, bars=[edit(section.bars[0], grade="SD490")]))
    road.ductility_limit("abutment", [first], code)
    road.ductility_limit("abutment", [first._replace(entry=edit(first.entry, batter=5), type=strong)], code)
    road.moment_curvature(section, 0, code, "", motion="type1")
    assert read == set(road.COEFFICIENTS) - set(PILES) - set(EARTHQUAKE)


def test_the_codes_own_values_pass_as_overrides():
    road.coefficients({name: item.value for name, item in road.COEFFICIENTS.items() if item.value is not None})


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("kh_etak", 1, 'did you mean "kh_eta_k"'),
        ("kh_plate_width", 0, "more than zero"),
        ("friction_tip_gap_diameters", -1, "0 or more"),
        ("kh_width_exponent", -0.75, "from 0 to 1"),
    ],
)
def test_bad_overrides_name_their_key(name, value, words):
    with pytest.raises(InputError, match=f"coefficients.{name}: .*{words}"):
        road.coefficients({name: value})


def test_the_rules_load_without_scipy():
    script = "import sys, pilefem.standards.road; sys.exit('scipy.optimize' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
