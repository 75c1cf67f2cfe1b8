"""What several test files share: reference values, and random triangles."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import reserving_lib as rl

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "tests" / "inputs"
_REFERENCE = {
    key: entry["values"]
    for path in sorted((ROOT / "tests" / "reference").glob("*.json"))
    for key, entry in json.loads(path.read_text(encoding="utf-8")).items()
}


def reference(key):
    """Values computed outside this library: worked examples, R and chainladder-python."""
    return _REFERENCE[key]


def assert_close(actual, expected, rtol=1e-9):
    expected = np.asarray(expected, dtype=float)
    assert np.shape(actual) == expected.shape
    # An expected zero has no relative error, so it is held to the scale of its neighbours.
    floor = 1e-13 * np.abs(expected[np.isfinite(expected)]).max(initial=1.0)
    np.testing.assert_allclose(np.asarray(actual, dtype=float), expected, rtol=rtol, atol=floor)


@st.composite
def triangles(draw, least=2, most=7):
    """Positive increments with no gaps, in any shape: origins need not be of different ages."""
    origins, lags = draw(st.integers(least, most)), draw(st.integers(least, most))
    Z = draw(arrays(float, (origins, lags), elements=st.floats(1, 1e4), fill=st.nothing()))
    ages = draw(st.lists(st.integers(1, lags), min_size=origins - 1, max_size=origins - 1))
    lengths = [lags, *sorted(ages, reverse=True)]
    return rl.Triangle.from_incremental([row[:n] for row, n in zip(Z, lengths, strict=True)])


def words_of(lab):
    """The HTML of a lab's numbers and detail, as it is sent to the browser."""
    state = lab.state()
    return state["numbers"] + state["detail"]
