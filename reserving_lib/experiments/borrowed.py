"""Parts of the methods with which chapters 14 and 17 experiment."""

from reserving_lib.distributions.gnl.fit import asymptotic_covariance
from reserving_lib.methods.individual.cells import Cells
from reserving_lib.methods.individual.power import profile_likelihood
from reserving_lib.methods.individual.published import GRID, REPORTING_RATES, published_cells

__all__ = [
    "GRID",
    "REPORTING_RATES",
    "Cells",
    "asymptotic_covariance",
    "profile_likelihood",
    "published_cells",
]
