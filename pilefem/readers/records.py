"""Read a strong-motion record, telling its format from its content."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pilefem.errors import InputError
from pilefem.inputs.fields import TEXT, Reader, positive
from pilefem.inputs.files import FileName, read_text, reading
from pilefem.inputs.messages import listed, refusal, shown, under
from pilefem.readers.record_columns import holds_numbers, plain_columns, split_columns
from pilefem.readers.record_formats import jma, knet, peer, railway
from pilefem.readers.traces import ACCELERATIONS, Trace
from pilefem.sheets.headings import fold
from pilefem.sheets.workbooks import workbook_bytes, workbook_lines

__all__ = ["Record", "read_record"]

_LARGEST = 10 * ACCELERATIONS["g"]
_SHORTEST_STEP = 1e-6  # s
_LONGEST_STEP = 0.5  # s


@dataclass(frozen=True, eq=False)
class Record:
    """Ground `acceleration` (m/s2, read-only) at every `time_step` (s), starting from time 0.

    `format` is "K-NET", "KiK-net", "JMA", "PEER", "railway" or "columns". `component` is empty if the file names none.
    """

    time_step: float
    acceleration: NDArray[np.float64]
    format: str
    component: str


def read_record(
    path: FileName, *, component: str | None = None, unit: str | None = None, time_step: float | None = None
) -> Record:
    """Read K-NET, KiK-net, JMA CSV, PEER AT2, a railway design wave, or plain columns.

    Whatever is given must agree with what the file states.

    Args:
        path: The file of ground motion.
        component: Which one, where the file holds several: "NS", "EW", "UD", or a column's heading.
        unit: That of the acceleration, such as "gal", where the file does not state it.
        time_step: Between samples, in s, where the file does not state it.
    """
    component = _argument("component", TEXT, component)
    unit = _argument("unit", TEXT, unit)
    time_step = _argument("time_step", positive(), time_step)
    with reading(path) as source:
        trace = _trace(source, component, time_step)
        if len(trace.values) < 2:
            raise refusal("holds fewer than two values; give the whole record")
        step = _time_step(trace.time_step, time_step)
        acceleration = np.array(trace.values, dtype=np.float64) * _factor(trace.unit, unit)
        peak = float(np.abs(acceleration).max())
        if peak > _LARGEST:
            raise refusal(f"has a peak of {peak:.4g} m/s2, over 10 g, which no earthquake has; check the unit")
    acceleration.flags.writeable = False
    return Record(step, acceleration, trace.format, trace.component)


def _argument(name: str, reader: Reader, value: Any) -> Any:
    try:
        return None if value is None else reader.read(value)
    except InputError as error:
        raise InputError(under(name, error.problems)) from None


def _trace(source: str, component: str | None, time_step: float | None) -> Trace:
    if content := workbook_bytes(source):
        sheets = {title: lines for title, lines in workbook_lines(content, None).items() if holds_numbers(lines)}
        if len(sheets) > 1:
            raise refusal(f"has several sheets, {listed(sheets)}; save the record's sheet alone, or as CSV")
        return plain_columns(next(iter(sheets.values()), []), "", component, time_step)
    text = read_text(source, "record")
    lines = [line.strip() for line in text.split("\n")]
    for reader in (knet, jma, peer, railway):
        if trace := reader(lines, component):
            return trace
    return plain_columns(*split_columns(text), component, time_step)


def _factor(stated: str | None, given: str | None) -> float:
    """To m/s2."""
    factors = set()
    for unit in (stated, given):
        if unit is not None:
            name = fold(unit).replace("sec", "s").replace("^", "").replace("/s/s", "/s2").replace("ガル", "gal")
            if name not in ACCELERATIONS:
                raise refusal(f"{shown(unit)} is not a unit of acceleration; choose from {listed(ACCELERATIONS)}")
            factors.add(ACCELERATIONS[name])
    if not factors:
        cure = f'head the column as in "acceleration (gal)", or give the unit as one of {listed(ACCELERATIONS)}'
        raise refusal(f"does not state its unit; {cure}")
    if len(factors) > 1:
        raise refusal(f"is in {shown(stated)}, not {shown(given)}; leave the unit out")
    return factors.pop()


def _time_step(stated: float | None, given: float | None) -> float:
    step = given if stated is None else stated
    if step is None:
        raise refusal('does not state its time step; add a column "time (s)", or give the time step in s')
    if given is not None and abs(given - step) > 1e-3 * step:
        raise refusal(f"has a time step of {step:g} s, not {given:g} s; leave the time step out")
    if not _SHORTEST_STEP <= step <= _LONGEST_STEP:
        limits = f"{_SHORTEST_STEP:g} to {_LONGEST_STEP:g} s"
        raise refusal(f"has a time step of {step:g} s, outside {limits}; check that time is in seconds")
    return step
