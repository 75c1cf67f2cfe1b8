"""The working of marginal sums: a check that the solution meets its equations."""

import numpy as np

from reserving_lib.methods.base.explanation import (
    Explanation,
    Step,
    amount,
    joined,
    latest_cell,
    ratio,
    title,
)
from reserving_lib.methods.marginal_sums.result import MarginalSumsResult
from reserving_lib.methods.rates.explain import Row, prior_steps


def explain_marginal_sums(result: MarginalSumsResult, i: int) -> Explanation:
    """The equations of the origin's latest lag and of its row, then the reserve."""
    tri, row = result.triangle, Row(result, i)
    in_row = ~tri.future & (np.arange(len(tri.origins)) == i)[:, None]
    in_column = ~tri.future & (np.arange(len(tri.lags)) == row.last)
    marks = {
        "in both sums": latest_cell(tri, i),
        "in the column sum": in_column,
        "in the row sum": in_row,
    }
    steps = [_column_step(result, row.last), _row_step(result, i, row)]
    return Explanation(
        title(result.method, tri, i),
        [*steps, *prior_steps(row, row.alpha)],
        tri.highlight(marks, cumulative=False),
    )


def _column_step(result: MarginalSumsResult, k: int) -> Step:
    tri, theta, margins = result.triangle, result.pattern.percentages, result.margins
    symbol, cells = rf"\hat\vartheta_{{{k}}}", tri.incremental[:, k]
    terms = [amount(cell) for cell in cells[~np.isnan(cells)]]
    words = (
        "At the solution, each percentage is its column's sum over the expected ultimates of the "
        "origins in that column. Here is this origin's latest lag."
    )
    if margins.spans[:, k].any():
        terms.append(amount(margins.columns(theta)[k] - margins.single_columns[k]))
        words += " The last term on top is this lag's share of the merged cells."
    levels = joined(map(amount, result.levels[~tri.future[:, k]]))
    return Step(
        words,
        rf"{symbol} = \frac{{\sum_j Z_{{j,{k}}}}}{{\sum_j \hat\alpha_j}}",
        [rf"{symbol} = \frac{{{joined(terms)}}}{{{levels}}} = {ratio(theta[k])}"],
    )


def _row_step(result: MarginalSumsResult, i: int, row: Row) -> Step:
    cells = result.triangle.incremental[i, : row.last + 1]
    paid = row.paid if np.isnan(cells).any() else joined(map(amount, cells))
    shares = joined(map(ratio, result.pattern.percentages[: row.last + 1]))
    return Step(
        "The expected ultimate is the row's sum over the percentages of the lags in that row, "
        "which add up to the rate reached.",
        rf"{row.alpha} = \frac{{\sum_k Z_{{{i},k}}}}{{\sum_k \hat\vartheta_k}} = "
        rf"\frac{{{row.S}}}{{{row.gamma}}}",
        [rf"{row.alpha} = \frac{{{paid}}}{{{shares}}} = {row.level}"],
    )
