"""Hierarchical credibility: a contract leans on its group, and the group on the portfolio."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

import numpy as np
import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.rating.base.panel import read_panel
from reserving_lib.rating.buhlmann_straub.formulas import credibility_premium, credibility_weight
from reserving_lib.rating.buhlmann_straub.structure import given_variance, within_variance
from reserving_lib.rating.hierarchical import structure, tree
from reserving_lib.rating.hierarchical.formulas import level_above
from reserving_lib.rating.hierarchical.result import HierarchicalResult, from_tables
from reserving_lib.rating.hierarchical.tiers import Tier

ESTIMATORS = {"buhlmann-gisler": "Bühlmann–Gisler", "ohlsson": "Ohlsson", "iterative": "iterative"}


def hierarchical(
    frame: pd.DataFrame,
    *,
    levels: Sequence[Hashable],
    ratio: Hashable = "ratio",
    weight: Hashable | None = "weight",
    period: Hashable | None = None,
    estimator: str = "buhlmann-gisler",
    collective: float | None = None,
    within: float | None = None,
    between: Mapping[Hashable, float] | None = None,
    max_iterations: int = 100,
) -> HierarchicalResult:
    """A contract pays c_i X̄_i + (1 − c_i) M_g, where its group's M_g = d_g X̄_g + (1 − d_g) m.

    c_i = w_i / (w_i + s²/a). A group's mean X̄_g weighs its contracts by their c_i, whose sum is
    z_g, and d_g = z_g / (z_g + a/b). Further levels repeat the step.

    Parameters
    ----------
    frame : DataFrame
        A row for each contract and period.
    levels : list of labels
        Any number of columns of labels, from the widest group to the contract.
    ratio : label
        The column of claims per unit of weight.
    weight : label or None
        The column of weights. 0 or blank marks a missing period. None gives every row the weight 1.
    period : label, optional
        The column of periods. With it, a period that is entered twice is refused.
    estimator : {"buhlmann-gisler", "ohlsson", "iterative"}
        The estimator of the variance between the members of each level.
    collective, within : float, optional
        m and s², if they are known from elsewhere.
    between : dict, optional
        Known variances, as {level: variance}. The others are estimated.
    max_iterations : int
        An iteration that has not converged after so many rounds is refused.

    Returns
    -------
    HierarchicalResult
        By contract: `premiums`, `credibility`, `means` and `weights`. `summary(level)` gives the
        same for groups. Also `collective`, `within`, `between` (by level) and `plot()`.

    See Also
    --------
    reserving_lib.rating.hierarchical.formulas.level_above
    reserving_lib.rating.hierarchical.formulas.buhlmann_gisler_between
    reserving_lib.rating.hierarchical.formulas.ohlsson_between
    reserving_lib.rating.buhlmann_straub.formulas.credibility_premium

    Notes
    -----
    An estimate of 0 or less gives that level credibility 0, and a warning. The Bühlmann–Gisler
    mean leaves out a group with one member, where R's actuar counts it as 0. A contract that was
    never observed gets its group's premium.

    The results are sorted by the contract's label. If the same label serves in several groups,
    they are indexed by all the levels.

    Examples
    --------
    >>> states = rl.datasets.hachemeister()
    >>> states["cohort"] = states["state"].map({1: 1, 2: 2, 3: 1, 4: 2, 5: 2})
    >>> fit = rl.hierarchical(states, levels=["cohort", "state"])
    >>> [round(premium) for premium in fit.premiums]
    [2050, 1522, 1864, 1489, 1587]
    """
    tree.check_levels(levels)
    panel = read_panel(frame, contract=levels, ratio=ratio, weight=weight, period=period)
    arguments.choice(estimator, "estimator", ESTIMATORS)
    rounds = arguments.count(max_iterations, "max_iterations", least=1)
    known = structure.known_variances(between, levels)
    s2 = within_variance(panel) if within is None else given_variance(within, "within")
    members, parents = tree.members_and_parents(panel)

    # Upward: each level's means and weights are the data of the level above.
    seen = np.flatnonzero(panel.observed)
    means, weights, noise = panel.means[seen], panel.volumes[seen], s2
    a, columns = dict(known), {}
    for name, parent in zip(levels[::-1], parents[::-1], strict=True):
        above, group = np.unique(parent[seen], return_inverse=True)
        if name not in known:
            tier = Tier(means, weights, noise, group)
            a[name] = structure.between_variance(tier, name, estimator, rounds)
        c = credibility_weight(weights, noise, a[name])
        columns[name] = tree.with_unobserved(len(parent), seen, weights, means, c)
        means, weights, noise = level_above(c, means, weights, noise, a[name], group)
        seen = above
    m = float(means[0]) if collective is None else arguments.number(collective, "collective")

    # Downward: each level's premiums are the collectives of the level below.
    premiums, tables = np.array([m]), {}
    for name, labels, parent in zip(levels, members, parents, strict=True):
        weights, means, c = columns[name]
        premiums = credibility_premium(c, means, premiums[parent])
        found = {"weight": weights, "own mean": means, "credibility": c, "premium": premiums}
        tables[name] = tree.by_own_label(pd.DataFrame(found, labels), parent)

    conventions = {
        "m": "weighted by credibility" if collective is None else "given",
        "s²": "estimated" if within is None else "given",
        **{f"between {n}": "given" if n in known else ESTIMATORS[estimator] for n in levels},
    }
    return from_tables(tables, m, s2, a, conventions)
