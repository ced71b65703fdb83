"""The published formats of strong-motion records. Each reader gives None for a file in another format."""

import re
from statistics import fmean

from pilefem.inputs.files import refusal_at
from pilefem.inputs.messages import refusal, shown
from pilefem.readers.record_columns import even_step, refuse_gaps
from pilefem.readers.traces import Trace, choose

_SIZE = r"(?:[0-9]{1,15}(?:\.[0-9]{0,25})?|\.[0-9]{1,25})(?:[eE][+-]?[0-9]{1,2})?"
_NUMBER = re.compile(rf"[+-]?{_SIZE}")
_KIKNET = dict(zip("123456", ("NS", "EW", "UD") * 2, strict=True))
_AGAIN = "fetch the record again, or give its values as plain columns"
_HEADER_WIDTH = 500


def knet(lines: list[str], component: str | None) -> Trace | None:
    """K-NET and KiK-net: gal = (count - mean count) x scale factor."""
    if not lines[0].lower().startswith("origin time"):
        return None
    head = lines[:17]
    rate = _positive(_field(head, rf"Sampling Freq\(Hz\)\s*({_SIZE})\s*Hz", "Sampling Freq(Hz)")[1], "sampling rate")
    duration = float(_field(head, rf"Duration Time\(s\)\s*({_SIZE})$", "Duration Time(s)")[1])
    direction = _field(head, r"Dir\.\s*(\S+)", "Dir.")[1]
    factor = _field(head, rf"Scale Factor\s*({_SIZE})\s*\(gal\)\s*/\s*({_SIZE})$", "Scale Factor")
    peak = float(_field(head, rf"Max\. Acc\. \(gal\)\s*({_SIZE})$", "Max. Acc. (gal)")[1])
    _field(head[16:], "Memo", "Memo.")
    name = _KIKNET.get(direction, direction.replace("-", ""))
    choose([name], component)
    counts = [count for _, row in _rows(lines, 17) for count in row]
    _check_count(len(counts), round(duration * rate))
    scale = _positive(factor[1], "scale factor") / _positive(factor[2], "scale factor")
    mean = fmean(counts)
    values = [(count - mean) * scale for count in counts]
    _check_peak(values, peak, 0.001)
    return Trace("KiK-net" if direction in _KIKNET else "K-NET", name, values, "gal", 1 / rate)


def jma(lines: list[str], component: str | None) -> Trace | None:
    """The Japan Meteorological Agency's CSV: three components, used as stored."""
    if not lines[0].upper().lstrip('"').startswith("SITE CODE"):
        return None
    # A spreadsheet saves it again with its own marks, and pads each row to the width of the first.
    marks = str.maketrans(",;", ".,", '"') if ";" in "".join(lines[6:7]) else str.maketrans("\t", ",", '"')
    lines = [line.translate(marks).rstrip(", ").lstrip() for line in lines]
    head = lines[:7]
    rate = _positive(_field(head, rf"SAMPLING RATE\s*=\s*({_SIZE})\s*Hz", "SAMPLING RATE")[1], "sampling rate")
    unit = _field(head, r"UNIT\s*=\s*([^\s(,]+)", "UNIT")[1]
    names = _field(head[6:], r"(NS|EW|UD)\s*,\s*(NS|EW|UD)\s*,\s*(NS|EW|UD)[\s,]*$", "NS,EW,UD").groups()
    column = choose(names, component)
    rows = _rows(lines, 7, width=3, separator=",")
    refuse_gaps([line for line, _ in rows])
    return Trace("JMA", names[column].upper(), [row[column] for _, row in rows], unit, 1 / rate)


def peer(lines: list[str], component: str | None) -> Trace | None:
    """PEER AT2, with either form of the fourth line."""
    if len(lines) < 4 or "NPTS" not in lines[3].upper():
        return None
    kind = lines[2][:_HEADER_WIDTH].upper()
    unit = re.search(r"UNITS OF\s+([A-Z0-9/^]+)", kind)
    if "ACCELERATION" not in kind or unit is None:
        raise refusal_at(3, f"holds {shown(lines[2])}, not acceleration in a stated unit; give the .AT2 file")
    forms = rf"NPTS\s*=\s*([0-9]{{1,9}})[\s,]+DT\s*=\s*({_SIZE})(?:\s|,|SEC|$)|([0-9]{{1,9}})[\s,]+({_SIZE})\s+NPTS"
    count, step = filter(None, _field(lines[3:4], forms, "NPTS, DT").groups())
    name = lines[1].rpartition(",")[2].split()[:1] if "," in lines[1] else []
    choose(name or [""], component)
    values = [value for _, row in _rows(lines, 4) for value in row]
    _check_count(len(values), int(count))
    return Trace("PEER", "".join(name), values, unit[1], float(step))


def railway(lines: list[str], component: str | None) -> Trace | None:
    """A railway design wave: its name and peak, the count and time step, then pairs of time and gal."""
    peak = re.search(rf"max\s*=\s*[+-]?({_SIZE})\s*\(gal\)", lines[0][:_HEADER_WIDTH], re.IGNORECASE)
    sizes = re.fullmatch(rf"([1-9][0-9]{{0,8}})\s+({_SIZE})", lines[1]) if len(lines) > 1 else None
    if peak is None or sizes is None:
        return None
    choose([""], component)
    rows = _rows(lines, 2, width=2)
    _check_count(len(rows), int(sizes[1]))
    step = even_step([row[0] for _, row in rows], [line for line, _ in rows])
    stated = float(sizes[2])
    if abs(step - stated) > 1e-3 * step:
        raise refusal_at(2, f"states a time step of {stated:g} s but its times advance by {step:g} s; {_AGAIN}")
    values = [row[1] for _, row in rows]
    _check_peak(values, float(peak[1]), 0.5)
    return Trace("railway", "", values, "gal", stated)


def _field(head: list[str], pattern: str, label: str) -> re.Match[str]:
    for line in head:
        if match := re.match(pattern, line[:_HEADER_WIDTH], re.IGNORECASE):
            return match
    raise refusal(f"has no sound line {shown(label)} in its place in the header; {_AGAIN}")


def _positive(text: str, name: str) -> float:
    if float(text) == 0:
        raise refusal(f"has a {name} of 0; {_AGAIN}")
    return float(text)


def _rows(
    lines: list[str], start: int, *, width: int | None = None, separator: str | None = None
) -> list[tuple[int, list[float]]]:
    """(line, numbers) for each filled line after the header."""
    rows = []
    for line, text in enumerate(lines[start:], start + 1):
        if not text:
            continue
        # In fixed columns a minus sign may touch the number before it.
        words = text.split(separator) if separator else re.sub(r"(?<=[0-9])-", " -", text).split()
        words = [word.strip() for word in words]
        for word in words:
            if not _NUMBER.fullmatch(word):
                raise refusal_at(line, f"{shown(word)} is not a number; {_AGAIN}")
        if width not in (None, len(words)):
            raise refusal_at(line, f"should hold {width} values, not {len(words)}; {_AGAIN}")
        rows.append((line, [float(word) for word in words]))
    return rows


def _check_count(found: int, stated: int) -> None:
    if found != stated or not found:
        raise refusal(f"holds {found:,} values where its header promises {stated:,}; {_AGAIN}")


def _check_peak(values: list[float], stated: float, rounding: float) -> None:
    peak = max(map(abs, values))
    if abs(peak - stated) > rounding + 0.02 * stated:
        raise refusal(f"has a peak of {peak:.6g} gal where its header states {stated:g} gal; {_AGAIN}")
