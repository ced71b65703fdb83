"""Each pile's p-multiplier: as given, or from the layout."""

from collections.abc import Callable

import numpy as np

import materials
from femcore.arrays import Array
from materials.surroundings import aashto_multipliers
from pilefem.case import Modal
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading

_REACH = 7.0  # diameters, beyond which no pile shades another
_ALL_ROUND = range(0, 180, 10)  # degrees


def p_multipliers(loading: Loading, warn: Callable[[str, str], None]) -> list[float]:
    """Each pile's, in pile order. Where the movement reverses, one from the layout is the mean of the two senses.

    Modes that are given no direction move in all, so "auto" then takes the mean of all.
    """
    piles = loading.case.placed
    given = [pile.entry.p_multiplier for pile in piles]
    if not (rules := {one for one in given if isinstance(one, str)}):
        return list(map(float, given))
    places = np.array(loading.heads)
    toward = float(np.degrees(np.arctan2(*loading.sense[::-1])))
    turns = (0,) if loading.analysis.type in ("static", "pushover") else (0, 180)
    undirected = isinstance(loading.analysis, Modal) and loading.analysis.direction is None

    def facing(way: float) -> tuple[Array, tuple[float, ...]]:
        """The width of each pile that faces a movement this way, and the senses of that movement."""
        return np.array([pile.extent(way + 90) for pile in piles]), tuple(way + turn for turn in turns)

    found = {}
    if "auto" in rules:
        ways = _ALL_ROUND if undirected else [toward]
        found["auto"] = np.mean([_by_neighbours(places, *facing(way)) for way in ways], axis=0)
    if "aashto" in rules:
        diameters, senses = facing(toward)
        if undirected:
            warn(loading.key, 'p_multiplier = "aashto" is taken for a movement along x in every mode; give direction')
        try:
            found["aashto"] = np.mean([aashto_multipliers(places, diameters, sense) for sense in senses], axis=0)
        except ValueError as error:
            key = f"piles[{piles[given.index('aashto')].entry_index}].p_multiplier"
            raise InputError.at(key, f'in {loading.key}, {error}; give a number, or "auto"') from None
    # Rounded, so that piles which differ by round-off alone share their springs.
    return [round(float(found[one][i]), 9) if isinstance(one, str) else float(one) for i, one in enumerate(given)]


def _by_neighbours(places: Array, diameters: Array, senses: tuple[float, ...]) -> Array:
    """Reese and Van Impe's factors, worked out once for each pattern of the piles within reach."""
    # Imported here because few cases need it.
    from scipy.spatial import KDTree

    tree = KDTree(places)
    by_pattern: dict[bytes, float] = {}
    factors = np.empty(len(places))
    for index, place in enumerate(places):
        near = np.array(tree.query_ball_point(place, _REACH * diameters.max(), return_sorted=True))
        near = near[np.hypot(*(places[near] - place).T) < _REACH * (diameters[near] + diameters[index]) / 2]
        around = places[near] - place
        if (pattern := around.round(9).tobytes() + diameters[near].tobytes()) not in by_pattern:
            own = int(near.searchsorted(index))
            each = [materials.p_multipliers(around, diameters[near], sense)[own] for sense in senses]
            by_pattern[pattern] = float(np.mean(each))
        factors[index] = by_pattern[pattern]
    return factors
