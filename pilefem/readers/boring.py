"""A boring log in the Japanese exchange format (ボーリング交換用データ), as layers with N averaged in each."""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from pilefem.case.ground import MAX_LAYERS
from pilefem.case.rules.blow_counts import ABSURD_N, DRIVE, Drive
from pilefem.case.tables.soil_names import soil_class
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE, positive
from pilefem.inputs.files import FileName, read_text, reading, refusal_at
from pilefem.inputs.messages import listed, refusal, shown, under
from pilefem.sheets.cells import narrow

__all__ = ["Boring", "BoringLayer", "PenetrationTest", "read_boring"]

MAX_TAGS = 400_000

_SPT = "標準貫入試験"
_NO_WATER = -99.99


class _Version(NamedTuple):
    """The tags of one version of the format. `bottom`, `names` and `symbol` follow the `layer`'s tag."""

    layer: str
    bottom: str
    names: tuple[str, ...]  # old versions name the second soil of an interbedded layer apart
    symbol: str
    hole_length: str
    per_metre: int  # of the penetration's unit


_FIELD_NAME = "工学的地質区分名現場土質名"
_FROM_4 = _Version(_FIELD_NAME, "下端深度", (_FIELD_NAME,), _FIELD_NAME + "記号", "総削孔長", 1000)
_VERSIONS = {
    "1.10": _Version("地質区分", "深度", ("地質名称1", "地質名称2"), "地質記号1", "総掘進長", 100),
    "2.10": _Version("土質岩種区分", "下端深度", ("土質岩種区分1", "土質岩種区分2"), "土質岩種記号1", "総掘進長", 100),
    "3.00": _Version("岩石土区分", "下端深度", ("岩石土名",), "岩石土記号", "総掘進長", 100),
    "4.00": _FROM_4,
    "5.00": _FROM_4,
}


@dataclass(frozen=True)
class PenetrationTest:
    """A standard penetration test that starts at `depth` (m): `blows` over `penetration` (m), and its `N`."""

    depth: float
    blows: float
    penetration: float
    N: float


@dataclass(frozen=True)
class BoringLayer:
    """A layer from `top` to `bottom` (m). `N` is the mean of `tests`, and `Vs` (m/s) is measured; None if unknown."""

    top: float
    bottom: float
    name: str
    symbol: str
    soil: str | None
    N: float | None
    Vs: float | None
    tests: tuple[PenetrationTest, ...]


@dataclass(frozen=True)
class Boring:
    """A log. `elevation` (m) is its collar's and `water_depth` (m) the last level read. `warnings` need review."""

    name: str
    version: str
    elevation: float | None
    water_depth: float | None
    layers: tuple[BoringLayer, ...]
    warnings: tuple[str, ...]


def read_boring(path: FileName, *, n_limit: float = 50.0) -> Boring:
    """Read a log in format 1.10, 2.10, 3.00, 4.00 or 5.00.

    A test's N is blows x 0.3 m / penetration. A test that stopped short is extrapolated no further than `n_limit`.
    Each test belongs to the layer that holds the middle of its drive.

    Args:
        path: The boring log, in XML.
        n_limit: The largest N to which a test is extrapolated, in blows.
    """
    try:
        n_limit = positive().read(n_limit)
    except InputError as error:
        raise InputError(under("n_limit", error.problems)) from None
    with reading(path) as source:
        root = _parse(read_text(source, "log"))
        number = root.get("DTD_version", "").strip()
        if number not in _VERSIONS:
            raise refusal(f"has DTD_version {shown(number)}; convert the log to one of {listed(_VERSIONS)}")
        version = _VERSIONS[number]
        warnings: list[str] = []
        layers = _layers(root, version, _tests(root, version, n_limit, warnings), warnings)
        length = _number(root, f".//{version.hole_length}")
        bottom = layers[-1].bottom
        if length is not None and abs(length - bottom) > 0.005:
            warnings.append(f"the hole is {length:g} m long but its layers reach {bottom:g} m; check the lowest layers")
        if angle := _number(root, ".//掘進角度") or _number(root, ".//角度"):
            warnings.append(f"the hole is inclined {angle:g} degrees; depths are along the hole")
        name = _text(root, ".//ボーリング名")
        elevation = _number(root, ".//孔口標高")
        return Boring(name, number, elevation, _water_depth(root, warnings), layers, tuple(warnings))


def _parse(text: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    if text.count("<") > MAX_TAGS:
        raise refusal(f"has more than {MAX_TAGS:,} tags, the limit for a log; check that this is the right file")
    try:
        # The text is decoded already, and the parser refuses a declaration of Shift_JIS.
        root = fromstring(re.sub(r"\A(\s*)<\?xml[^>\n]*\?>", r"\1", text))
    except ParseError as error:
        reason = str(error).partition(":")[0]
        raise refusal_at(error.position[0], f"is not sound XML ({reason}); export the log again") from None
    except (DefusedXmlException, ValueError, LookupError):
        raise refusal("declares entities or an encoding that no boring log needs; export the log again") from None
    if root.tag != "ボーリング情報":
        raise refusal(f"is not a boring log, as its root is {shown(root.tag)}; give the file with ボーリング情報")
    return root


def _text(parent: Element, path: str) -> str:
    """On one line, with no control characters."""
    return "".join(filter(str.isprintable, " ".join((parent.findtext(path) or "").split())))


def _number(parent: Element, path: str, *, signed: bool = True) -> float | None:
    text = narrow(_text(parent, path))
    if not text:
        return None
    if not re.fullmatch(r"[+-]?(?:[0-9]{1,9}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})", text) or (
        text[0] == "-" and not signed
    ):
        wanted = "a number" if signed else "a number of 0 or more"
        raise refusal(f"{path.removeprefix('.//')} holds {shown(text)}; correct it to {wanted}")
    return float(text)


def _total(test: Element, quantity: str) -> float | None:
    """As stated, or else summed over the increments."""
    total = _number(test, f"{_SPT}_合計{quantity}", signed=False)
    if total is not None:
        return total
    tags = {child.tag for child in test if re.fullmatch(rf"{_SPT}_[0-9]+_[0-9]+{quantity}", child.tag)}
    parts = [part for tag in sorted(tags)[:10] if (part := _number(test, tag, signed=False)) is not None]
    return sum(parts) if parts else None


def _tests(root: Element, version: _Version, n_limit: float, warnings: list[str]) -> list[PenetrationTest]:
    tests = []
    limited = []
    for element in root.iter(_SPT):
        depth = _number(element, f"{_SPT}_開始深度", signed=False)
        blows = _total(element, "打撃回数")
        driven = _total(element, "貫入量")
        if depth is None or blows is None or driven is None or not (blows or driven):
            if depth is not None or blows or driven:
                which = "a test with no depth" if depth is None else f"the test at {depth:g} m"
                warnings.append(f"{which} is incomplete, and is left out")
            continue
        penetration = driven / version.per_metre
        n = Drive(blows, penetration).n_value(n_limit)
        if blows * DRIVE > n * penetration + 1e-6:
            limited.append(f"{depth:g}")
        if blows > ABSURD_N:
            warnings.append(f"the test at {depth:g} m has {blows:g} blows, which no test has; check its N")
        tests.append(PenetrationTest(depth, blows, penetration, n))
    if limited:
        warnings.append(f"the tests at {', '.join(limited)} m stopped short; N is not extrapolated past {n_limit:g}")
    # A test only stops short at 50 blows or more, so the others show whether the unit is the format's.
    finished = [test.penetration for test in tests if 0 < test.blows < 50]
    if finished and not 0.1 < median(finished) < 2:
        unit = "cm" if version.per_metre == 100 else "mm"
        warnings.append(f"the usual penetration is {median(finished):g} m, so N is suspect; this format takes {unit}")
    return sorted(tests, key=lambda test: test.depth)


def _layers(
    root: Element, version: _Version, tests: list[PenetrationTest], warnings: list[str]
) -> tuple[BoringLayer, ...]:
    found = []
    for element in root.iter(version.layer):
        bottom = _number(element, f"{version.layer}_{version.bottom}", signed=False)
        name = "・".join(filter(None, (_text(element, f"{version.layer}_{child}") for child in version.names)))
        symbol = _text(element, f"{version.layer}_{version.symbol}")
        if bottom is not None:
            found.append((bottom, name, symbol))
        elif name:
            raise refusal(f"the layer {shown(name)} has no {version.bottom}; give the depth of its bottom")
    if not 0 < len(found) <= MAX_LAYERS:
        cure = f"give 1 to {MAX_LAYERS:,}, and check that DTD_version is right"
        raise refusal(f"has {len(found)} layers ({version.layer}); {cure}")
    layers = []
    speeds = _shear_waves(root)
    middles = [(round(test.depth + test.penetration / 2, 9), test) for test in tests]
    for (top, _, _), (bottom, name, symbol) in pairwise([(0.0, "", ""), *found]):
        if bottom <= top:
            raise refusal(
                f"the layer {shown(name)} ends at {bottom:g} m, not below {top:g} m; correct its {version.bottom}"
            )
        inside = tuple(test for middle, test in middles if top < middle <= bottom or middle == top == 0)
        n = fmean(test.N for test in inside) if inside else None
        soil = soil_class(name)
        layers.append(BoringLayer(top, bottom, name, symbol, soil, n, _mean_speed(speeds, top, bottom), inside))
        lacks = ["its name does not say sand, clay, gravel or rock"] * (soil is None) + ["it has no test"] * (n is None)
        if lacks:
            blank = " and ".join(["soil"] * (soil is None) + ["N"] * (n is None))
            warnings.append(f"layer {len(layers)}, {shown(name)}: {', and '.join(lacks)}; fill in {blank}")
    if below := [f"{test.depth:g}" for middle, test in middles if middle > found[-1][0]]:
        warnings.append(f"the tests at {', '.join(below)} m lie below the last layer, and are left out")
    return tuple(layers)


def _shear_waves(root: Element) -> list[tuple[float, float, float]]:
    """(top, bottom, speed) of each measured interval."""
    intervals = []
    for element in root.iter("S波試験"):
        top, bottom, speed = (_number(element, f"S波試験_{child}") for child in ("上端深度", "下端深度", "速度"))
        if top is not None and bottom is not None and speed is not None and speed > 0:
            intervals.append((top, bottom, speed))
    return intervals


def _mean_speed(intervals: list[tuple[float, float, float]], top: float, bottom: float) -> float | None:
    """Thickness over travel time, if the intervals cover the layer once."""
    reached = top
    time = 0.0
    for start, end, speed in sorted(
        (max(a, top), min(b, bottom), v) for a, b, v in intervals if a < bottom and b > top
    ):
        if abs(start - reached) > LENGTH_TOLERANCE:
            return None
        reached = end
        time += (end - start) / speed
    return (bottom - top) / time if time > 0 and bottom - reached < LENGTH_TOLERANCE else None


def _water_depth(root: Element, warnings: list[str]) -> float | None:
    read = (_number(element, "孔内水位_孔内水位") for element in root.iter("孔内水位"))
    levels = [level for level in read if level is not None and _NO_WATER < level < 9999]
    if len(set(levels)) > 1:
        warnings.append(f"water was read at {', '.join(f'{level:g}' for level in levels)} m; the last is given")
    return levels[-1] if levels else None
