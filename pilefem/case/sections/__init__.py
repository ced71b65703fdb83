"""Cross-sections of a pile or a pier. Each shape is a class in `shapes`."""

from pilefem.case.sections.bars import BarGrade, Bars, BarSize, Hoops
from pilefem.case.sections.bending import Allowable, Bending
from pilefem.case.sections.shapes import ElasticSection, PhcSection, PipeSection, RCCircle, Section, SteelPipe

__all__ = [
    "Allowable",
    "BarGrade",
    "BarSize",
    "Bars",
    "Bending",
    "ElasticSection",
    "Hoops",
    "PhcSection",
    "PipeSection",
    "RCCircle",
    "Section",
    "SteelPipe",
]
