"""The handles and questions of chapter 2's labs."""

import numpy as np
import pytest

from reserving_lib import labs
from reserving_lib.labs.frame.handles import Drag


@pytest.mark.parametrize("lag", [1, 4])
@pytest.mark.parametrize("latest", [1, 3, 9])
def test_the_ratios_in_use_are_those_to_the_right_of_the_line(lag, latest):
    lab = labs.link_ratios(lags=lag)
    lab.set(latest=latest)
    (line,) = (handle for handle in lab.canvas.handles if isinstance(handle, Drag))
    used = np.flatnonzero(lab.result.pair_weights[:, lag - 1])
    assert used.tolist() == [i for i in range(10 - lag) if i > line.at(lab.values)[0]]


def test_questions_on_the_first_lag_are_not_asked_of_another():
    assert labs.link_ratios(lags=[2, 3]).predictions == []
    assert labs.factor_distribution(lag=2).predictions == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_answers_on_weights_do_not_depend_on_the_seed(seed):
    assert labs.factor_distribution(seed=seed).answers() == labs.factor_distribution().answers()
