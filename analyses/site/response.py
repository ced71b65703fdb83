"""What a site response analysis gives."""

from dataclasses import dataclass

from femcore.arrays import Array


@dataclass(frozen=True, eq=False)
class Peaks:
    """The largest sizes during the record.

    `acceleration` (m/s2, absolute) and `displacement` (m, from the base) are at `depth`, the edges of the slices.
    `strain` and `stress` (kPa) are at `middle`, and so are `modulus_ratio` and `damping`: the values of the last
    iteration in the equivalent-linear method, and those of the loop through the peak strain in the nonlinear one.
    """

    depth: Array
    acceleration: Array
    displacement: Array
    middle: Array
    strain: Array
    stress: Array
    modulus_ratio: Array
    damping: Array


@dataclass(frozen=True, eq=False)
class Response:
    """The free field at the record's own times, as `[time, depth]`.

    `acceleration` (m/s2) is absolute. `velocity` (m/s) and `displacement` (m) are relative to the bottom of the
    layers, whose absolute acceleration is `base_acceleration`: on a rigid base, the record itself.
    `notes` says where the result rests on curves or on a method taken beyond their range.
    """

    time: Array
    depth: Array
    acceleration: Array
    velocity: Array
    displacement: Array
    base_acceleration: Array
    peaks: Peaks
    notes: tuple[str, ...]
