"""Delays and unreported claims, on books made claim by claim without the library."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import reserving_lib as rl
from reserving_lib.methods.individual.delays import truncated_rate, unreported_share

END = pd.Timestamp("2023-12-31")
DAYS = 4 * 365 + 1


def claims_book(delays, claims=30_000):
    """Two payments a claim, each within a year of the report, which is within the triangle."""
    rng = np.random.default_rng(0)
    accident = rng.uniform(0, DAYS, claims)
    report = accident + 365.25 * delays(rng, claims)
    claim = np.repeat(np.arange(claims), 2)
    days = {"accident_date": accident[claim], "report_date": report[claim]}
    days["payment_date"] = report[claim] + rng.uniform(0, 365, len(claim))
    start = np.datetime64("2020-01-01")
    dates = {name: start + day.astype(int).astype("timedelta64[D]") for name, day in days.items()}
    return pd.DataFrame({"claim": claim, **dates, "amount": rng.gamma(2, 50, len(claim))})


def fitted(table, **options):
    return rl.individual(table, line=None, valuation=END, power=2, **options)


BOOK = claims_book(lambda rng, size: rng.exponential(0.5, size))
LATE, PAID = BOOK[BOOK.report_date > END], BOOK[BOOK.payment_date <= END]
REPORTS = BOOK.drop_duplicates("claim").assign(payment_date=pd.NaT, amount=np.nan)
TABLES = {
    "with_open_claims": pd.concat([PAID, REPORTS[REPORTS.report_date <= END]]),
    "paid_claims_only": PAID,
    "extracted_a_month_later": BOOK[BOOK.payment_date <= "2024-01-31"],
    "with_the_whole_future": BOOK,
}


def test_the_rate_maximises_the_truncated_likelihood():
    rng = np.random.default_rng(0)
    tau = rng.uniform(0.1, 2, 300)
    D = stats.truncexpon(tau * 1.3, scale=1 / 1.3).rvs(random_state=rng)
    best = optimize.minimize_scalar(
        lambda rate: -stats.truncexpon.logpdf(D, tau * rate, scale=1 / rate).sum(), bounds=(0.1, 9)
    )
    assert truncated_rate(D, tau) == pytest.approx(best.x, rel=1e-4)


@pytest.mark.parametrize("table", TABLES.values(), ids=list(TABLES))
@pytest.mark.parametrize("period", ["year", "quarter"])
@pytest.mark.filterwarnings("ignore:There are fewer than 3")
def test_delays_and_unreported_claims_are_recovered(table, period):
    fit = fitted(table, period=period)
    assert fit.delays["mean delay"].item() == pytest.approx(0.5, rel=0.02)
    assert fit.delays["mean delay seen"].item() < 0.45
    assert fit.unreported["claims"].sum() == pytest.approx(len(LATE) / 2, rel=0.06)
    assert fit.unreported["amount"].sum() == pytest.approx(LATE.amount.sum(), rel=0.06)


def test_without_claim_numbers_rows_are_counted_and_called_so():
    fit = fitted(PAID.drop(columns="claim"))
    assert fit.delays["mean delay"].item() == pytest.approx(0.5, rel=0.02)
    assert fit.unreported["rows"].sum() == pytest.approx(len(LATE), rel=0.06)


def test_unreported_claims_are_counted_once():
    truth, late = BOOK.amount[BOOK.payment_date > END].sum(), LATE.amount.sum()
    assert late > 0.4 * truth
    for option, expected in [("implicit", truth), ("explicit", truth), ("excluded", truth - late)]:
        assert fitted(BOOK, unreported=option).total_reserve == pytest.approx(expected, rel=0.06)


def test_the_explicit_option_follows_the_claims_when_early_payments_are_held_back():
    held = (BOOK.accident_date.dt.year == 2023) & (BOOK.payment_date <= END) & (BOOK.claim % 2 == 0)
    slow = BOOK.assign(payment_date=BOOK.payment_date.mask(held, END + pd.Timedelta(days=9)))
    slow = pd.concat([slow, REPORTS])
    reserve = {o: fitted(slow, unreported=o).total_reserve for o in ("implicit", "explicit")}
    reported = fitted(slow, unreported="excluded").total_reserve
    assert reserve["explicit"] - reported == pytest.approx(LATE.amount.sum(), rel=0.06)
    assert reserve["implicit"] - reported < 0.7 * LATE.amount.sum()


def test_delays_with_a_long_tail_are_doubted():
    fit = fitted(claims_book(lambda rng, size: rng.lognormal(-2.5, 1.5, size)))
    with pytest.warns(rl.DataWarning, match="exponential law expects"):
        fit.delays  # noqa: B018


def test_claims_reported_at_once_leave_none_unreported():
    fit = fitted(BOOK.assign(report_date=BOOK.accident_date))
    assert not fit.unreported.to_numpy().any()


def test_delays_that_fit_no_exponential_law_are_refused_only_when_asked_for():
    table = PAID.assign(report_date=PAID.payment_date).drop(columns="claim")
    fit = fitted(table[table.accident_date.dt.year == 2023], counts="poisson", shock=0)
    assert fit.triangle.shape == (1, 1)
    with pytest.raises(rl.DataError, match="do not thin out"):
        fit.delays  # noqa: B018


def test_without_report_dates_there_is_a_reserve_and_no_delay():
    assert fitted(BOOK, report=None).total_reserve == fitted(BOOK).total_reserve
    with pytest.raises(rl.DataError, match="report="):
        fitted(BOOK, report=None, unreported="excluded")


def test_the_share_unreported_is_the_mean_over_the_accident_dates():
    ages = 0.25 * (2 + (np.arange(10_000) + 0.5) / 10_000)
    assert unreported_share(3, 2, years=0.25) == pytest.approx(np.exp(-3 * ages).mean())
