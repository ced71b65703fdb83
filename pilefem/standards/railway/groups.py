"""A pile group seen along the load, and the factors for its crowding."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_positive
from pilefem.standards.railway.table import most_specific, reading
from pilefem.standards.rows import PLAN_TOLERANCE, heads_and_push, layout
from pilefem.standards.working import Derived


@dataclass(frozen=True)
class Group:
    """`along` (m) piles in the load's direction by `across` (n), with their centre distances and diameter in m.

    A direction with one pile has no spacing.
    """

    along: int
    across: int
    diameter: float
    spacing_along: float | None = None
    spacing_across: float | None = None

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter)
        for name, count, spacing in self._directions():
            if not (count >= 1 and count % 1 == 0):
                raise InputError.at(name, f"must be a whole number of piles, 1 or more, not {count:g}")
            if count == 1 and spacing is not None:
                raise InputError.at(f"spacing_{name}", f"means nothing with one pile {name}; leave it out")
            if count > 1 and not self.diameter - PLAN_TOLERANCE <= (spacing or 0) < np.inf:
                raise InputError.at(f"spacing_{name}", f"must be the diameter, {self.diameter:g} m, or more")

    @classmethod
    def of(cls, heads: ArrayLike, push: ArrayLike, diameter: float) -> Self:
        """From the heads' (x, y), which must fill a grid square to the plan vector `push`. Spacings are means."""
        rows, along = lines(heads, push)
        files, across = lines(heads, push, across=True)
        if not len(along) * len(across) == len(rows) == len(set(zip(rows, files, strict=True))):
            message = "the railway group factors are for a full grid loaded along one of its sides, and this is not one"
            raise InputError.at("piles", f"{message}; give the analysis an equivalent_grid")
        spacings = (float(np.diff(line).mean()) if len(line) > 1 else None for line in (along, across))
        return cls(len(along), len(across), diameter, *spacings)

    @property
    def spacing_ratio(self) -> float | None:
        """d = (m Lm + n Ln) / (D (m + n)), over the directions that have a spacing. None for a lone pile."""
        spaced = [(count, spacing) for _, count, spacing in self._directions() if spacing is not None]
        if not spaced:
            return None
        return sum(count * spacing for count, spacing in spaced) / (self.diameter * sum(count for count, _ in spaced))

    def _directions(self) -> tuple[tuple[str, int, float | None], ...]:
        return ("along", self.along, self.spacing_along), ("across", self.across, self.spacing_across)


def lines(heads: ArrayLike, push: ArrayLike, *, across: bool = False) -> tuple[NDArray[np.int_], NDArray[np.float64]]:
    """Each pile's row, counted from the back, and each row's position along the push; or the same across it."""
    points, vector = heads_and_push(heads, push)
    position = points @ (vector[::-1] * (-1, 1) if across else vector) / np.hypot(*vector)
    ordered = np.sort(position)
    starts = ordered[np.diff(ordered, prepend=-np.inf) > PLAN_TOLERANCE]
    return np.searchsorted(starts, position, side="right") - 1, starts


def rows(heads: ArrayLike, push: ArrayLike) -> tuple[str, ...]:
    """For each pile: "leading" with none ahead within 45 degrees, else "trailing" with none behind, else "middle"."""
    first, last = layout(heads, push).leading, layout(heads, -np.asarray(push, dtype=float)).leading
    return tuple("leading" if a else "trailing" if z else "middle" for a, z in zip(first, last, strict=True))


def group_factor(group: Group, coefficients: Coefficients) -> Derived:
    """e_g = [1 - 5 {1 - (0.6 - 0.25 k) d^(0.3 + 0.2 k)} {1 - m^-0.22 n^-0.09}]^(4/3), at most 1. It scales kh."""
    rule = reading(coefficients)
    d = group.spacing_ratio
    if d is None:
        return rule.derived("e_g", 1, "", "e_g = 1 for a lone pile", {})
    k = rule["head_fixity"]
    loss = rule["eg_loss"]
    power = rule["eg_power"]
    factor = rule["eg_spacing_factor"] - rule["eg_spacing_factor_per_k"] * k
    exponent = rule["eg_spacing_exponent"] + rule["eg_spacing_exponent_per_k"] * k
    along, across = rule["eg_along_exponent"], rule["eg_across_exponent"]
    base = 1 - loss * (1 - factor * d**exponent) * (1 - group.along**-along * group.across**-across)
    if base <= 0:
        message = f"{group.along} by {group.across} piles {d:.3g} diameters apart are beyond the formula for e_g"
        raise InputError.at("piles", f"{message}, which leaves no kh; widen the spacing, or give the layers' lateral")
    formula = f"e_g = [1 - {loss:g} (1 - {factor:g} d^{exponent:g}) (1 - m^-{along:g} n^-{across:g})]^{power:.4g} <= 1"
    return rule.derived(
        "e_g", min(base, 1) ** power, "", formula, {"m": group.along, "n": group.across, "d": d, "k": k}
    )


def pressure_factor(group: Group, row: str, coefficients: Coefficients, *, ground_moves: bool = False) -> Derived:
    """eta_m eta_n, which scales pe in sand and gravel.

    eta_n = (d / 3)^0.42 n^-0.09, at most 1, where d is the spacing across the load over D.
    """
    rule = reading(coefficients)
    row = choice("row", row, ("leading", "middle", "trailing"))
    if group.spacing_ratio is None:
        return rule.derived("eta", 1, "", "eta = 1 for a lone pile", {})
    name = f"eta_m_{row}_moving" if ground_moves else f"eta_m_{row}"
    if row == "trailing" and group.along == 2:
        name = most_specific(coefficients, "eta_m_rear_of_two", name)
    share = rule[name]
    most = rule["eta_n_max"]
    if group.spacing_across is None:
        return rule.derived("eta", min(share * most, 1), "", "eta = eta_m eta_n <= 1", {"eta_m": share, "eta_n": most})
    d = group.spacing_across / group.diameter
    reference = rule["eta_n_spacing"]
    power = rule["eta_n_spacing_exponent"]
    across = rule["eta_n_across_exponent"]
    crowding = min((d / reference) ** power * group.across**-across, most)
    formula = f"eta = eta_m eta_n <= 1, eta_n = (d / {reference:g})^{power:g} n^-{across:g} <= {most:g}"
    inputs = {"eta_m": share, "eta_n": crowding, "d": d, "n": group.across}
    return rule.derived("eta", min(share * crowding, 1), "", formula, inputs)
