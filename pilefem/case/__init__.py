"""The validated, immutable description of a job."""

from pilefem.case.analyses import Analysis, DesignCheck, Pushover, Static
from pilefem.case.case import Case
from pilefem.case.doubts import doubts
from pilefem.case.footing import Footing
from pilefem.case.ground import BilinearSoil, Ground, Lateral, Layer, LinearSoil
from pilefem.case.loads import GroundDisplacement, Load
from pilefem.case.piles import BilinearHead, Head, HeadSpring, LinearHead, Piles, PileType, PlacedPile, TableHead
from pilefem.case.reader import load
from pilefem.case.sections import Bars, Bending, ElasticSection, Hoops, PipeSection, RCCircle, Section

__all__ = [
    "Analysis",
    "Bars",
    "Bending",
    "BilinearHead",
    "BilinearSoil",
    "Case",
    "DesignCheck",
    "ElasticSection",
    "Footing",
    "Ground",
    "GroundDisplacement",
    "Head",
    "HeadSpring",
    "Hoops",
    "Lateral",
    "Layer",
    "LinearHead",
    "LinearSoil",
    "Load",
    "PileType",
    "Piles",
    "PipeSection",
    "PlacedPile",
    "Pushover",
    "RCCircle",
    "Section",
    "Static",
    "TableHead",
    "doubts",
    "load",
]
