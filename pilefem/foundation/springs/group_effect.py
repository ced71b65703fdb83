"""Each pile's p-multiplier: as given, or from the layout."""

import numpy as np

import materials
from pilefem.foundation.actions.loading import Loading

_REACH = 7.0  # diameters, beyond which no pile shades another


def p_multipliers(loading: Loading) -> list[float]:
    """In pile order. Where the movement reverses, "auto" is the mean of the two senses."""
    piles = loading.case.placed
    given = [pile.entry.p_multiplier for pile in piles]
    if "auto" not in given:
        return list(map(float, given))
    places = np.array([(pile.x, pile.y) for pile in piles])
    diameters = np.array([pile.type.segments[0].section.diameter for pile in piles])
    toward = float(np.degrees(np.arctan2(*loading.sense[::-1])))
    senses = (toward,) if loading.analysis.type in ("static", "pushover") else (toward, toward + 180)

    # Imported here because few cases need it.
    from scipy.spatial import KDTree

    tree, alike = KDTree(places), dict[bytes, float]()

    def automatic(index: int) -> float:
        near = np.array(tree.query_ball_point(places[index], _REACH * diameters.max(), return_sorted=True))
        near = near[np.hypot(*(places[near] - places[index]).T) < _REACH * (diameters[near] + diameters[index]) / 2]
        around, own = places[near] - places[index], int(near.searchsorted(index))
        if (pattern := around.round(9).tobytes() + diameters[near].tobytes()) not in alike:
            factors = [materials.p_multipliers(around, diameters[near], sense)[own] for sense in senses]
            # Rounded, so that piles which differ by round-off alone share their springs.
            alike[pattern] = round(float(np.mean(factors)), 9)
        return alike[pattern]

    return [automatic(index) if factor == "auto" else float(factor) for index, factor in enumerate(given)]
