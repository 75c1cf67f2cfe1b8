"""The reserving game's score: what counts as a round, and what starts a new game."""

import numpy as np
import pytest

import reserving_lib as rl
from reserving_lib import labs
from tests.support import assert_close, words_of

FIRST, SECOND = "comauto 3240", "comauto 6777"


@pytest.fixture
def game():
    return labs.reserving_game()


def by_hand(game, name):
    """Chain ladder's reserve, and the last column less the diagonal."""
    book = game.data["books"][name]
    square = book.paid.cumulative
    outcome = square[:, -1].sum() - square[::-1].trace()
    return rl.chain_ladder(book.as_at().paid).total_reserve, outcome


def test_the_score_sets_your_errors_and_ranges_beside_chain_ladder(game):
    game.set(adjustment=0.3, width=0.1)
    assert game.score.empty
    assert "Score: 0 of 5 played." in words_of(game)
    game.set(reveal=True)
    game.set(book=SECOND, adjustment=-0.25, width=0.1, reveal=True)
    reserves, outcomes = np.transpose([by_hand(game, name) for name in (FIRST, SECOND)])
    yours, reference = reserves * [1.3, 0.75] / outcomes - 1, reserves / outcomes - 1
    assert_close(game.score["your error"], yours)
    assert game.score["range held"].tolist() == [False, True]
    assert (
        f"Score: 2 of 5 played. Mean absolute error: you {np.abs(yours).mean():.1%}, "
        f"chain ladder {np.abs(reference).mean():.1%}. Ranges that held: 1 of 2."
    ) in words_of(game)


def test_errors_of_opposite_signs_do_not_cancel(game):
    game.set(adjustment=-0.5, reveal=True)
    game.set(book=SECOND, reveal=True)
    low, high = game.score["your error"]
    assert low < 0 < high
    assert f"you {(high - low) / 2:.1%}" in words_of(game)


def test_a_change_after_the_reveal_earns_nothing(game):
    game.set(adjustment=0.5, width=0.0, reveal=True)
    first = game.score
    assert "first decision" not in game.readout.remark
    for moves in (
        {"adjustment": 0.0, "width": 1.0, "method": "PIC"},
        {"reveal": False},
        {"reveal": True},
        {"book": SECOND},
        {"book": FIRST, "reveal": True},
    ):
        game.set(**moves)
        assert game.score.equals(first)
    assert "first decision" in game.readout.remark


def test_moves_that_arrive_together_are_scored_in_their_order(game):
    game.respond({"move": [["adjustment", 0.1], ["reveal", True], ["method", 1], ["book", 1]]})
    assert list(game.score.index) == [FIRST]
    assert_close(game.score["your reserve"], [1.1 * by_hand(game, FIRST)[0]])


def test_the_questions_reveal_no_book_and_leave_the_score_alone(game):
    game.set(book=SECOND, reveal=True)
    played = game.score
    for at in range(len(game.predictions)):
        for step in ("pose", "experiment"):
            state = game.respond({step: at})
            assert not game.values["reveal"]
            assert "Really paid" not in state["numbers"]
            assert game.score.equals(played)


@pytest.mark.parametrize(
    "reset", [lambda game: game.reset(), lambda game: game.respond({"reset": 1})]
)
def test_reset_starts_a_new_game(game, reset):
    opening = words_of(game)
    game.set(reveal=True)
    reset(game)
    assert game.score.empty
    assert words_of(game) == opening
    game.set(adjustment=0.2, reveal=True)
    assert_close(game.score["your reserve"], [1.2 * by_hand(game, FIRST)[0]])


def test_a_method_that_refuses_reveals_nothing_and_is_not_a_round(game):
    bare = labs.reserving_game({"<script>": game.data["books"][FIRST].paid})
    bare.set(method="Cape Cod", reveal=True)
    assert bare.readout is None
    assert bare.score.empty
    bare.set(method="Chain ladder")
    assert len(bare.score) == 1
    assert "<script>" not in words_of(bare)


@pytest.mark.filterwarnings("ignore::reserving_lib.DataWarning")
def test_an_outcome_of_zero_is_a_round_with_no_relative_error(game):
    paid = game.data["books"][FIRST].paid
    square = paid.cumulative.copy()
    for origin in range(1, 10):
        square[origin, 10 - origin :] = square[origin, 9 - origin]
    stopped = labs.reserving_game({"stopped": rl.Triangle(square, paid.origins, paid.lags)})
    stopped.set(reveal=True)
    assert "Score: 1 of 1 played. Ranges that held: 0 of 1." in words_of(stopped)


def test_two_games_keep_their_own_scores(game):
    game.set(reveal=True)
    assert labs.reserving_game().score.empty
