"""Chapter 3's lab made the usual way: `interact` draws a new figure for each move."""

from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np

import reserving_lib as rl
from reserving_lib import labs, plots


def through_interact() -> Any:
    """A slider for the youngest origin's prior, above the three panels."""
    plots.use_style()
    tri = rl.datasets.schmidt()
    start = labs.bornhuetter_ferguson(tri).result
    reference, at, gamma = rl.chain_ladder(tri), np.arange(6), start.pattern

    def draw(prior: float) -> None:
        alpha = np.append(start.alpha.iloc[:-1], prior)
        orders = [
            rl.bornhuetter_ferguson(tri, alpha=alpha, gamma=gamma, iterations=m) for m in (0, 1)
        ]
        limit = rl.loss_development(tri, gamma=gamma)
        gaps = (orders[0].reserves - limit.reserves).to_numpy()
        totals = limit.total_reserve + (1 - gamma.rates[::-1]) ** np.arange(11)[:, None] @ gaps

        figure, (origins, pattern, total) = plt.subplots(1, 3, figsize=(10, 3.3))
        origins.bar(at, tri.latest, 0.78, color=plots.GREY, label="paid")
        for j, result in enumerate([*orders, limit]):
            look = plots.bar_style(result.method)
            origins.bar(at + 0.26 * (j - 1), result.reserves, 0.26, bottom=tri.latest, **look)
        origins.hlines(reference.ultimates, at - 0.44, at + 0.44, plots.BLACK, label="Chain ladder")
        origins.plot(at, alpha, "o", label="prior α̂")
        origins.set(title="Priors, and paid + reserve", xticks=at, xticklabels=tri.origins)
        pattern.bar(at, 1 - gamma.rates, 0.6, bottom=gamma.rates)
        pattern.plot(at, gamma.rates, "o-")
        pattern.set(title="Share paid γ̂", xlabel="lag $k$")
        total.plot(totals, ".-")
        total.hlines([limit.total_reserve, reference.total_reserve], 0, 10)
        total.set(title="Total reserve", xlabel="order $m$")
        figure.legend(loc="outside lower center", ncols=6)
        plt.show()

    slider = ipywidgets.FloatSlider(start.alpha.iloc[-1], min=0, max=14_000, step=50)
    return ipywidgets.interactive(draw, prior=slider)
