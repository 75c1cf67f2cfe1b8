"""Chapter 12's labs take no triangle, so the students' own data are tried here."""

import pytest

import reserving_lib as rl
from reserving_lib import labs
from tests.support import assert_close, words_of

STATES = rl.datasets.hachemeister()
GAPS = STATES.eval("weight = weight * (state != 4) * (quarter > state)")
pytestmark = pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")


@pytest.mark.parametrize(
    ("name", "move"), [("regroup", {"contract_2": "C"}), ("time_origin", {"model": "full"})]
)
@pytest.mark.parametrize(
    "frame",
    [
        GAPS.assign(state=STATES["state"].map(r"<script>$\bad{}$".format), group=0),
        STATES.eval("quarter = 2020 + quarter / 4").set_index(["state", "quarter"]),
    ],
    ids=["gaps and hostile labels", "calendar years in the index"],
)
def test_a_portfolio_of_ones_own(name, move, frame):
    lab = getattr(labs, name)(frame)
    lab.set(**move)
    # New times leave regroup's questions true, since it reads no time.
    assert bool(lab.predictions) == (name == "regroup" and "quarter" in frame.index.names)
    assert lab.state()["scene"]["panels"]
    assert "<script>" not in words_of(lab)
    *statements, last = lab.readout.call.splitlines()
    names = {"rl": rl, "frame": frame}
    exec("\n".join(statements), names)
    assert_close(eval(last, names).premiums, lab.result.premiums)


def test_groups_of_ones_own_and_a_single_group():
    lab = labs.regroup(groups=["east", "west", "west", "west", "west"])
    assert list(lab.values.values())[:5] == list("ABBBB")
    assert not lab.predictions
    lab.set(contract_1="B")
    assert "two groups" in lab.alerts[0]


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: labs.regroup(STATES.query("state < 3")),
        lambda: labs.regroup(groups=[1, 2]),
        lambda: labs.time_origin(STATES.query("quarter < 3")),
    ],
)
def test_what_a_lab_cannot_show_is_refused(attempt):
    with pytest.raises(rl.DataError):
        attempt()
