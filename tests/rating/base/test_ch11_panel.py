from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import reserving_lib as rl
from reserving_lib.rating.base.panel import read_panel
from reserving_lib.rating.buhlmann_straub.structure import within_variance
from tests.support import assert_close, reference

STATES = rl.datasets.hachemeister()
EXPECTED = reference("credibility.hachemeister.buhlmann_straub.unbiased")


def read(frame, **names):
    return read_panel(frame, **{"contract": "state", "ratio": "ratio", "weight": "weight"} | names)


def changed(row=14, **cells):
    frame = STATES.astype(dict.fromkeys(cells, object))
    for name, value in cells.items():
        frame.at[row, name] = value
    return frame


@pytest.mark.parametrize(
    "frame",
    [
        STATES.sample(frac=1, random_state=0),
        STATES.set_index(["state", "quarter"]),
        STATES.set_axis([0] * 60),
        STATES.astype(str).sample(frac=1, random_state=1),
        STATES.convert_dtypes(),
        STATES.astype("category"),
        STATES.astype({"ratio": "int16", "weight": "int16"}),
        STATES.assign(ratio=STATES["ratio"].map(Decimal)),
        STATES.assign(state=pd.Categorical(STATES["state"], range(9))),
        STATES.assign(notes=[[]] * 60),
    ],
)
def test_the_form_of_the_table_does_not_matter(frame):
    before = frame.copy()
    panel = read(frame, period="quarter")
    assert_close(panel.means, EXPECTED["individual_means"])
    assert_close(panel.volumes, EXPECTED["weights"])
    assert_close(within_variance(read(frame)), EXPECTED["within_variance"])
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(
    "cells", [{"weight": 0}, {"weight": 0, "ratio": None}, {"weight": pd.NA, "ratio": np.nan}]
)
def test_a_period_without_weight_is_missing_also_in_the_degrees_of_freedom(cells):
    rest = STATES.drop(14)
    squares = sum(
        own["weight"] @ (own["ratio"] - np.average(own["ratio"], weights=own["weight"])) ** 2
        for _, own in rest.groupby("state")
    )
    panel = read(changed(**cells))
    assert list(panel.periods) == [12, 11, 12, 12, 12]
    assert_close(within_variance(panel), squares / (59 - 5))
    assert_close(panel.numbers("quarter", "time"), rest["quarter"])


def test_without_weights_a_blank_ratio_is_missing():
    assert list(read(changed(ratio=None), weight=None).volumes) == [12, 11, 12, 12, 12]


def test_inner_labels_may_repeat_in_different_groups():
    frame = STATES.assign(cohort=STATES["state"] % 2, member=(STATES["state"] + 1) // 2)
    panel = read(frame, contract=["cohort", "member"])
    assert list(panel.contracts) == [(0, 1), (0, 2), (1, 1), (1, 2), (1, 3)]
    assert panel.contracts.names == ["cohort", "member"]
    assert_close(panel.means, np.array(EXPECTED["individual_means"])[[1, 3, 0, 2, 4]])


@pytest.mark.parametrize(
    ("frame", "names", "words"),
    [
        (STATES.to_numpy(), {}, "must be a DataFrame"),
        (STATES.head(0), {}, "no rows"),
        (STATES, {"ratio": "loss"}, "ratio='loss' is not a column. The columns are state"),
        (STATES, {"weight": STATES["weight"]}, "weight must be a column's name"),
        (STATES.drop(columns="weight"), {"weight": "weight"}, "pass weight=None"),
        (STATES, {"weight": "ratio"}, "both 'ratio'"),
        (STATES, {"contract": []}, "empty list"),
        (pd.concat([STATES, STATES["ratio"]], axis=1), {}, "2 columns called 'ratio'"),
        (STATES.pivot(index="state", columns="quarter"), {}, "several rows of headings"),
        (changed(state=None), {}, "'state' is blank in row 14"),
        (changed(state=None).astype({"state": "string"}), {}, "'state' is blank in row 14"),
        (changed(state=" "), {}, "'state' is blank in row 14"),
        (changed(state=[2]), {}, "holds lists"),
        (changed(ratio="1,597"), {}, "'1,597' in row 14"),
        (changed(ratio=[1]), {}, "in row 14"),
        (changed(ratio=1j), {}, "plain numbers"),
        (changed(ratio=None), {}, "row 14, of contract 2, although"),
        (changed(ratio=np.inf), {}, "row 14, of contract 2, although"),
        (changed(weight=-3), {}, "-3 in row 14, of contract 2"),
        (changed(weight=np.inf), {}, "inf in row 14"),
        (changed(ratio=1e200), {}, "Change the column's unit"),
        (changed(quarter=1), {"period": "quarter"}, "second time in row 14, of contract 2"),
        (STATES.assign(weight=0), {}, "nothing is observed"),
        (STATES.assign(ratio=pd.Timestamp("2020")), {}, "plain numbers"),
    ],
)
def test_refusals_name_the_place(frame, names, words):
    with pytest.raises(rl.DataError, match=words):
        read(frame, **names)


def test_another_column_must_be_known_where_there_is_weight():
    with pytest.raises(rl.DataError, match="'quarter' is blank or infinite in row 14"):
        read(changed(quarter=None)).numbers("quarter", "time")
    assert len(read(changed(quarter="none", weight=0)).numbers("quarter", "time")) == 59


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (changed(weight=None), "a ratio but no weight in row 14"),
        (changed(weight=0, ratio=np.inf), "a ratio but no weight in row 14"),
        (changed(state="2"), "kept apart"),
        (changed(state="Total"), "add up the others"),
        (pd.concat([STATES, STATES.head(2)]), r"repeated exactly in row 0 \(and 1 more\)"),
    ],
)
def test_doubtful_tables_warn(frame, words):
    with pytest.warns(rl.DataWarning, match=words):
        read(frame)
