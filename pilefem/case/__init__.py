"""The validated, immutable description of a job."""

from pilefem.case.analyses import Analysis, DesignCheck, LoadHistory, Pushover, Static, StaticCheck
from pilefem.case.case import Case
from pilefem.case.design import Design, Seismic
from pilefem.case.doubts import doubts
from pilefem.case.dynamics import Damping, Modal, Motion, TimeHistory
from pilefem.case.footing import Footing
from pilefem.case.ground import BilinearSoil, Ground, Lateral, Layer, LinearSoil
from pilefem.case.loads import GroundDisplacement, Load, Spreading
from pilefem.case.pier import Hinge, Pier
from pilefem.case.piles import (
    BilinearHead,
    Head,
    HeadLimits,
    HeadSpring,
    LinearHead,
    PileAllowable,
    Piles,
    PileType,
    PlacedPile,
    SoilCement,
    TableHead,
)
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
    SteelPipe,
)
from pilefem.case.slab import Bearing, Grillage
from pilefem.case.structure import EarthPressure, Part, Structure, Superstructure

__all__ = [
    "Allowable",
    "Analysis",
    "Anchors",
    "Bars",
    "Bearing",
    "Bending",
    "BilinearHead",
    "BilinearSoil",
    "CappingRingHead",
    "Case",
    "Damping",
    "Design",
    "DesignCheck",
    "EarthPressure",
    "ElasticSection",
    "Footing",
    "Grillage",
    "Ground",
    "GroundDisplacement",
    "Head",
    "HeadLimits",
    "HeadSpring",
    "Hinge",
    "Hoops",
    "Lateral",
    "Layer",
    "LinearHead",
    "LinearSoil",
    "Load",
    "LoadHistory",
    "Modal",
    "Motion",
    "Part",
    "PhcSection",
    "Pier",
    "PileAllowable",
    "PileType",
    "Piles",
    "PipeSection",
    "PlacedPile",
    "Pushover",
    "RCCircle",
    "Section",
    "Seismic",
    "SoilCement",
    "Spreading",
    "Static",
    "StaticCheck",
    "SteelPipe",
    "Structure",
    "Superstructure",
    "TableHead",
    "TimeHistory",
    "doubts",
    "load",
]
