"""Shear deformation of beams (Timoshenko)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elements.members import Members
from femcore import Block
from femcore.arrays import Array
from materials import linear


@dataclass(frozen=True)
class _Shearing(Members):
    """Members whose slope is the section's rotation plus a shear strain, which is constant along each."""

    strain: Array  # [member, plane, freedom]

    def __getitem__(self, chosen: Array | slice) -> "_Shearing":
        return _Shearing(self.nodes[chosen], self.axes[chosen], self.length[chosen], self.strain[chosen])

    def shape(self, xi: Array, derivative: int) -> Array:
        plain = super().shape(xi, derivative)
        both_slopes = plain[:, :, 0, 4] + plain[:, :, 0, 10]
        return plain + both_slopes[:, :, None, None] * self.strain[:, None]


def with_shear(members: Members, EI: ArrayLike, GA: ArrayLike) -> tuple[Members, Block]:
    """The same members, free to shear, and the block of their shear force (kN) against shear strain.

    Add the block to the model, and build bending, soil and P-delta on the members returned. `GA` (kN) is G times the
    shear area, and stays elastic. `EI` (kN m2) is the first slope of the bending law: it only shapes the deflection,
    so that an elastic member is exact. Each is one number, one for each member, or `[member, plane]`; read shear
    forces with `end_force`, since the block scales its second plane where the two GA differ.

    Args:
        members: Those on which it acts.
        EI: The first slope of the bending law, in kN m2.
        GA: G times the shear area, in kN.
    """
    if isinstance(members, _Shearing):
        raise ValueError("these members shear already")
    given = [np.asarray(value, dtype=float) for value in (EI, GA)]
    if not all((np.isfinite(value) & (value > 0)).all() for value in given):
        raise ValueError("EI and GA must be finite and more than zero")
    bending, shear = (np.broadcast_to(v[:, None] if v.ndim == 1 else v, (len(members), 2)) for v in given)
    length = members.length[:, None]
    curvature = members.shape(np.array([[0.0, 1.0]]), 2)
    # The strain is -(EI/GA) times the third derivative of the deflection, to which it adds 12/length^2 of itself.
    strain = (curvature[:, 0] - curvature[:, 1]) * (bending / (shear * length + 12 * bending / length))[:, :, None]
    # Scaling the second plane lets both share one stiffness.
    shape = strain * np.sqrt(shear / shear[:, :1])[:, :, None]
    block = Block(linear, shear[:, :1], members.nodes, shape, members.length, axes=members.axes, independent=True)
    return _Shearing(members.nodes, members.axes, members.length, strain), block
