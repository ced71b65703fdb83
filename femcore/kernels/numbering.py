"""From nodes and constraints to numbered equations."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import builder, inner
from femcore.kernels.layout import INDEX, Frames, Rows

ROUND_OFF = 1e-11  # a component this small beside its vector comes from turning axes, not from the model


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
def freedom_rows(frames: Frames, depth: int, nodes: Array, axes: Array, shape: Array) -> Rows:
    """Rows over the untied freedoms (6 node + i, in node axes) for `shape[point, component, 6 corner + i]`.

    `shape` is in each point's `axes`. `depth` is the longest chain of ties.
    """
    count, components, width = shape.shape
    start = np.empty(count * components + 1, INDEX)
    column = np.empty(count * components * width * (depth + 1), INDEX)
    value = np.empty(len(column))
    vector = np.empty(6)
    end = 0
    for point in range(count):
        frame = point if len(axes) > 1 else 0
        for component in range(components):
            begin = start[point * components + component] = end
            for corner in range(width // 6):
                node, earlier = nodes[point, corner], end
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
                                at, end = end, end + 1
                                column[at], value[at] = 6 * node + i, 0.0
                            value[at] += vector[i]
                            vector[i] = 0.0
                    master = frames.master[node]
                    if master >= 0:
                        _turn(frames.axes, node, vector, True)
                        _carry(frames.position, node, master, vector)
                    node = master
    start[count * components] = end
    return Rows(start, column[:end], value[:end])


@builder
def outward_order(count: int, links: Array) -> Array:
    """Nodes by their number of links from node 0. Eliminated in reverse, a tree such as a pile group has no fill."""
    head = np.empty(count, np.int64)
    seen = np.empty(count, np.bool_)
    for node in range(count):
        head[node], seen[node] = -1, False
    following = np.empty(2 * len(links), np.int64)
    for link in range(len(links) - 1, -1, -1):
        for side in range(2):
            following[2 * link + side] = head[links[link, side]]
            head[links[link, side]] = 2 * link + side
    order = np.empty(count, np.int64)
    done = found = 0
    for seed in range(count):
        if not seen[seed]:
            order[found], seen[seed] = seed, True
            found += 1
        while done < found:
            at = head[order[done]]
            while at >= 0:
                other = links[at // 2, 1 - at % 2]
                if not seen[other]:
                    order[found], seen[other] = other, True
                    found += 1
                at = following[at]
            done += 1
    return order


@inner
def _family(parent: Array, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member


@builder
def join_freedoms(rows: Rows, width: int, fixed: Array, supports: Array, imposed: Array, parent: Array) -> None:
    """Join the freedoms that each bundle of `width` rows couples. The last entry of `parent` stands for "is driven"."""
    driven = len(parent) - 1
    for bundle in range((len(rows.start) - 1) // width):
        family = -1
        for load in range(len(imposed)):
            for row in range(bundle * width, (bundle + 1) * width):
                if imposed[load, row] != 0.0:
                    family = _family(parent, driven)
        for at in range(rows.start[bundle * width], rows.start[(bundle + 1) * width]):
            freedom: int = np.int64(rows.column[at])  # type: ignore[assignment]
            if fixed[freedom]:
                held = True
                for load in range(len(supports)):
                    held = held and supports[load, freedom] == 0.0
                if held:
                    continue
                freedom = driven
            other = _family(parent, freedom)
            if family < 0:
                family = other
            parent[other] = family


@builder
def number_equations(order: Array, fixed: Array, driven: Array, parent: Array) -> Array:
    """The equation of each freedom, outermost node first; -1 for one that is held or that nothing drives."""
    family = _family(parent, len(parent) - 1)
    for freedom in driven:
        if not fixed[freedom]:
            parent[_family(parent, np.int64(freedom))] = family
    equation = np.empty(len(fixed), np.int64)
    count = 0
    for place in range(len(order) - 1, -1, -1):
        for freedom in range(6 * order[place], 6 * order[place] + 6):
            equation[freedom] = -1
            if not fixed[freedom] and _family(parent, freedom) == family:
                equation[freedom] = count
                count += 1
    return equation


@builder
def equation_rows(rows: Rows, equation: Array, count: int, supports: Array, imposed: Array) -> Rows:
    """The same rows over the `count` equations and the load factors, columns rising."""
    loads = max(len(supports), len(imposed))
    size = len(rows.start) - 1
    start = np.empty(size + 1, INDEX)
    column = np.empty(len(rows.column) + loads * size, INDEX)
    value = np.empty(len(column))
    end = 0
    for row in range(size):
        begin = start[row] = end
        for at in range(rows.start[row], rows.start[row + 1]):
            number = equation[rows.column[at]]
            if number >= 0 and rows.value[at] != 0.0:
                place = end
                while place > begin and column[place - 1] > number:
                    column[place], value[place] = column[place - 1], value[place - 1]
                    place -= 1
                column[place], value[place] = number, rows.value[at]
                end += 1
        for load in range(loads):
            shift = -imposed[load, row] if len(imposed) else 0.0
            if len(supports):
                for at in range(rows.start[row], rows.start[row + 1]):
                    shift += rows.value[at] * supports[load, rows.column[at]]
            if shift != 0.0:
                column[end], value[end] = count + load, shift
                end += 1
    start[size] = end
    return Rows(start, column[:end], value[:end])


@builder
def survey_points(rows: Rows, planes: int, width: int, count: int) -> tuple[Array, Array, Array]:
    """Each point's first and last column (last = -1 if it cannot deform), and which planes deform anywhere."""
    points = (len(rows.start) - 1) // (planes * width)
    first, last = np.empty(points, np.int64), np.empty(points, np.int64)
    used = np.empty(planes, np.bool_)
    for plane in range(planes):
        used[plane] = False
    row = 0
    for point in range(points):
        first[point], last[point] = count, -1
        for plane in range(planes):
            for _ in range(width):
                begin, end = np.int64(rows.start[row]), np.int64(rows.start[row + 1])
                if end > begin:
                    used[plane] = True
                    first[point] = min(first[point], np.int64(rows.column[begin]))
                    last[point] = max(last[point], np.int64(rows.column[end - 1]))
                row += 1
    return first, last, used


@builder
def append_rows(source: Rows, chosen: Array, target: Rows, row: int) -> None:
    """Copy the `chosen` rows into `target` from `row` on."""
    end = np.int64(target.start[row])
    for taken in chosen:
        for at in range(source.start[taken], source.start[taken + 1]):
            target.column[end], target.value[end] = source.column[at], source.value[at]
            end += 1
        row += 1
        target.start[row] = end
