import pytest
from hypothesis import given
from hypothesis import strategies as st

import reserving_lib as rl
from reserving_lib.checks import check
from reserving_lib.data import typed
from tests.data.typed_cases import READ, REFUSED


@pytest.mark.parametrize(("text", "comma", "value"), READ)
def test_a_number_is_read(text, comma, value):
    assert typed.read(text, comma) == value


@pytest.mark.parametrize(("text", "words"), REFUSED)
def test_what_is_unclear_is_refused(text, words):
    with pytest.raises(rl.DataError, match=words):
        typed.read(text)


@given(st.integers(-(10**9), 10**9), st.sampled_from([",.0f", "+,.2f", ".3f", "+.0%", ".1%"]))
def test_what_a_box_shows_is_read_back_as_it_was(thousandths, specification):
    value = thousandths / 1000
    comma = typed.reading_of(specification, large=abs(value) >= 1000)["comma"]
    text = typed.written(value, specification, exactly=True)
    assert typed.read(text, comma) == pytest.approx(value, rel=1e-9)


def test_a_format_that_only_ipywidgets_knows_falls_back_to_plain_digits():
    assert typed.written(-1500, ".2s") == "−1,500"


def test_check_reads_text_as_a_lab_does():
    assert check("2.1a", ["1,8", "1,200", "110%"])
    assert "not a number" in check("2.1a", ["1,8", "many", 1.1]).message
    assert "no comma" in check("3.1b", (1, 610)).message
    assert check("3.1b", "1,611").message == check("3.1b", 1611).message
