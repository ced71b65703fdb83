"""Response spectra of a record, elastic and inelastic. Accelerations are in m/s2 and periods in s."""

from analyses.spectra.elastic import ElasticSpectrum, elastic_spectrum
from analyses.spectra.inelastic import ductility_demand, required_yield

__all__ = ["ElasticSpectrum", "ductility_demand", "elastic_spectrum", "required_yield"]
