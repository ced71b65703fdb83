"""The units in which numbers are shown. Results themselves are always in kN, m, s, kPa, t and rad."""

import re
from typing import NamedTuple

SYSTEMS = ("si", "us")

_FOOT = 0.3048  # m
_INCH = 0.0254  # m
_KIP = 4.4482216152605  # kN
_POUND = _KIP / 1000  # kN
_POUND_MASS = 0.45359237e-3  # t


class _Unit(NamedTuple):
    """One of it is `size` of the `base` unit in which results are kept."""

    base: str
    size: float


_UNITS = {
    "mm": _Unit("m", 1e-3),
    "mm2": _Unit("m2", 1e-6),
    "mrad": _Unit("rad", 1e-3),
    "%": _Unit("", 1e-2),
    "N/mm2": _Unit("kPa", 1e3),
    "ft": _Unit("m", _FOOT),
    "in": _Unit("m", _INCH),
    "ft2": _Unit("m2", _FOOT**2),
    "in2": _Unit("m2", _INCH**2),
    "in3": _Unit("m3", _INCH**3),
    "in4": _Unit("m4", _INCH**4),
    "1/ft": _Unit("1/m", 1 / _FOOT),
    "1/in": _Unit("1/m", 1 / _INCH),
    "ft/s": _Unit("m/s", _FOOT),
    "ft/s2": _Unit("m/s2", _FOOT),
    "kip": _Unit("kN", _KIP),
    "kip ft": _Unit("kN m", _KIP * _FOOT),
    "kip in2": _Unit("kN m2", _KIP * _INCH**2),
    "kip/ft": _Unit("kN/m", _KIP / _FOOT),
    "kip/in": _Unit("kN/m", _KIP / _INCH),
    "kip/rad": _Unit("kN/rad", _KIP),
    "kip ft/rad": _Unit("kN m/rad", _KIP * _FOOT),
    "kip ft/ft": _Unit("kN m/m", _KIP),
    "ksf": _Unit("kPa", _KIP / _FOOT**2),
    "ksi": _Unit("kPa", _KIP / _INCH**2),
    "psi": _Unit("kPa", _POUND / _INCH**2),
    "pcf": _Unit("kN/m3", _POUND / _FOOT**3),
    "pci": _Unit("kN/m3", _POUND / _INCH**3),
    "kip s/ft3": _Unit("kN s/m3", _KIP / _FOOT**3),
    "lb/in2.5": _Unit("kN/m2.5", _POUND / _INCH**2.5),
    "lb/in3.5": _Unit("kN/m3.5", _POUND / _INCH**3.5),
    "kip s2/ft": _Unit("t", _KIP / _FOOT),
    "lb/ft": _Unit("t/m", _POUND_MASS / _FOOT),
}
# What stands for each metric unit, unless wording/units.toml or symbols.toml names another.
_US = {
    "m": "ft",
    "mm": "in",
    "m2": "in2",
    "mm2": "in2",
    "m3": "in3",
    "m4": "in4",
    "1/m": "1/in",
    "m/s": "ft/s",
    "m/s2": "ft/s2",
    "kN": "kip",
    "kN m": "kip ft",
    "kN m2": "kip in2",
    "kN/m": "kip/ft",
    "kN/rad": "kip/rad",
    "kN m/rad": "kip ft/rad",
    "kN m/m": "kip ft/ft",
    "kPa": "ksf",
    "N/mm2": "ksi",
    "kN/m3": "pci",
    "kN s/m3": "kip s/ft3",
    "kN/m2.5": "lb/in2.5",
    "kN/m3.5": "lb/in3.5",
    "t": "kip s2/ft",
    "t/m": "lb/ft",
}
_POWERS = {"2": "²", "3": "³", "4": "⁴", "2.5": "^{2.5}", "3.5": "^{3.5}"}


def scale(unit: str) -> float:
    """The factor that takes a result to this unit."""
    return 1 / _UNITS[unit].size if unit in _UNITS else 1.0


def base_of(unit: str) -> str:
    """The unit in which results of this kind are kept, such as "m" for "mm"."""
    return _UNITS[unit].base if unit in _UNITS else unit


def in_system(metric: str, system: str) -> str:
    """The unit that stands for a metric one. Seconds, angles and ratios are the same in both systems."""
    metric = metric.replace("^", "")
    return _US.get(metric, metric) if system == "us" else metric


def unit_shown(unit: str) -> str:
    """With raised powers, and a dot in a product."""
    unit = {"1": "", "degrees": "°"}.get(unit, unit).replace(" ", "·")
    return re.sub(r"(?<=[msnt])([23]\.5|[234])\b", lambda power: _POWERS[power[0]], unit)
