"""Inputs that a method cannot honour, and inputs that make no sense."""

import math
import subprocess
import sys

import numpy as np
import pytest

from analyses.classical import METHODS, Joint, Load, Pile, PileGroup, Stretch, Unsupported, chang

EI, K = 5e5, 16200.0  # beta = 0.3
LONG = [Stretch(40, EI, K)]
PUSH = Load.along(H=100)


@pytest.mark.parametrize(
    ("method", "stretches", "what", "use"),
    [
        ("chang", [Stretch(5, EI, K), Stretch(30, EI, 2 * K)], "layered ground", "transfer-matrix"),
        ("chang", [Stretch(5, EI, K), Stretch(1, EI), *LONG], "layered ground", "transfer-matrix"),
        ("chang", [Stretch(5, 2 * EI, K), *LONG], "change of section", "transfer-matrix"),
        ("chang", [Stretch(5, EI), Stretch(9.9, EI, K)], "beta L = 2.97", "transfer-matrix"),
        ("chang", [Stretch(5, EI)], "no lateral soil", "transfer-matrix"),
        ("chang", [Stretch(30, EI, lambda _, y: y**-0.5)], "nonlinear soil", "transfer-matrix"),
        ("displacement", [Stretch(30, EI, lambda _, y: y**-0.5)], "nonlinear soil", "transfer-matrix"),
        ("transfer-matrix", [Stretch(30, EI, lambda _, y: K * np.exp(-y / 2e-4))], "reaction falls", "fe"),
    ],
)
def test_refusal_names_the_input_the_pile_and_the_cure(method, stretches, what, use):
    with pytest.raises(Unsupported, match=rf'{what}.* at piles\[1\]; use method "{use}"'):
        METHODS[method](PileGroup([Pile(LONG, 4e5), Pile(stretches, 4e5, x=2)]), PUSH)


def test_chang_says_that_it_ignores_the_tip():
    assert chang(PileGroup([Pile([Stretch(10, EI, K)], 4e5, tip="fixed")]), PUSH).piles[0].long_pile


def test_softening_joint():
    with pytest.raises(Unsupported, match="moment falls"):
        chang(PileGroup([Pile(LONG, 4e5, head=Joint.table([1e-3, 2e-3], [100, 90]))]), PUSH)


@pytest.mark.parametrize(("rotation", "V", "batter"), [("free", 0, 0), ("fixed", 100, 0), ("fixed", 0, 10)])
def test_given_axial_forces_must_be_the_only_ones(rotation, V, batter):
    group = PileGroup([Pile(LONG, 4e5, -2), Pile(LONG, 4e5, 2, batter=batter)], rotation)
    with pytest.raises(Unsupported, match="given axial forces"):
        chang(group, Load.along(H=100, V=V, axial=[500, 600]))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Stretch(0, EI), "positive length"),
        (lambda: Stretch(1, EI, math.nan), "soil modulus"),
        (lambda: Pile([], 1), "one stretch"),
        (lambda: Pile(LONG, -1), "Kv"),
        (lambda: Pile(LONG, 1, batter=90), "batter"),
        (lambda: Pile(LONG, 1, head="hinged"), "head must be"),
        (lambda: Pile(LONG, 1, tip="hinged"), "tip must be"),
        (lambda: PileGroup([]), "one pile"),
        (lambda: PileGroup([Pile(LONG, 1)], "held"), "rotation must be"),
        (lambda: Load([1, 2, 3]), "six components"),
        (lambda: Load.along(H=math.inf), "finite"),
        (lambda: Joint.linear(-1), "first slope"),
        (lambda: Joint.plastic(1, -1), "capacity"),
        (lambda: Joint.table([2, 1], [1, 2]), "increase"),
        (lambda: chang(PileGroup([Pile(LONG, 1)]), Load.along(axial=[1, 2])), "2 axial forces"),
        (lambda: METHODS["transfer-matrix"](PileGroup([Pile([Stretch(9, EI, lambda _, y: -y)], 1)]), PUSH), "soil law"),
    ],
)
def test_nonsense_is_rejected(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_nothing_is_shared_with_the_finite_elements():
    banned = "{'femcore', 'elements', 'materials', 'pilefem', 'numba', 'scipy'}"
    script = f"import analyses.classical; sys.exit(str({banned} & set(sys.modules) or '') or None)"
    # The parent package is left unrun, as it imports the finite-element analyses for its own users.
    bare = "import sys, importlib.util as u; sys.modules['analyses'] = u.module_from_spec(u.find_spec('analyses')); "
    subprocess.run([sys.executable, "-c", bare + script], check=True)
