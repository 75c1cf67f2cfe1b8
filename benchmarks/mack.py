"""Mack's method beside chainladder-python: from loaded triangles to the totals' standard errors."""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import chainladder as cl
import numpy as np
import pandas as pd

import reserving_lib as rl
from benchmarks.timing import race
from reserving_lib.data import arrays
from reserving_lib.data.arrays import Floats
from reserving_lib.methods.base.last_sigma import fill_variances
from reserving_lib.methods.chain_ladder.formulas import development_factors
from reserving_lib.methods.mack.formulas import (
    factor_variances,
    prediction_errors,
    variance_parameters,
)


def by_us(triangles: Sequence[rl.Triangle]) -> np.ndarray:
    """One call for each triangle, with the peer's rule for the last σ."""
    return np.array([rl.mack(tri, last_sigma="log-linear").total_std_error for tri in triangles])


def by_kernels(S: Floats) -> Floats:
    """The same formulas on a whole stack, as the labs use them: no checks, and no results."""
    phi = development_factors(S)
    sigma2 = fill_variances(variance_parameters(S, phi), "log-linear")
    return np.sqrt(prediction_errors(S, phi, sigma2, factor_variances(S, sigma2)).total)


def by_peer(stacked: Any) -> np.ndarray:
    """One call for all the triangles, which is the peer's fastest way."""
    fit = cl.MackChainladder().fit(stacked)
    # This is its total_mack_std_err_, which fails on an indexed stack under pandas 3.
    return np.hypot(fit.total_process_risk_.values, fit.total_parameter_risk_.values)[:, 0, 0, -1]


def for_peer(triangles: Sequence[rl.Triangle]) -> Any:
    """Square triangles of one size, stacked in the peer's own type."""
    cube = np.array([tri.cumulative for tri in triangles])
    book, i, k = np.nonzero(~np.isnan(cube))
    years = {"origin": (1980 + i).astype(str), "valuation": (1980 + i + k).astype(str)}
    table = pd.DataFrame({"book": book, **years, "paid": cube[book, i, k]})
    return cl.Triangle(
        table, "origin", "valuation", "paid", index="book", cumulative=True
    ).set_backend("numpy")


def simulated(size: int) -> rl.Triangle:
    """A triangle of gamma increments that die away."""
    Z = np.random.default_rng(0).gamma(20, 1000 * 0.85 ** np.arange(size), (size, size))
    return rl.Triangle.from_incremental(arrays.hide_future(Z))


def main() -> None:
    """Time one triangle and many, each also at ten times the size."""
    warnings.simplefilter("ignore")
    books = [book.as_at().paid for book in rl.split_books(rl.datasets.schedule_p()).values()]
    tasks = {
        "Mack on genins, 55 cells": [rl.datasets.genins()],
        "Mack on 561 simulated cells": [simulated(33)],
        f"Mack on {len(books)} books": books,
        f"Mack on {10 * len(books):,} books": 10 * books,
    }
    for task, triangles in tasks.items():
        ours, peer = partial(by_us, triangles), partial(by_peer, for_peer(triangles))
        # Where a σ is 0, the peer fits its line through log(1e-320), and we leave that lag out.
        comparable = [rl.mack(tri).sigma2[:-1].all() for tri in triangles]
        np.testing.assert_allclose(ours()[comparable], peer()[comparable], rtol=1e-6)
        alone = len(triangles) == 1
        race(task, ours, peer, rounds=9 if alone else 3, calls=50 if alone else 1)
        if not alone:
            stacked = partial(by_kernels, np.array([tri.cumulative for tri in triangles]))
            np.testing.assert_allclose(stacked(), ours(), rtol=1e-9)
            race("  as one array", stacked, peer, rounds=3)


if __name__ == "__main__":
    main()
