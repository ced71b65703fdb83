"""From nodes and constraints to numbered equations.

Python hands these kernels its `Frames`, `Couplings` and `Rows` as plain tuples, and gets them back so. Named ones take
longer to pass than a small model takes to number.
"""

from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import allocating, builder, entry, inlined, inner
from femcore.kernels.layout import INDEX, ONE, Frames, Rows

ROUND_OFF = 1e-11  # a component this small beside its vector comes from turning axes, not from the model
BY_PLANE = (0, 4, 1, 3, 2, 5)  # the order of a node's equations: the two of each plane of bending are neighbours

Plain = tuple[Any, ...]


class Couplings(NamedTuple):
    """What the blocks join. `family` is a forest over the freedoms, whose last entry stands for "is loaded".

    `links` holds `linked[0]` pairs of nodes, and has room for a tie to each node besides.
    """

    fixed: Array
    supports: Array
    family: Array
    links: Array
    linked: Array


@inlined
def _is_plain(frames: Frames, nodes: Array, point: int, axes: Array, frame: int) -> bool:
    """Whether a point's nodes differ, are not tied, and have its own axes, so that its shape is its rows."""
    plain = True
    for corner in range(nodes.shape[1]):
        node = np.uint64(nodes[point, corner])
        plain &= frames.master[node] < 0
        for earlier in range(corner):
            plain &= nodes[point, earlier] != nodes[point, corner]
        for i in range(3):
            for j in range(3):
                plain &= axes[frame, i, j] == frames.axes[node, i, j]
    return plain


@inlined
def _copy_row(shape: Array, nodes: Array, point: int, component: int, column: Array, value: Array, end: int) -> int:
    """Append the row of a plain point; returns the new end."""
    for corner in range(nodes.shape[1]):
        first = 6 * nodes[point, corner]
        own = shape[point, component, 6 * corner :]
        for at in range(0, 6, 3):
            noise = ROUND_OFF * (abs(own[at]) + abs(own[at + 1]) + abs(own[at + 2]))
            for i in range(at, at + 3):
                if abs(own[i]) > noise:
                    column[np.uint64(end)] = first + i
                    value[np.uint64(end)] = own[i]
                    end += 1
    return end


@inner
def _turn(axes: Array, frame: int, vector: Array, to_global: bool) -> None:
    """Turn a force and a moment between a frame's axes and the global ones, in place."""
    for at in (0, 3):
        a, b, c = vector[at], vector[at + 1], vector[at + 2]
        noise = ROUND_OFF * (abs(a) + abs(b) + abs(c))
        if noise == 0.0:
            continue
        for i in range(3):
            if to_global:
                value = axes[frame, 0, i] * a + axes[frame, 1, i] * b + axes[frame, 2, i] * c
            else:
                value = axes[frame, i, 0] * a + axes[frame, i, 1] * b + axes[frame, i, 2] * c
            vector[at + i] = value if abs(value) > noise else 0.0


@inner
def _carry(position: Array, node: int, master: int, vector: Array) -> None:
    """Move a global force and moment from a node to its master: the moment gains arm x force."""
    for i in range(3):
        j, k = (i + 1) % 3, (i + 2) % 3
        one = (position[node, j] - position[master, j]) * vector[k]
        other = (position[node, k] - position[master, k]) * vector[j]
        total = vector[3 + i] + one - other
        vector[3 + i] = total if abs(total) > ROUND_OFF * (abs(one) + abs(other)) else 0.0


@builder
def freedom_rows(all_nodes: Plain, depth: int, nodes: Array, axes: Array, shape: Array) -> Plain:
    """Rows over the untied freedoms (6 node + i, in node axes) for `shape[point, component, 6 corner + i]`.

    `shape` is in each point's `axes`. `depth` is the longest chain of ties.
    """
    frames = Frames(*all_nodes)
    count, components, width = shape.shape
    start = np.empty(count * components + 1, INDEX)
    column = np.empty(count * components * width * (depth + 1), INDEX)
    value = np.empty(len(column))
    vector = np.empty(6)
    end = 0
    for point in range(count):
        frame = point if len(axes) > 1 else 0
        plain = _is_plain(frames, nodes, point, axes, frame)
        for component in range(components):
            begin = start[point * components + component] = end
            if plain:
                end = _copy_row(shape, nodes, point, component, column, value, end)
                continue
            for corner in range(width // 6):
                node = nodes[point, corner]
                earlier = end
                for i in range(6):
                    vector[i] = shape[point, component, 6 * corner + i]
                _turn(axes, frame, vector, True)
                while node >= 0:
                    _turn(frames.axes, node, vector, False)
                    for i in range(6):
                        if vector[i] != 0.0 and not frames.tied[node, i]:
                            at = begin
                            while at < earlier and column[at] != 6 * node + i:
                                at += 1
                            if at == earlier:
                                at = end
                                end = end + 1
                                column[at] = 6 * node + i
                                value[at] = 0.0
                            value[at] += vector[i]
                            vector[i] = 0.0
                    master = frames.master[node]
                    if master >= 0:
                        _turn(frames.axes, node, vector, True)
                        _carry(frames.position, node, master, vector)
                    node = master
    start[count * components] = end
    return start, column[:end], value[:end]


@entry
def tie_depth(master: Array, tied: Array, fixed: Array) -> int:
    """The longest chain of ties, or -1 if a freedom is both fixed and tied."""
    most = 0
    for node in range(len(master)):
        depth = 0
        above = master[node]
        while above >= 0:
            depth = depth + 1
            above = master[above]
        most = max(most, depth)
        for i in range(6 if depth else 0):
            if tied[node, i] and fixed[6 * node + i]:
                return -1
    return most


@inner
def _link_nodes(nodes: Array, links: Array, count: int) -> int:
    """Add to the `count` pairs in `links` those of neighbouring corners, once for points that follow each other."""
    for point in range(len(nodes)):
        for corner in range(1, nodes.shape[1]):
            one, other = nodes[point, corner - 1], nodes[point, corner]
            if not count or links[count - 1, 0] != one or links[count - 1, 1] != other:
                links[count, 0], links[count, 1] = one, other
                count += 1
    return count


@allocating
def _outward_order(master: Array, links: Array, used: int) -> Array:
    """Nodes by their number of links or ties from node 0. Eliminated in reverse, a pile group has no fill."""
    count = len(master)
    head = np.empty(count, np.int64)
    seen = np.empty(count, np.bool_)
    for node in range(count):
        head[node] = -1
        seen[node] = False
        if master[node] >= 0:
            links[used, 0], links[used, 1] = node, master[node]
            used += 1
    following = np.empty(2 * used, np.int64)
    for link in range(used - 1, -1, -1):
        for side in range(2):
            following[2 * link + side] = head[links[link, side]]
            head[links[link, side]] = 2 * link + side
    order = np.empty(count, np.int64)
    done = found = 0
    for seed in range(count):
        if not seen[seed]:
            order[found] = seed
            seen[seed] = True
            found += 1
        while done < found:
            at = head[order[done]]
            while at >= 0:
                other = links[at // 2, 1 - at % 2]
                if not seen[other]:
                    order[found] = other
                    seen[other] = True
                    found += 1
                at = following[at]
            done += 1
    return order


@inlined
def _family(parent: Array, member: int) -> int:
    at = np.uint64(member)
    while np.uint64(parent[at]) != at:
        parent[at] = parent[np.uint64(parent[at])]
        at = np.uint64(parent[at])
    return np.int64(at)  # type: ignore[return-value]


@inner
def _join_freedoms(rows: Rows, width: int, fixed: Array, supports: Array, imposed: Array, parent: Array) -> None:
    """Join the freedoms that each bundle of `width` rows couples."""
    loaded = len(parent) - 1
    for bundle in range((len(rows.start) - 1) // width):
        family = -1
        for load in range(len(imposed)):
            for row in range(bundle * width, (bundle + 1) * width):
                if imposed[load, row] != 0.0:
                    family = _family(parent, loaded)
        for at in range(rows.start[bundle * width], rows.start[(bundle + 1) * width]):
            freedom: int = np.int64(rows.column[at])  # type: ignore[assignment]
            if fixed[freedom]:
                held = True
                for load in range(len(supports)):
                    held = held and supports[load, freedom] == 0.0
                if held:
                    continue
                freedom = loaded
            other = _family(parent, freedom)
            if family < 0:
                family = other
            parent[np.uint64(other)] = family


@builder
def couple_block(
    frames: Plain, depth: int, nodes: Array, axes: Array, shape: Array, width: int, imposed: Array, couplings: Plain
) -> Plain:
    """A block's `freedom_rows`, noting what it joins. Its law couples `width` rows, and `imposed` ones are loaded."""
    rows = freedom_rows(frames, depth, nodes, axes, shape)
    into = Couplings(*couplings)
    _join_freedoms(Rows(*rows), width, into.fixed, into.supports, imposed, into.family)
    into.linked[0] = _link_nodes(nodes, into.links, into.linked[0])
    return rows


@builder
def number_equations(coupled: Plain, master: Array, loaded: Array) -> tuple[Array, Array]:
    """The equation of each freedom, outermost node first (-1 if held, or out of reach of loads), and the reverse."""
    couplings = Couplings(*coupled)
    order = _outward_order(master, couplings.links, couplings.linked[0])
    fixed, parent = couplings.fixed, couplings.family
    family = _family(parent, len(parent) - 1)
    for freedom in loaded:
        if not fixed[freedom]:
            parent[_family(parent, np.int64(freedom))] = family
    equation = np.empty(len(fixed), np.int64)
    freedoms = np.empty(len(fixed), np.int64)
    count = 0
    for place in range(len(order) - 1, -1, -1):
        for own in BY_PLANE:
            freedom = 6 * order[place] + own
            equation[freedom] = -1
            if not fixed[freedom] and _family(parent, freedom) == family:
                equation[freedom] = count
                freedoms[count] = freedom
                count += 1
    return equation, freedoms[:count]


@builder
def equation_rows(freedoms: Plain, equation: Array, count: int, supports: Array, imposed: Array) -> Plain:
    """The same rows over the `count` equations and the load factors, columns rising."""
    rows = Rows(*freedoms)
    loads = max(len(supports), len(imposed))
    size = len(rows.start) - 1
    start = np.empty(size + 1, INDEX)
    column = np.empty(len(rows.column) + loads * size, INDEX)
    value = np.empty(len(column))
    end = np.uint64(0)
    for row in range(size):
        begin = start[row] = end
        for at in range(rows.start[row], rows.start[row + 1]):
            number = equation[rows.column[at]]
            if number >= 0 and rows.value[at] != 0.0:
                place = end
                while place > begin and column[place - ONE] > number:
                    column[place] = column[place - ONE]
                    value[place] = value[place - ONE]
                    place -= ONE
                column[place] = number
                value[place] = rows.value[at]
                end += ONE
        for load in range(loads):
            shift = -imposed[load, row] if len(imposed) else 0.0
            if len(supports):
                for at in range(rows.start[row], rows.start[row + 1]):
                    shift += rows.value[at] * supports[load, rows.column[at]]
            if shift != 0.0:
                column[end] = count + load
                value[end] = shift
                end += ONE
    start[size] = end
    return start, column[:end], value[:end]
