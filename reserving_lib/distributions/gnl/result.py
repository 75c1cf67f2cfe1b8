"""What `rl.fit_gnl` returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reserving_lib.data import markup
from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.distributions.gnl.distribution import GNL, PARAMETERS
from reserving_lib.distributions.gnl.fit import METHODS, asymptotic_covariance


@dataclass(frozen=True, eq=False)
class GNLFit:
    """A fitted GNL distribution, with what is known of its quality.

    Attributes
    ----------
    law : GNL
        The estimate.
    method : str
        "moments", "likelihood" or "distance".
    sample : ndarray
        The observations.
    rho_given : bool
        Whether ρ was held fixed.
    converged : bool
        Whether the search settled.
    doubt : str
        The reason to distrust the fit, or "". A doubtful fit has no standard errors.
    settings : dict
        The "points" and the "weights" of the quadratic distance.
    """

    law: GNL
    method: str
    sample: Floats
    rho_given: bool
    converged: bool
    doubt: str
    settings: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def log_likelihood(self) -> float:
        """The sum of log f over the sample, whichever method was used."""
        return float(self.law.logpdf(self.sample).sum())

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """The estimates' covariance in large samples, were the fitted distribution the true one."""
        if self.doubt:
            raise DataError(f"This fit has no standard errors. {self.doubt}")
        options: dict[str, Any] = {
            "method": self.method,
            "rho_given": self.rho_given,
            **self.settings,
        }
        return asymptotic_covariance(self.law, **options) / len(self.sample)

    @property
    def std_errors(self) -> pd.Series:
        """The standard error of each parameter that was estimated."""
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.covariance.index)

    def summary(self) -> pd.DataFrame:
        """The estimates, with standard errors where they have a meaning."""
        table = pd.DataFrame({"estimate": self.law.args}, index=list(PARAMETERS))
        if not self.doubt:
            table["standard error"] = self.std_errors.reindex(table.index, fill_value=0.0)
        return table

    def __repr__(self) -> str:
        table = self.summary().to_string(float_format="{:.4g}".format)
        return "\n".join([METHODS[self.method], table, self._footnote])

    def _repr_html_(self) -> str:
        table = markup.table(self.summary(), dict.fromkeys(self.summary(), ".4g"))
        return f"<b>{METHODS[self.method]}</b>{table}{markup.note(self._footnote)}"

    @property
    def _footnote(self) -> str:
        facts = [f"{len(self.sample):,} observations", f"log-likelihood {self.log_likelihood:,.1f}"]
        facts += ["rho given"] * self.rho_given
        if self.settings:
            t, weights = self.settings["points"], self.settings["weights"]
            facts.append(f"{weights} weights at {len(t)} points from {t[0]:.3g} to {t[-1]:.3g}")
        return f"{'; '.join(facts)}. {self.doubt}".strip()
