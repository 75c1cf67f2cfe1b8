"""The questions that the labs ask: a module for each chapter, and a function for each lab."""

import numpy as np

from reserving_lib.data.triangle import Triangle


def same_triangle(tri: Triangle, example: Triangle) -> bool:
    """Whether a question that was written for the example's figures and labels can be asked."""
    return (
        np.array_equal(tri.cumulative, example.cumulative, equal_nan=True)
        and tri.origins.equals(example.origins)
        and tri.lags.equals(example.lags)
    )
