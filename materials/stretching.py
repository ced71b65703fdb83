"""A y-multiplier: the same force at so many times the deflection, as new parameters for the same law."""

from femcore import Law
from femcore.arrays import Array
from materials import formula_soil, soil
from materials.elastic import linear
from materials.formula_soil import formula_spring
from materials.plastic import elastic_plastic
from materials.power import power_law
from materials.soil import soil_spring
from materials.stiffening import stiffening


def _first_slope(params: Array, factor: float) -> None:
    params[:, 0] /= factor


def _power_law(params: Array, factor: float) -> None:
    k, c, n, _ = params.T
    k /= factor
    c /= factor**n


def _stiffening(params: Array, factor: float) -> None:
    params[:, 1] *= factor


def _soil_spring(params: Array, factor: float) -> None:
    params[:, [soil.LINE_FROM, soil.LINEAR, soil.FACE_FROM, soil.SOFT_FROM]] *= factor
    params[:, [soil.K, soil.LINE_SLOPE, soil.FACE_SLOPE]] /= factor
    params[:, soil.C] /= factor ** params[:, soil.N]
    params[:, soil.HEAD + soil.AT :: soil.CORNER] *= factor
    params[:, soil.HEAD + soil.STIFFNESS :: soil.CORNER] /= factor


def _formula_spring(params: Array, factor: float) -> None:
    _soil_spring(params[:, : formula_soil.SHAPE], factor)
    params[:, formula_soil.Y_UNIT] *= factor


STRETCHABLE = {
    linear: _first_slope,
    elastic_plastic: _first_slope,
    power_law: _power_law,
    stiffening: _stiffening,
    soil_spring: _soil_spring,
    formula_spring: _formula_spring,
}


def stretched(law: Law, params: Array, factor: float) -> Array:
    """The rows with which one of the `STRETCHABLE` laws gives at `factor` x y the force that `params` give at y."""
    rows = params.astype(float)
    STRETCHABLE[law](rows, factor)
    return rows
