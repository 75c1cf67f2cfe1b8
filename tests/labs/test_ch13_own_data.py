"""Chapter 13's labs take no triangle, so the students' own scales and priors are tried here."""

import pytest

import reserving_lib as rl
from reserving_lib import labs
from tests.support import assert_close, reference, words_of

THREE = rl.BonusMalus.published("three_class")


def test_scales_of_ones_own():
    scales = {r"<script>$\bad{$": THREE, 7: rl.BonusMalus([1e9], [[1]], 1)}
    lab = labs.compare_scales(scales)
    worked = reference("charpentier.bonus_malus.three_class")
    assert_close(lab.result[:, :2], [[worked["mean_premium"], worked["variation"]], [1e9, 0]])
    lab.set(frequency=0.8, years=3)
    assert_close(eval(lab.readout.call, {"scales": scales}), lab.result)
    assert "<script>" not in words_of(lab)


def test_a_ladder_that_copies_its_rival_has_the_same_score():
    rival = rl.BonusMalus([50, 150], [[1, 2], [1, 2]], 2)
    lab = labs.design_a_scale(rl.PoissonDiscrete([0, 0.5], [0.8, 0.2]), rival)
    lab.set(classes=2, ratio=3.0)
    scores = lab.readout.table["explained"]
    assert lab.values["start"] == 2
    assert_close(scores["Your scale"], scores["Rival"])


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: labs.compare_scales({}),
        lambda: labs.compare_scales([THREE]),
        lambda: labs.compare_scales({"France": rl.FrenchScale()}),
        lambda: labs.design_a_scale(0.1),
        lambda: labs.design_a_scale(rival="italy"),
    ],
)
def test_what_a_lab_cannot_show_is_refused(attempt):
    with pytest.raises(rl.DataError):
        attempt()


def test_questions_are_asked_only_where_their_words_are_true():
    assert labs.compare_scales({"Mine": THREE}).predictions == []
    assert labs.design_a_scale(rl.PoissonGamma(2, 10)).predictions == []
    asked = labs.design_a_scale(rl.PoissonGamma(1.5, 15), THREE).predictions
    assert len(asked) == 3
    assert not any("Finland" in question.ask for question in asked)
