"""The working of Mack's prediction error."""

from dataclasses import replace

import numpy as np

from reserving_lib.methods.base.explanation import Explanation, Step, amount, joined
from reserving_lib.methods.chain_ladder.explain import explain_chain_ladder
from reserving_lib.methods.mack.formulas import later_growth
from reserving_lib.methods.mack.result import MackResult


def explain_mack(result: MackResult, i: int) -> Explanation:
    """Chain ladder's working for origin i, and then the two parts of its error."""
    reserve = explain_chain_ladder(result, i)
    ahead = np.flatnonzero(result.triangle.future[i])
    has_tail = result.tail != 1 or result.tail_sigma or result.tail_std_error
    if not ahead.size and not has_tail:
        return replace(reserve, steps=[*reserve.steps, Step("Nothing is to come, so no error.")])
    steps = [_variance_step(result, ahead)] if ahead.size else []
    columns = np.append(ahead - 1, len(result.factors)) if has_tail else ahead - 1
    return replace(reserve, steps=[*reserve.steps, *steps, *_error_steps(result, i, columns)])


def _variance_step(result: MackResult, ahead: np.ndarray) -> Step:
    lines = [
        rf"\hat\sigma_{{{k}}}^2 = {_small(result.sigma2[k - 1])}, \quad "
        rf"\hat\tau_{{{k}}}^2 = {_small(result.tau2[k - 1])}"
        + (r"\quad \text{(one link ratio: not estimated)}" * bool(result.extrapolated[k - 1]))
        for k in ahead
    ]
    weight = f"S_{{j,k-1}}{_exponent(1 if result.power is None else result.power)}"
    formula = rf"\hat\sigma_k^2 = \frac{{\sum_j {weight} (F_{{j,k}} - \hat\varphi_k)^2}}{{m_k - 1}}"
    words = "Measure the scatter σ² of each lag's m link ratios, and the variance τ² of its factor."
    if result.power is None:
        words += " The scatter is taken around their volume-weighted mean."
        tau = r"\hat\sigma_k^2 \sum_j W_{j,k}^2 / S_{j,k-1}"
    else:
        tau = rf"\frac{{\hat\sigma_k^2}}{{\sum_j {weight}}}"
    if (result.triangle.cumulative < 0).any():
        words += " In a variance, a negative amount counts by its size."
    return Step(words, rf"{formula}, \qquad \hat\tau_k^2 = {tau}", lines)


def _error_steps(result: MackResult, i: int, columns: np.ndarray) -> list[Step]:
    g = later_growth(np.append(result.factors, result.tail))[columns]
    before = np.abs(result.completed[i, columns])
    sigma2 = np.append(result.sigma2, result.tail_sigma**2)[columns]
    tau2 = np.append(result.tau2, result.tail_std_error**2)[columns]
    process, parameter = result.terms.process[i].sum(), result.terms.parameter[i].sum()
    std_error = _small(result.std_errors.iloc[i])
    exponent = _exponent(1 if result.power is None else 2 - result.power)

    def total(variances: np.ndarray, exponent: str, value: float) -> list[str]:
        terms = [
            rf"{growth:.6g}^2 \times {_small(variance)} \times {amount(start)}{exponent}"
            for growth, variance, start in zip(np.abs(g), variances, before, strict=True)
        ]
        return [f"{joined(terms)} = {_small(value)}"]

    return [
        Step(
            "Process variance: the noise of each step to come, enlarged by g, the product of the "
            "factors after it." + " The tail is the last step." * (len(result.factors) in columns),
            rf"\sum_k \hat g_k^2\, \hat\sigma_k^2\, \hat S_{{{i},k-1}}{exponent}",
            total(sigma2, exponent, process),
        ),
        Step(
            "Parameter error: the variance of each factor, on the amount that it multiplies.",
            rf"\sum_k \hat g_k^2\, \hat\tau_k^2\, \hat S_{{{i},k-1}}^2",
            total(tau2, "^2", parameter),
        ),
        Step(
            "Add the two, and take the root for the standard error.",
            rf"\sqrt{{{_small(process)} + {_small(parameter)}}} = {std_error}",
        ),
    ]


def _exponent(power: float) -> str:
    return "" if power == 1 else f"^{{{power:g}}}"


def _small(value: float) -> str:
    """An amount, with a power of ten where six decimals would lose its digits."""
    if value == 0 or value >= 0.01:
        return amount(value)
    digits, exponent = f"{value:.4e}".split("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}"
