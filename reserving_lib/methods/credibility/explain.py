"""The working of the credibility models."""

import numpy as np

from reserving_lib.methods.base.explanation import Explanation, Step, amount, ratio
from reserving_lib.methods.credibility.result import (
    CredibilityResult,
    DeVylderMackResult,
    WittingResult,
)
from reserving_lib.methods.rates.explain import Row, explanation, pattern_step


def explain_de_vylder_mack(result: DeVylderMackResult, i: int) -> Explanation:
    """The two variances, given or estimated, and then the weighing."""
    alpha = amount(result.alpha.iloc[i])
    within, between = r"\nu", r"\lambda"
    if result.dispersion is not None:
        within += rf" = \hat\psi\, \alpha = {amount(result.dispersion)} \times {alpha}"
    if result.tau2 is not None:
        tau = ratio(np.sqrt(max(result.tau2, 0.0)))
        between += rf" = \hat\tau^2 \alpha^2 = {tau}^2 \times {alpha}^2"
    estimated = result.dispersion is not None or result.tau2 is not None
    parameters = Step(
        "Take the variances within and between origins"
        + (". A hat marks an estimate from the whole triangle." if estimated else ", as given."),
        rf"{within} = {amount(result.within.iloc[i])}, \quad "
        f"{between} = {amount(result.between.iloc[i])}",
    )
    return _weighing(result, i, parameters, plain=result.conventions["variance weights"] == "ϑ")


def explain_counts(result: WittingResult, i: int) -> Explanation:
    """ν and λ from the mean and variance of the total, and then the weighing."""
    alpha, variance = amount(result.alpha.iloc[i]), amount(result.variance.iloc[i])
    nu, within = amount(result.within.iloc[i]), r"\nu = \alpha"
    if np.isfinite(result.concentration):
        eta = amount(result.concentration)
        within = (
            r"\nu = \frac{\sigma^2 + \alpha^2 + \eta\,\alpha}{1 + \eta} = "
            rf"\frac{{{variance} + {alpha}^2 + {eta} \times {alpha}}}{{1 + {eta}}}"
        )
    parameters = Step(
        "Split the variance of the total into a part that each lag has to itself, and the rest.",
        f"{within} = {nu}",
        [rf"\lambda = \sigma^2 - \nu = {variance} - {nu} = {amount(result.between.iloc[i])}"],
    )
    return _weighing(result, i, parameters, plain=True)


def _weighing(result: CredibilityResult, i: int, parameters: Step, *, plain: bool) -> Explanation:
    """`plain` means that ω = ϑ, so that the latest amount is all that the origin has to say."""
    tri, row, seen = result.triangle, Row(result, i), result.experience
    nu, lam = amount(result.within.iloc[i]), amount(result.between.iloc[i])
    q, c = ratio(seen.unpaid[i]), ratio(result.credibility.iloc[i])
    own, evidence = amount(seen.own_level[i]), ratio(seen.evidence[i])
    h, to_come = ("p", "q") if plain else ("h", rf"\sum_{{k > {row.last}}} \omega_k")
    if plain:
        own_level = Step(
            "Find the level that the origin's own claims suggest.",
            rf"p = {row.gamma}, \quad q = 1 - p = {q}, \quad \bar X = \frac{{{row.S}}}{{p}} = "
            rf"\frac{{{row.paid}}}{{{row.rate}}} = {own}",
        )
    else:
        own_level = Step(
            "Find the origin's own level, summing over its known increments.",
            rf"q = 1 - {row.gamma} = {q}, \quad h = \sum_k \frac{{\vartheta_k^2}}{{\omega_k}} = "
            rf"{evidence}, \quad \bar X = \frac{{1}}{{h}} \sum_k \frac{{\vartheta_k}}{{\omega_k}} "
            f"Z_{{{i},k}} = {own}",
        )
    weight = Step(
        "Find the credibility of that level.",
        rf"c = \frac{{\lambda {h}}}{{\nu + \lambda {h}}} = "
        rf"\frac{{{lam} \times {evidence}}}{{{nu} + {lam} \times {evidence}}} = {c}",
    )
    reserve = Step(
        "Weigh it against the prior, and keep the share still to come.",
        rf"{row.R} = q\, (c\, \bar X + (1 - c)\, \alpha) = {q} \times ({c} \times {own} + "
        rf"(1 - {c}) \times {amount(result.alpha.iloc[i])}) = {row.reserve}",
    )
    error = Step(
        "Find the standard error, taking the parameters as known.",
        rf"\sqrt{{\nu {to_come} + q^2 \lambda\, (1 - c)}} = \sqrt{{{nu} \times "
        rf"{ratio(seen.future_weight[i])} + {q}^2 \times {lam} \times (1 - {c})}} = "
        f"{amount(result.std_errors.iloc[i])}",
    )
    own_cells = (np.arange(len(tri.origins)) == i)[:, None] & ~np.isnan(tri.cumulative)
    steps = [pattern_step(result, row), own_level, parameters, weight, reserve, error]
    return explanation(result, i, steps, {} if plain else {"in the origin's own level": own_cells})
