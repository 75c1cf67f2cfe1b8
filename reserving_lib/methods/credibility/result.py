"""What the credibility models return. `formulas.py` explains the symbols."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from reserving_lib.data.arrays import Floats
from reserving_lib.data.errors import DataError
from reserving_lib.data.kinds import Numbers, Table
from reserving_lib.data.pattern import Pattern
from reserving_lib.data.triangle import Triangle
from reserving_lib.methods.base.result_with_error import ResultWithError
from reserving_lib.methods.credibility.formulas import (
    Experience,
    credibility_level,
    credibility_weight,
    reserve_msep,
)
from reserving_lib.methods.rates.result import RateResult


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CredibilityResult(RateResult, ResultWithError):
    """Credibility reserves, with errors that take every parameter as known."""

    credibility: pd.Series
    """The weight c of each origin's own claims."""
    alpha: pd.Series
    within: pd.Series
    between: pd.Series
    experience: Experience

    @classmethod
    def weigh(
        cls,
        tri: Triangle,
        pattern: Pattern,
        seen: Experience,
        moments: tuple[Floats, Floats, Floats],
        stated: dict[str, str],
        **fields: Any,
    ) -> Self:
        """Weigh each origin's experience against its prior. `moments` are α, ν and λ."""
        alpha, within, between = moments
        c = credibility_weight(seen.evidence, within, between)
        mseps = reserve_msep(seen, within, between)
        return cls.build(
            tri,
            pattern,
            credibility_level(c, seen.own_level, alpha),
            stated | {"error": "pattern and parameters taken as known, origins as independent"},
            mseps=mseps,
            total_msep=float(mseps.sum()),
            credibility=pd.Series(c, tri.origins, name="credibility"),
            alpha=pd.Series(alpha, tri.origins, name="prior"),
            within=pd.Series(within, tri.origins, name="within"),
            between=pd.Series(between, tri.origins, name="between"),
            experience=seen,
            **fields,
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DeVylderMackResult(CredibilityResult):
    """A credibility result with the estimates behind it."""

    dispersion: float | None
    """ψ̂, or None if `within` was given."""
    tau2: float | None
    """τ̂² before a negative value is raised to 0, or None if `between` was given."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WittingResult(CredibilityResult):
    """A credibility result with the variances of the totals, and the pattern's concentration."""

    variance: pd.Series
    concentration: float
    """Infinite in Witting's model."""


@dataclass(frozen=True, eq=False)
class LinearPredictor:
    """X̂_0 = intercept + coefficients · X, and its mean squared error of prediction."""

    intercept: float
    coefficients: Floats
    msep: float

    def predict(self, observed: float | Numbers | Table) -> Floats:
        """The prediction from X_1, …, X_m, which lie along the last axis."""
        count = len(self.coefficients)
        try:
            X = np.array(observed, dtype=float, ndmin=1)
        except (TypeError, ValueError) as error:
            raise DataError(f"observed must be numbers: {error}.") from None
        if X.shape[-1] != count or not np.isfinite(X).all():
            raise DataError(f"observed needs {count} finite values: one for each of X_1, …, X_m.")
        return self.intercept + X @ self.coefficients
