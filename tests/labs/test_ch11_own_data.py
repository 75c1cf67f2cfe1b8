"""Chapter 11's labs take no triangle, so the students' own data are tried here."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib import labs
from tests.support import assert_close, words_of

STATES = rl.datasets.hachemeister()


def results_at_the_ends(lab):
    assert not lab.predictions
    for end in (0, -1):
        lab.set(**{name: control.ends[end] for name, control in lab.controls.items()})
        assert lab.state()["scene"]["panels"]
        if lab.readout is not None:
            assert np.isfinite(lab.readout.table).all(axis=None)
            assert "<script>" not in words_of(lab)
            yield lab.result


@pytest.mark.parametrize(("history", "mean"), [([0], 0.001), ([310, 280, 402], 250)])
def test_a_history_of_ones_own(history, mean):
    lab = labs.shape_the_prior(history, mean=mean)
    shape = 1 / lab.values["spread"] ** 2
    assert_close(lab.result, (shape + sum(history)) / (shape / mean + len(history)))
    assert len(list(results_at_the_ends(lab))) == 2


def test_types_of_ones_own():
    lab = labs.bayes_against_buhlmann([0, 0.3], [2 / 3, 1 / 3])
    # One claim rules out the type that never has any.
    assert_close(lab.result[0, 1:], np.full(lab.result.shape[1] - 1, 0.3))
    assert len(list(results_at_the_ends(lab))) == 2


@pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")
@pytest.mark.parametrize(
    "frame",
    [
        STATES.assign(state=STATES["state"].map(r"<script>$\bad{}$".format)),
        STATES.assign(state=STATES["quarter"] % 2, ratio=-STATES["ratio"]),
        STATES.eval("weight = weight * (state != 4)"),
    ],
    ids=["hostile labels", "no differences", "an unobserved contract"],
)
def test_a_portfolio_of_ones_own(frame):
    lab = labs.shrinkage(frame)
    for result in results_at_the_ends(lab):
        assert_close(eval(lab.readout.call, {"rl": rl, "frame": frame}).premiums, result.premiums)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: labs.shape_the_prior([]),
        lambda: labs.shape_the_prior([0.5]),
        lambda: labs.shape_the_prior([1], mean=0),
        lambda: labs.bayes_against_buhlmann([1], [1]),
        lambda: labs.bayes_against_buhlmann([1, 500], [0.5, 0.5]),
        lambda: labs.shrinkage(STATES.head(12)),
    ],
)
def test_what_a_lab_cannot_show_is_refused(attempt):
    with pytest.raises(rl.DataError):
        attempt()
