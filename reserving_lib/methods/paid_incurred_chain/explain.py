"""The working of the paid-incurred chain."""

import numpy as np

from reserving_lib.methods.base.explanation import (
    Explanation,
    Step,
    amount,
    latest_cell,
    ratio,
    title,
)
from reserving_lib.methods.paid_incurred_chain import formulas
from reserving_lib.methods.paid_incurred_chain.result import PaidIncurredResult


def explain_pic(result: PaidIncurredResult, i: int) -> Explanation:
    """From an origin's two projections to their weighted mean, and to its reserve."""
    tri = result.triangle
    marks = {"latest paid": latest_cell(tri, i)}
    if tri.future[i].any():
        steps = _steps(result, i)
        marks["the lags to come"] = ~np.isnan(tri.cumulative) & tri.future[i]
    else:
        words = "This origin has reached the last lag, and is closed at its paid amount."
        steps = [Step(words, rf"\hat R_{{{i}}} = 0")]
    return Explanation(title(result.method, tri, i), steps, tri.highlight(marks))


def _steps(result: PaidIncurredResult, i: int) -> list[Step]:
    P, C = result.triangle.latest.iloc[i], result.incurred_triangle.latest.iloc[i]
    rows = np.array(formulas.to_come(result.triangle.cumulative))[:, i]
    (Phi, Psi), (A, B) = rows @ result.posterior.mean, rows @ result.variances
    by_paid, by_incurred = amount(P * np.exp(Phi)), amount(C * np.exp(Psi))
    law, ultimate = result.forecast, amount(result.ultimates.iloc[i])
    beta, V, of_means = law.weight[i], law.variance[i], (law.loadings[i] ** 2).sum()
    mix = rf"{by_paid}^{{{ratio(1 - beta)}}} \times {by_incurred}^{{{ratio(beta)}}}"
    weigh = Step(
        "The noisier the payments to come, the more weight goes to incurred.",
        r"\beta = \frac{\sum_{l>k} \sigma_l^2}{\sum_{l>k} \sigma_l^2 + \sum_{l>k} \tau_l^2}",
        [rf"\beta = \frac{{{_small(A)}}}{{{_small(A)} + {_small(B)}}} = {ratio(beta)}"],
    )
    return [
        Step(
            "Project each latest amount with the posterior means of its own log link ratios. "
            "Those rest on both triangles, and most on the coloured lags.",
            r"U^P = P \exp \sum_{l>k} \hat\Phi_l, \qquad U^I = I \exp \sum_{l>k} \hat\Psi_l",
            [
                rf"U^P = {amount(P)} \times \exp({ratio(Phi)}) = {by_paid}",
                rf"U^I = {amount(C)} \times \exp({ratio(Psi)}) = {by_incurred}",
            ],
        ),
        weigh if A + B else Step("Neither triangle has noise to come: follow paid.", r"\beta = 0"),
        Step(
            "The variance of the log ultimate is the noise to come, plus the uncertainty of the "
            "posterior means.",
            r"V = (1 - \beta) \sum_{l>k} \sigma_l^2 + e^\top \Sigma \, e",
            [rf"V = {ratio(1 - beta)} \times {_small(A)} + {_small(of_means)} = {_small(V)}"],
        ),
        Step(
            "Take the weighted geometric mean. It is a median, and V turns it into a mean.",
            r"\hat U = (U^P)^{1-\beta} \, (U^I)^{\beta} \exp(V/2)",
            [rf"\hat U = {mix} \times \exp({_small(V)} / 2) = {ultimate}"],
        ),
        Step(
            "The reserve is measured from the latest paid amount.",
            lines=[
                rf"\hat R_{{{i}}} = {ultimate} - {amount(P)} = {amount(result.reserves.iloc[i])}"
            ],
        ),
    ]


def _small(variance: float) -> str:
    return np.format_float_positional(variance, 5, fractional=False, trim="-")
