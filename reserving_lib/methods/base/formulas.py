"""Two rules for a variance that the data cannot give, such as the last lag's (chapter 7).

σ_k² is the variance parameter of lag k, and NaN marks one that has no estimate. The lags run along
the last axis, so each rule also works on a stack of simulated triangles.
"""

from typing import Any

import numpy as np

from reserving_lib.data.arrays import Floats


def by_macks_rule(sigma2: Floats) -> Floats:
    """σ_k² = min(σ_k−1⁴ / σ_k−2², σ_k−2², σ_k−1²) in place of each NaN, from left to right."""
    filled = np.array(sigma2, dtype=float)
    missing = np.isnan(filled)
    for k in range(2, filled.shape[-1]):
        if missing[..., k].any():
            older, newer = filled[..., k - 2], filled[..., k - 1]
            continued = newer * (newer / np.where(older == 0, 1.0, older))
            least = np.minimum(continued, np.minimum(older, newer))
            filled[..., k] = np.where(missing[..., k], least, filled[..., k])
    return filled


def by_log_linear_rule(sigma2: Floats) -> Floats:
    """σ_k² = exp(a + b k) in place of each NaN, from a straight line through the log σ_k².

    A zero has no logarithm and is left out. If that leaves no line, a zero is carried forward.
    """
    k = np.arange(sigma2.shape[-1])
    intercept, slope = log_linear_fit(k, sigma2)
    filled = np.where(np.isnan(sigma2), np.exp(intercept[..., None] + slope[..., None] * k), sigma2)
    for lag in k[1:]:
        settled = np.isnan(filled[..., lag]) & (filled[..., lag - 1] == 0)
        filled[..., lag] = np.where(settled, 0.0, filled[..., lag])
    return filled


def log_linear_fit(x: Any, y: Floats) -> tuple[Floats, Floats]:
    """log y = a + b x: the least-squares a and b. They are NaN unless two y are positive."""
    used = y > 0
    count = used.sum(axis=-1)
    share = used / np.where(count > 1, count, np.nan)[..., None]
    logs = np.log(np.where(used, y, 1.0))
    centre = np.sum(share * x, axis=-1)
    offset = x - centre[..., None]
    spread = np.where(count > 1, np.sum(share * offset**2, axis=-1), np.nan)
    slope = np.sum(share * offset * logs, axis=-1) / spread
    return np.sum(share * logs, axis=-1) - slope * centre, slope
