"""Which piles, and which of their series, are worth showing along their length."""

from pilefem.report.job import Data, Groups, alike, checked_piles, forces, governing

MOST_LINES = 6
_USUAL = ("deflection", "moment", "shear", "reaction")
_ELSEWHERE = ("distance", "rotation", "reaction_limit")


def along(pile: Data) -> Data:
    """A time history's envelope, or else the profile."""
    return pile.get("envelope") or pile.get("profile") or {}


def profile_groups(analysis: Data) -> Groups:
    """Piles that differ only in axial force bend alike, and share a line unless that force is drawn."""
    piles = checked_piles(analysis)
    groups = alike(piles, lambda pile: forces(pile | {"head": (pile.get("head") or {}) | {"axial": 0.0}}))
    if piles and "settlement" in along(piles[0]):
        groups = alike(piles, forces)
    return governing(analysis, [group for group in groups if along(piles[group[0]])], MOST_LINES)


def profile_rows(analysis: Data, groups: Groups) -> list[list[str]]:
    """The quantities worth a panel, four to a row: the usual ones, and any other that is not nil."""
    piles = checked_piles(analysis)
    profiles = [along(piles[group[0]]) for group in groups]
    shared = [key for key in profiles[0] if all(key in profile for profile in profiles)]
    acting = [
        key
        for key in shared
        if key.removeprefix("cross_") not in _ELSEWHERE
        and any(abs(value or 0.0) > 1e-6 for profile in profiles for value in profile[key])
    ]
    across = [f"cross_{key}" for key in _USUAL if f"cross_{key}" in acting]
    others = [key for key in acting if key not in (*_USUAL, *across)]
    # A pile under axial load alone has nothing to show sideways.
    bends = len(others) < len(acting)
    usual = [key for key in _USUAL if key in (acting if key == "reaction" else shared)] if bends else []
    # Nor does one whose axial force is the same all along say more of that than its table.
    if bends and set(others) == {"axial", "settlement"} and all(_is_even(profile["axial"]) for profile in profiles):
        others = []
    rows = [usual, across, *(others[start : start + 4] for start in range(0, len(others), 4))]
    return [row for row in rows if row]


def _is_even(values: list[float]) -> bool:
    return max(values) - min(values) <= 1e-3 * max(map(abs, values))


def sections_with(analysis: Data, key: str) -> list[tuple[list[int], int, Data]]:
    """The piles, the section's number and its `bending` or `allowable` curve, for each curve that differs."""
    piles, found = analysis.get("piles") or [], []

    def curves(pile: Data) -> list[Data | None]:
        return [(curve := section.get(key)) and {**curve, "demand": None} for section in pile.get("sections") or ()]

    for group in alike(piles, curves):
        found += [(group, number, curve) for number, curve in enumerate(curves(piles[group[0]])) if curve]
    return found


def corners_that_tell(bending: Data) -> int:
    """Of an M-phi curve: all of them, unless the last only closes a plateau that has no end."""
    curvature = bending["curvature"]
    moment = bending["moment"]
    endless = len(moment) > 1 and curvature[-1] > 50 * curvature[-2] and abs(moment[-1] / moment[-2] - 1) < 1e-3
    return len(moment) - endless
