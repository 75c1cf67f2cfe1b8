"""The working of the lognormal model."""

import numpy as np

from reserving_lib.methods.base.explanation import Explanation, Step, amount, joined, ratio, title
from reserving_lib.methods.lognormal.result import LognormalResult

_MOST_LAGS = 4


def explain_lognormal(result: LognormalResult, i: int) -> Explanation:
    """From the logarithms of an origin's future cells to their means, and to its reserve."""
    tri = result.triangle
    known, own_row = ~np.isnan(tri.incremental), np.arange(len(tri.origins))[:, None] == i
    if tri.future[i].any():
        steps = _steps(result, i)
        marks = {
            "this origin's level": known & own_row,
            "the lags to come": known & tri.future[i],
        }
    else:
        steps = [Step("This origin has reached the last lag.", rf"\hat R_{{{i}}} = 0")]
        marks = {"all paid": known & own_row}
    return Explanation(title(result.method, tri, i), steps, tri.highlight(marks, cumulative=False))


def _steps(result: LognormalResult, i: int) -> list[Step]:
    tri, cells = result.triangle, result.cells
    rows, lags = np.nonzero(tri.future)
    own = np.flatnonzero(rows == i)
    a = result.coefficients["estimate"].iloc[(~np.isnan(tri.incremental[:i])).any(axis=1).sum()]
    logs, variances, means = [], [], []
    for u in own[:_MOST_LAGS]:
        at, m, V = f"{{{i},{lags[u]}}}", cells.log_means[u], cells.log_variances[u]
        h = cells.loadings[u] @ cells.loadings[u]
        logs.append(f"m_{at} = {ratio(a)} + {ratio(m - a)} = {ratio(m)}")
        variances.append(rf"V_{at} = {ratio(cells.sigma2)} \times (1 + {ratio(h)}) = {ratio(V)}")
        means.append(rf"\mu_{at} = \exp({ratio(m)} + {ratio(V)} / 2) = {amount(cells.means[u])}")
    more = [r"\text{and so on}"] * (len(own) > _MOST_LAGS)
    total = f"{joined(map(amount, cells.means[own]))} = {amount(result.reserves.iloc[i])}"
    return [
        Step(
            "Add the origin's effect and the lag's. The coloured cells weigh most in them.",
            r"m_{i,k} = \hat a_i + \hat b_k",
            logs + more,
        ),
        Step(
            "The logarithm's variance has a part for the cell's own noise and one for the fit.",
            r"V_{i,k} = \hat\sigma^2 (1 + h_{i,k})",
            variances + more,
        ),
        Step(
            "Go back to amounts by the mean of a lognormal.",
            r"\mu_{i,k} = \exp(m_{i,k} + V_{i,k} / 2)",
            means + more,
        ),
        Step("Add up the future cells.", lines=[rf"\hat R_{{{i}}} = {total}"]),
    ]
