"""The validated, immutable description of a job."""

from pilefem.case.analyses import Analysis, DesignCheck, Pushover, Static
from pilefem.case.case import Case
from pilefem.case.doubts import doubts
from pilefem.case.footing import Footing
from pilefem.case.ground import BilinearSoil, Ground, Lateral, Layer, LinearSoil
from pilefem.case.loads import GroundDisplacement, Load
from pilefem.case.piles import BilinearHead, Head, HeadSpring, LinearHead, Piles, PileType, PlacedPile, TableHead
from pilefem.case.reader import load
from pilefem.case.ring import Anchors, CappingRingHead
from pilefem.case.sections import (
    Allowable,
    Bars,
    Bending,
    ElasticSection,
    Hoops,
    PhcSection,
    PipeSection,
    RCCircle,
    Section,
)

__all__ = [
    "Allowable",
    "Analysis",
    "Anchors",
    "Bars",
    "Bending",
    "BilinearHead",
    "BilinearSoil",
    "CappingRingHead",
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
    "PhcSection",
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
