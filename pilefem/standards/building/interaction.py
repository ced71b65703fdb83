"""The allowable M-N curve of an elastic section, whose faces may reach one stress in compression and one in tension."""

from typing import NamedTuple

from pilefem.standards.working import Derived


class Corner(NamedTuple):
    """`axial` in kN of compression, and `moment` in kN m."""

    axial: Derived
    moment: Derived


def allowable_moment(
    area: float, modulus: float, se: float, fc: float, ft: float, axial: float, unconfirmed: tuple[str, ...]
) -> Derived:
    """The moment (kN m) that brings a face to `fc` or `ft` (kPa), with a prestress `se` and `axial` (kN).

    `area` (m2) and the section `modulus` (m3) are those of the uncracked section.
    """
    stress = se + axial / area
    moment = modulus * max(min(fc - stress, ft + stress), 0.0)
    inputs = {"Z": modulus, "A": area, "N": axial, "se": se, "fc": fc, "ft": ft}
    return Derived("Ma", moment, "kN m", "Z max(min(fc - se - N/A, ft + se + N/A), 0)", inputs, unconfirmed)


def linear_curve(
    area: float, modulus: float, se: float, fc: float, ft: float, unconfirmed: tuple[str, ...]
) -> list[Corner]:
    """The three corners of `allowable_moment`, from tension to compression. It is straight between them."""
    inputs = {"A": area, "se": se, "fc": fc, "ft": ft}
    forces = (
        Derived("Nt", -area * (se + ft), "kN", "-A (se + ft)", inputs, unconfirmed),
        Derived("Nb", area * ((fc - ft) / 2 - se), "kN", "A ((fc - ft) / 2 - se)", inputs, unconfirmed),
        Derived("Nc", area * (fc - se), "kN", "A (fc - se)", inputs, unconfirmed),
    )
    return [Corner(force, allowable_moment(area, modulus, se, fc, ft, force.value, unconfirmed)) for force in forces]
