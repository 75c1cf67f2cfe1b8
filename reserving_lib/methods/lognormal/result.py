"""What the lognormal model returns: the fit, and the joint distribution of the future cells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats, Mask
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.result import with_total
from reserving_lib.methods.base.result_with_error import ResultWithError
from reserving_lib.methods.linear.formulas import Estimate
from reserving_lib.methods.lognormal import formulas


@dataclass(frozen=True, eq=False)
class LognormalCells:
    """The predictive distribution of the future cells, row by row: log Z = m + σ (L ξ + ε).

    ξ (one for each parameter) and ε (one for each cell) are independent and standard normal.
    """

    log_means: Floats
    loadings: Floats
    """L, such that L L′ = A₂ (A₁′A₁)⁻¹ A₂′."""
    sigma2: float

    @property
    def log_variances(self) -> Floats:
        """V_uu = σ² (1 + h_u), where h_u is the diagonal of L L′."""
        return formulas.log_variances(self.loadings, self.sigma2)

    @property
    def log_covariance(self) -> Floats:
        """V = σ² (I + L L′)."""
        return formulas.log_covariance(self.loadings, self.sigma2)

    @property
    def means(self) -> Floats:
        """μ_u = exp(m_u + V_uu / 2)."""
        return formulas.lognormal_means(self.log_means, self.log_variances)

    @cached_property
    def covariance(self) -> Floats:
        """cov(Z_u, Z_w) = μ_u μ_w (exp V_uw − 1)."""
        return arrays.frozen(formulas.lognormal_covariance(self.means, self.log_covariance))

    def draw(self, size: int, rng: np.random.Generator, *, independent: bool = False) -> Floats:
        """Draws by cells. With `independent`, the cells do not share the error of the fit."""
        own = rng.standard_normal((size, len(self.log_means)))
        if independent:
            return formulas.independent_draws(self.log_means, self.log_variances, own)
        shared = rng.standard_normal((size, self.loadings.shape[1]))
        return formulas.joint_draws(self.log_means, self.loadings, self.sigma2, shared, own)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LognormalResult(ResultWithError):
    """A fitted lognormal model. `rl.discount(fit, force=0).simulate()` draws its reserve."""

    regression: Estimate
    """The least-squares fit. Its covariance is (A₁′A₁)⁻¹, without σ²."""
    cells: LognormalCells

    @property
    def sigma2(self) -> float:
        """The variance of a cell's logarithm."""
        return self.cells.sigma2

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each â_i and b̂_k, with its variance and standard error."""
        tri = self.triangle
        origins, lags = _with_parameters(tri)
        names = [f"a {origin}" for origin in tri.origins[origins]]
        names += [f"b {lag}" for lag in tri.lags[lags]]
        variance = self.sigma2 * np.diag(self.regression.covariance)
        columns = {"estimate": self.regression.beta, "variance": variance}
        return pd.DataFrame(columns | {"std error": np.sqrt(variance)}, names, copy=True)

    @property
    def residuals(self) -> Floats:
        """log Z − â − b̂ by origin and lag, and NaN where the increment is unknown."""
        table = self.triangle.incremental
        table[~np.isnan(table)] = self.regression.residuals
        return table

    def estimates(self) -> pd.DataFrame:
        """The reserve by four ways back from the logarithm, by origin and in total.

        Each adds up exp(m + c) over the future cells. c is 0 for the medians, σ²(1 − h)/2 for
        the estimate that is unbiased if σ² is known, σ²/2 for the plug-in mean, and σ²(1 + h)/2
        for the predictive mean.
        """
        by_cell = formulas.four_estimates(
            self.cells.log_means, self.cells.log_variances, self.sigma2
        )
        rows, origins = self.future_payments()[0], self.triangle.origins
        sums = {name: np.bincount(rows, Z, len(origins)) for name, Z in by_cell.items()}
        return with_total(pd.DataFrame(sums, origins))


def _with_parameters(tri: Triangle) -> tuple[Mask, Mask]:
    """The origins and lags with a known increment, less the first such lag, whose b is 0."""
    known = ~np.isnan(tri.incremental)
    origins, lags = known.sum(axis=1) > 0, known.sum(axis=0) > 0
    lags[np.argmax(lags)] = False
    return origins, lags
