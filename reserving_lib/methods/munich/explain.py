"""The working of the Munich chain ladder."""

import numpy as np

from reserving_lib.methods.base.explanation import (
    Explanation,
    Step,
    amount,
    latest_cell,
    ratio,
    title,
)
from reserving_lib.methods.munich.result import Projection


def explain_munich(result: Projection, i: int) -> Explanation:
    """Origin i's corrected steps, and its reserve."""
    tri = result.triangle
    last, ahead = tri.latest_lags[i], np.flatnonzero(tri.future[i]).tolist()
    own, other = ("P", "I") if result.amounts == "paid" else ("I", "P")
    mean = r"\frac{1}{\hat q_{k-1}}" if own == "P" else r"\hat q_{k-1}"
    marks = {f"the latest {result.amounts} amount": latest_cell(tri, i)}
    steps = []
    if ahead:
        known = ~np.isnan(tri.cumulative) & ~latest_cell(tri, i)
        lag = np.arange(len(tri.lags))
        marks["also in the first step's mean ratio and ρ"] = known & (lag == last)
        marks["where the first step's link ratios end"] = known & (lag == last + 1)
        steps = [
            Step(
                "Turn λ into a correction for each lag to come.",
                rf"b^{own}_k = \lambda^{own} \hat\sigma^{own}_k / \hat\rho^{own}_{{k-1}}",
                [_correction(result, own, k) for k in ahead],
            ),
            Step(
                "Step forward. After the first step, both amounts in the ratio are predictions.",
                rf"\hat {own}_{{i,k}} = \hat {own}_{{i,k-1}} \left(\hat\varphi^{own}_k + b^{own}_k "
                rf"\left(\frac{{\hat {other}_{{i,k-1}}}}{{\hat {own}_{{i,k-1}}}} - {mean}"
                r"\right)\right)",
                [_step(result, own, i, k) for k in ahead],
            ),
        ]
    paid = (result.completed if own == "P" else result.other)[i, last]
    difference = f"{amount(result.ultimates.iloc[i])} - {amount(paid)}"
    reserve = Step(
        "Take away the latest paid amount.",
        rf"\hat R_{{{i}}} = \hat {own}_{{{i},n}} - P_{{{i},{last}}}",
        [rf"\hat R_{{{i}}} = {difference} = {amount(result.reserves.iloc[i])}"],
    )
    return Explanation(title(result.method, tri, i), [*steps, reserve], tri.highlight(marks))


def _correction(result: Projection, own: str, k: int) -> str:
    side, slope, b = result.regression[:3]
    if b[k - 1] == 0:
        return rf"b^{own}_{{{k}}} = 0 \quad \text{{(no correction at this lag)}}"
    scale = f"{amount(side.sigma[k - 1])} / {amount(side.rho[k - 1])}"
    return rf"b^{own}_{{{k}}} = {ratio(slope)} \times {scale} = {ratio(b[k - 1])}"


def _step(result: Projection, own: str, i: int, k: int) -> str:
    side, b = result.regression.side, result.regression.b[k - 1]
    before, other = result.completed[i, k - 1], amount(result.other[i, k - 1])
    phi = ratio(side.phi[k - 1])
    if b == 0:
        working = rf"{amount(before)} \times {phi}"
    elif before == 0:
        working = rf"{ratio(b)} \times {other}"
    else:
        excess = rf"\frac{{{other}}}{{{amount(before)}}} - {ratio(side.mean_ratio[k - 1])}"
        working = rf"{amount(before)} \left({phi} + {ratio(b)} \left({excess}\right)\right)"
    return rf"\hat {own}_{{{i},{k}}} = {working} = {amount(result.completed[i, k])}"
