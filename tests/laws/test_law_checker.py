"""The checker finds each fault that it promises to, and a broken law is named."""

import dataclasses
import math

import numpy as np
import pytest

import elements
import femcore
import materials
from femcore.conformance import check_law

FAULTS = [
    "differs from finite differences",
    "changed its committed state",
    "changed its parameters",
    "left a trial state unwritten",
    "not finite",
    "raised ValueError: too far",
    "raised IndexError",
    "another force once the step is committed",
    "not linear within its linear_range",
    "remembers what happened",
]


@femcore.law(states=1, linear_range=lambda params: np.where(params[:, 0] >= 8, 0.5, 0.0))
def faulty(deformation, params, state, trial):
    """One law with every fault, as each law takes a second to compile."""
    fault, force, tangent = params[0], deformation, 1.0
    if fault != 3 or deformation < 0.5:
        trial[0] = max(state[0], abs(deformation))
    if fault == 0:
        tangent = 1.01
    elif fault == 1:
        state[0] = deformation
    elif fault == 2:
        params[0] = 2.5
    elif fault == 4 and deformation > 0.5:
        force = math.nan
    elif fault == 5 and deformation > 0.5:
        raise ValueError("too far")
    elif fault == 6:
        force = params[1] * deformation
    elif fault == 7:
        force += state[0]
    elif fault == 8:
        force, tangent = math.tanh(deformation), 1.0 - math.tanh(deformation) ** 2
    elif fault == 9:
        # Stiffer beyond the range, if its first move was backward.
        trial[0] = state[0] if state[0] else deformation
        if state[0] < 0.0 and abs(deformation) > 0.5:
            force, tangent = 2.0 * deformation - math.copysign(0.5, deformation), 2.0
    return force, tangent


@pytest.mark.parametrize("fault", range(len(FAULTS)))
def test_each_fault_is_found(fault):
    with pytest.raises(femcore.LawError, match=f"faulty .*{FAULTS[fault]}"):
        check_law(faulty, [fault], 1.0, planes=(1,))


def test_a_sound_law_passes():
    assert check_law(faulty, [-1], 1.0, planes=(1,)) is None


def test_an_unsymmetric_tangent_must_be_declared():
    @femcore.vector_law(components=2)
    def skew(deformation, params, state, trial, force, tangent):
        force[0], force[1] = deformation[0] + deformation[1], deformation[1]
        tangent[0, 0], tangent[0, 1], tangent[1, 0], tangent[1, 1] = 1.0, 1.0, 0.0, 1.0

    with pytest.raises(femcore.LawError, match="symmetric=False"):
        check_law(skew, [0.0], 1.0, planes=(1,))
    check_law(dataclasses.replace(skew, symmetric=False), [0.0], 1.0, planes=(1,))


@pytest.mark.parametrize("fault", [4, 5, 6])
def test_a_solve_names_the_law_that_fails_and_prints_nothing(fault, capfd):
    model = femcore.Model()
    model.add(elements.spring(model.add_nodes((0, 0, 0)), (0,), faulty, [fault]))
    load = femcore.Load().push(0, (0.9, 0, 0, 0, 0, 0))
    with pytest.raises(femcore.LawError, match="faulty"):
        femcore.Path(femcore.System(model, [load])).apply(load)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "law", [materials.elastic_plastic, materials.power_law, materials.soil_spring, materials.peak_oriented]
)
def test_a_short_row_of_parameters_is_refused(law):
    with pytest.raises(ValueError, match=law.name):
        femcore.trace(law, [1.0, 2.0], [0.1])
