"""No law gives out energy, and the checker finds one that does."""

import numpy as np
import pytest

import elements
import femcore
import materials

SKELETON = ([0.002, 0.015, 0.05], [40.0, 100.0, 130.0])


@pytest.mark.parametrize("rule", [materials.takeda_params, materials.clough_params])
def test_a_small_triangle_after_yield_gives_out_nothing(rule):
    loop = [[0.004, 0.014], [0.009, 0.004], [0.005, 0.008]]
    turns = np.array([[0, 0], [0.006, -0.019], [0.005, -0.024], *loop * 100, loop[0]])
    along = np.linspace(0, len(turns) - 1, 400 * (len(turns) - 1) + 1)
    path = np.column_stack([np.interp(along, range(len(turns)), column) for column in turns.T])
    force = femcore.trace(materials.peak_oriented, rule(SKELETON), path[:, None])[0][:, 0]
    work = ((force[1:] + force[:-1]) / 2 * np.diff(path, axis=0)).sum(axis=1)
    assert work.cumsum().min() >= 0
    assert work[-1200:].sum() > -1e-6


def test_the_checker_finds_a_law_that_gives_out_energy():
    @femcore.law(states=1)
    def backward(deformation, params, state, trial):
        """A slider whose force has the wrong sign, so that its loops run the wrong way round."""
        stretch = min(max(deformation - state[0], -0.1), 0.1)
        trial[0] = deformation - stretch
        return 2 * deformation - stretch, 1.0 if abs(stretch) < 0.1 else 2.0

    with pytest.raises(femcore.LawError, match="backward gives out energy"):
        femcore.check_law(backward, [0.0], 1.0, planes=(1,))


def test_the_mean_moment_element_passes_the_checker():
    model = femcore.Model()
    members = elements.Members.between(model, model.add_nodes([(0, 0, 0), (0, 0, 1)]))
    beam = elements.bending(
        members, materials.multilinear, materials.multilinear_params(SKELETON), integration=elements.MEAN
    )
    soil = elements.lateral_soil(members, materials.elastic_plastic, [1e4, 100, 100], integration=elements.MEAN)
    femcore.check_element(model, beam, 0.1)
    femcore.check_law(soil.law, soil.params, 0.1)
