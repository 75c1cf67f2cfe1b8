"""The working of the additive method."""

import numpy as np

from reserving_lib.methods.base.explanation import Explanation, Step, amount, joined, title
from reserving_lib.methods.linear.result import AdditiveResult

_MOST_LAGS = 5


def explain_additive(result: AdditiveResult, i: int) -> Explanation:
    """The loss ratios of the lags to come, the reserve, and the two parts of its error."""
    tri = result.triangle
    used = ~np.isnan(tri.incremental) & tri.future[i]
    if tri.future[i].any():
        steps = [_ratio_step(result, i), _reserve_step(result, i), _error_step(result, i)]
    else:
        steps = [Step("This origin has reached the last lag.", rf"\hat R_{{{i}}} = 0")]
    table = tri.highlight({"increments behind the loss ratios": used}, cumulative=False)
    return Explanation(title(result.method, tri, i), steps, table)


def _ratio_step(result: AdditiveResult, i: int) -> Step:
    Z, to_come = result.triangle.incremental, np.flatnonzero(result.triangle.future[i])
    lines = []
    for k in to_come[:_MOST_LAGS]:
        known = ~np.isnan(Z[:, k])
        paid, seen = joined(map(amount, Z[known, k])), joined(map(amount, result.volumes[known]))
        lines.append(
            rf"\hat\beta_{{{k}}} = \frac{{{paid}}}{{{seen}}} = {_digits(result.beta.iloc[k])}"
        )
    if len(to_come) > _MOST_LAGS:
        last = rf"\hat\beta_{{{to_come[-1]}}} = {_digits(result.beta.iloc[-1])}"
        lines.append(rf"\text{{and so on, to }} {last}")
    return Step(
        "For each lag still to come, divide its known increments by their origins' volumes.",
        r"\hat\beta_k = \frac{\sum_j Z_{j,k}}{V_k}, \qquad V_k = \sum_j v_j",
        lines,
    )


def _reserve_step(result: AdditiveResult, i: int) -> Step:
    R, ratios = rf"\hat R_{{{i}}}", joined(map(_digits, result.beta[result.triangle.future[i]]))
    volume, reserve = amount(result.volumes.iloc[i]), amount(result.reserves.iloc[i])
    return Step(
        "Apply those loss ratios to this origin's volume.",
        rf"{R} = v_{{{i}}} \sum_{{k > {result.triangle.latest_lags[i]}}} \hat\beta_k",
        [rf"{R} = {volume} \times ({ratios}) = {reserve}"],
    )


def _error_step(result: AdditiveResult, i: int) -> Step:
    tri, to_come = result.triangle, result.triangle.future[i]
    variances = [_digits(value) for value in result.sigma2[to_come]]
    seen = result.volumes.to_numpy() @ ~np.isnan(tri.incremental[:, to_come])
    shares = joined(rf"\frac{{{s}}}{{{amount(V)}}}" for s, V in zip(variances, seen, strict=True))
    volume, errors = amount(result.volumes.iloc[i]), result.errors().iloc[i]
    process, parameter = amount(errors["process"] ** 2), amount(errors["parameter"] ** 2)
    lags = rf"\sum_{{k > {tri.latest_lags[i]}}}"
    return Step(
        f"Add the process and the parameter error (variances {result.conventions['variances']}).",
        rf"\text{{MSEP}} = v_{{{i}}} {lags} \sigma_k^2 + v_{{{i}}}^2 {lags} \sigma_k^2 / V_k",
        [
            rf"\text{{process}} = {volume} \times ({joined(variances)}) = {process}",
            rf"\text{{parameter}} = {volume}^2 \times \left({shares}\right) = {parameter}",
            rf"\text{{standard error}} = \sqrt{{{process} + {parameter}}} = "
            + amount(errors["std error"]),
        ],
    )


def _digits(value: float) -> str:
    """Five significant digits, since the size of a loss ratio depends on the unit of volume."""
    if abs(value) >= 1000:
        return amount(value)
    written = np.format_float_positional(value + 0.0, 5, fractional=False, trim="-")
    return f"({written})" if value < 0 else written
