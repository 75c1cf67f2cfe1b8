import pickle
import subprocess
import sys

import pytest

import reserving_lib as rl
from reserving_lib import plots
from tests.shapes import SHAPES
from tests.support import assert_close

RESULT = rl.loss_development(SHAPES["clean"], gamma=[0.5, 0.7, 0.975, 1.0])


def test_summary_has_a_row_for_each_origin_and_a_total():
    summary = RESULT.summary()
    assert list(summary.index) == [2020, 2021, 2022, 2023, "Total"]
    assert_close(summary.loc[2022], [175, 0.7, 250, 75])
    assert_close(summary.loc["Total"], [680, 680 / 890, 890, 210])


def test_writing_into_what_a_result_returns_leaves_it_as_it_was():
    square, reserves = RESULT.square, RESULT.reserves
    square.iloc[:] = 0
    reserves.iloc[:] = 0
    assert_close(RESULT.total_reserve, 210)


def test_a_result_survives_pickling():
    again = pickle.loads(pickle.dumps(RESULT))
    assert repr(again.explain(2022)) == repr(RESULT.explain(2022))


def test_an_unknown_origin_is_refused_with_the_known_ones():
    with pytest.raises(rl.DataError, match=r"no origin 3\. The origins are 2020, 2021"):
        RESULT.explain(3)


def test_compare_says_which_part_of_a_pair_to_pass():
    pair = rl.munich(rl.datasets.quarg_mack(), rl.datasets.quarg_mack("incurred"))
    with pytest.raises(rl.DataError, match=r"the \.paid of"):
        rl.compare(pair)


def test_compare_sets_reserves_side_by_side():
    table = rl.compare(RESULT, mine=rl.chain_ladder(SHAPES["clean"]))
    assert list(table) == ["Loss development", "mine"]
    assert_close(table.loc["Total"], [210, 140.6071428571428])
    with pytest.raises(rl.DataError, match="other origins"):
        rl.compare(RESULT, rl.chain_ladder(rl.datasets.schmidt()))


@pytest.mark.parametrize(
    ("results", "words"),
    [
        ([], "at least one result"),
        ([RESULT, SHAPES["clean"]], "not a Triangle"),
        ([rl.Result], "not a type"),
        ([RESULT, rl.chain_ladder(rl.datasets.schmidt())], "other origins"),
    ],
)
@pytest.mark.parametrize("call", [rl.compare, plots.reserves_by_origin])
def test_the_table_and_the_bars_refuse_the_same(call, results, words):
    with pytest.raises(rl.DataError, match=words):
        call(*results)


def test_the_classical_methods_load_nothing_heavier_than_pandas():
    code = (
        "import sys, reserving_lib as rl; rl.chain_ladder(rl.datasets.schmidt()).summary();"
        "print(*{'matplotlib', 'scipy', 'ipywidgets', 'IPython'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


@pytest.mark.parametrize("option", [{"tail": 10**400}, {"factors": [10**400] * 5}])
def test_a_number_too_large_for_a_float_is_refused(option):
    with pytest.raises(rl.DataError):
        rl.chain_ladder(rl.datasets.schmidt(), **option)
