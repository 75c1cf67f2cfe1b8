"""The game keeps its secret, both labs take a student's data, and the project's file is current."""

import io

import pandas as pd
import pytest

import reserving_lib as rl
from reserving_lib import labs
from reserving_lib.experiments.backtest import other_future
from tests.support import assert_close, words_of
from tools.project_workbook import sheets


@pytest.fixture(scope="module")
def books():
    return rl.split_books(rl.datasets.schedule_p().query("company_code == 620"))


def on_screen(lab):
    return lab.png, words_of(lab)


def test_the_game_shows_nothing_of_the_future_until_asked(books):
    real, other = (labs.reserving_game(b, loss_ratio=0.7) for b in (books, other_future(books)))
    assert on_screen(real) == on_screen(other)
    real.set(reveal=True, adjustment=0.1)
    other.set(reveal=True, adjustment=0.1)
    assert real.png != other.png
    square = books[real.values["book"]].paid.cumulative
    outcome = square[:, -1].sum() - square[::-1].trace()
    assert_close(real.readout.table.loc["Really paid", "amount"], outcome)
    assert_close(real.readout.table.loc["Your reserve", "amount"], 1.1 * real.result.total_reserve)
    real.set(book=list(books)[1])
    assert "Really paid" not in real.readout.table.index


def test_the_game_takes_bare_squares_and_a_seed_repeats_a_deal(books):
    squares = {f"<b>${name}": book.paid for name, book in books.items()}
    game, again = (labs.reserving_game(squares, seed=0) for _ in range(2))
    assert game.controls["book"].ends == again.controls["book"].ends
    game.set(method="Cape Cod")
    assert "needs premiums" in game.alerts[0]
    with pytest.raises(rl.DataError, match="outcome is unknown"):
        labs.reserving_game(rl.datasets.raa())


def test_the_workbench_shows_every_method_or_says_why_not(books):
    book = books["comauto 620"].as_at()
    table = labs.workbench(book.paid, book.incurred, book.premium).readout.table
    assert len(table) == 12
    to_pay = rl.chain_ladder(book.incurred).ultimates.sum() - book.paid.latest.sum()
    assert_close(table.loc["Incurred chain ladder", "to pay"], to_pay)
    assert_close(table.loc["Mack", "95%"], rl.mack(book.paid).quantile(0.95))
    bare = labs.workbench(book.paid).readout
    assert len(bare.table) == 5
    assert all(name in bare.detail for name in table.index.difference(bare.table.index))


def test_the_shipped_spreadsheet_is_the_one_that_the_tool_writes():
    file = io.BytesIO(rl.datasets.project_workbook())
    shipped = pd.read_excel(file, sheet_name=None, header=None, engine="calamine", dtype=object)
    found = {name: [list(row.dropna()) for _, row in s.iterrows()] for name, s in shipped.items()}
    assert found == sheets()


def test_the_workbench_shows_three_rows_and_folds_the_rest(books):
    book = books["comauto 620"].as_at()
    bench = labs.workbench(book.paid, book.incurred, book.premium)
    bench.set(method="Munich")
    state, totals = bench.state(), bench.readout.table["to pay"]
    for row in ("Chosen: Munich", f"Lowest: {totals.idxmin()}", f"Highest: {totals.idxmax()}"):
        assert row in state["numbers"]
    assert all(f"{total:,.0f}" in state["detail"] for total in totals)
    assert not bench.predictions


def test_a_wrong_premium_is_named_and_does_not_flatten_the_games_picture():
    game = labs.reserving_game()
    game.set(book="wkcomp 7080")
    assert "premium of 2001 looks wrong" in game.readout.detail
    assert game.canvas.axes[0].get_ylim()[1] < 2
