"""Patterns, the simulated claims, the disturbed books, and what chapter 1's labs and checks say."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reserving_lib as rl
from reserving_lib import labs
from reserving_lib.checks import check
from reserving_lib.experiments.claims import paid_rbns_ibnr, simulate_payments
from reserving_lib.experiments.disturbances import disturbed_increments, true_and_estimated_reserve
from tests.shapes import SHAPES
from tests.support import assert_close, reference

FORMS = ["percentages", "rates", "factors"]
LECTURE = rl.Pattern.from_percentages([0.400, 0.240, 0.160, 0.120, 0.046, 0.034])
shares = st.lists(st.floats(0.01, 100), min_size=1, max_size=30).map(lambda w: np.array(w) / sum(w))


def build(form, numbers, **options):
    return getattr(rl.Pattern, f"from_{form}")(numbers, **options)


def test_the_lectures_example():
    assert_close(LECTURE.rates, [0.400, 0.640, 0.800, 0.920, 0.966, 1])
    assert_close(LECTURE.factors.round(3), [1.600, 1.250, 1.150, 1.050, 1.035])


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_reference_values_of_the_others(form):
    expected = reference("schmidt.chain_ladder")
    for other in FORMS:
        assert_close(getattr(build(form, expected[form]), other), expected[other])


@given(shares, st.permutations(FORMS))
def test_conversions_round_trip(theta, route):
    pattern = rl.Pattern.from_percentages(theta)
    for form in route:
        pattern = build(form, getattr(pattern, form))
    assert_close(pattern.percentages, theta)
    assert pattern.rates[-1] == pattern.tail == 1
    assert (pattern.factors > 1).all()


@given(st.lists(st.floats(1.001, 5), max_size=15), st.floats(1.001, 2))
def test_a_tail_round_trips(phi, tail):
    pattern = rl.Pattern.from_factors(phi, tail=tail)
    for form in ("percentages", "rates"):
        again = build(form, getattr(pattern, form), tail=True)
        assert_close([*again.factors, again.tail], [*phi, tail])


@given(st.lists(st.floats(1.001, 5), min_size=1, max_size=15))
def test_the_corollary_gives_the_percentages(phi):
    later = [(phi[k - 1] - 1) / np.prod(phi[k - 1 :]) for k in range(1, len(phi) + 1)]
    assert_close(rl.Pattern.from_factors(phi).percentages, [1 / np.prod(phi), *later])


@pytest.mark.parametrize(
    ("form", "numbers", "options", "words"),
    [
        ("rates", [], {}, "at least one lag"),
        ("rates", [40, 80, 100], {}, "end at 100, not 1. Give fractions"),
        ("rates", [0.4, 0.9], {}, "tail=True"),
        ("rates", [0.4, 1.2], {"tail": True}, "end at 1.2"),
        ("rates", [0.4, 0.9], {"tail": 1.1}, "True or False"),
        ("rates", [0, 0.5, 1], {}, "by lag 0 is 0"),
        ("rates", [0.4, np.nan, 1], {}, r"rates\[1\] is nan"),
        ("rates", [[0.4, 1]], {}, "flat list"),
        ("percentages", [0.333, 0.333, 0.333], {}, "rounded, divide them all by 0.999"),
        ("percentages", [0.4, 0.8, 1], {}, "add up to 2.2"),
        ("percentages", [0.5, -0.6, 1.1], {}, "by lag 1 is -0.1"),
        ("percentages", ["a half", 0.5], {}, "list of numbers"),
        ("factors", [1.5, 0], {}, "factor of lag 2 must be greater than 0"),
        ("factors", [1.5, np.inf], {}, "finite"),
        ("factors", [1.5], {"tail": 0}, "tail must be greater than 0"),
        ("factors", [1.5], {"tail": True}, "tail must be a finite number"),
    ],
)
def test_what_is_no_pattern_is_refused(form, numbers, options, words):
    with pytest.raises(rl.DataError, match=words):
        build(form, numbers, **options)


@pytest.mark.parametrize(
    ("form", "numbers"),
    [("percentages", [0.5, 0.75, -0.25]), ("rates", [0.5, 1.25, 1]), ("factors", [2.5, 0.8])],
)
def test_a_falling_pattern_is_kept_with_a_warning(form, numbers):
    with pytest.warns(rl.DataWarning, match="falls at lag 2"):
        assert_close(build(form, numbers).rates, [0.5, 1.25, 1])


def test_a_pattern_shares_no_memory_and_cannot_be_changed():
    rates = np.array([0.5, 1 + 1e-12])
    pattern = rl.Pattern.from_rates(rates)
    assert rates[1] > pattern.rates[1] == 1
    with pytest.raises(ValueError, match="read-only"):
        pattern.rates[0] = 0.1


def test_a_pattern_displays_its_forms_and_its_tail():
    pattern = rl.Pattern.from_factors([1.6], tail=1.25)
    for shown in (repr(pattern), pattern._repr_html_()):
        assert all(part in shown for part in ("0.300", "0.800", "1.600", "tail factor 1.2500"))


def test_simulated_claims_are_seeded_and_have_the_stated_delays():
    payments = simulate_payments(4000, first_year=2020, years=2, seed=0)
    assert payments.equals(simulate_payments(4000, first_year=2020, years=2, seed=0))
    assert not payments.equals(simulate_payments(4000, first_year=2020, years=2, seed=1))
    claims = payments.groupby("claim").last()
    waiting = (claims["report_date"] - claims["accident_date"]).dt.days
    assert set(claims["accident_date"].dt.year) == {2020, 2021}
    assert waiting.between(1, 730).all()
    assert waiting.mean() == pytest.approx(730 / 6, abs=3 * waiting.sem() + 1)
    assert (payments["payment_date"] - payments["report_date"]).dt.days.between(1, 1095).all()


CLAIMS = pd.DataFrame(
    [
        ("B", "2024-08-01", "2024-09-01", "2024-12-31 16:30", 30),
        ("B", "2024-08-01", "2024-09-01", "2025-05-01", 90),
        ("C", "2024-12-31", "2025-02-01", "2025-07-01", 55),
        ("D", "2025-01-01", "2025-01-05", "2025-03-01", 40),
    ],
    columns=["claim", "accident_date", "report_date", "payment_date", "amount"],
)


def test_the_position_counts_the_whole_valuation_day():
    assert paid_rbns_ibnr(CLAIMS, "2024-12-31").to_dict() == {"paid": 30, "RBNS": 90, "IBNR": 55}
    assert paid_rbns_ibnr(CLAIMS, "2024-12-30").to_dict() == {"paid": 0, "RBNS": 120, "IBNR": 0}


def test_the_first_lab_takes_a_students_claims():
    lab = labs.valuation_date(CLAIMS)
    lab.set(month=14)
    assert lab.result.to_dict() == {"paid": 30, "RBNS": 90 + 55 + 40, "IBNR": 0}


@pytest.mark.parametrize(
    ("payments", "valuation", "words"),
    [
        (CLAIMS, 2024, "2024, which is not a date"),
        (CLAIMS.drop(columns="report_date"), "2024-12-31", "the columns"),
        (CLAIMS.assign(report_date="01/02/2025"), "2024-12-31", "report_date holds '01/02/2025'"),
        (CLAIMS.assign(report_date="2024-12-31"), "2024-12-31", "Claim D is reported before"),
        (CLAIMS.assign(amount=np.nan), "2024-12-31", "finite"),
    ],
)
def test_unusable_claims_are_refused(payments, valuation, words):
    with pytest.raises(rl.DataError, match=words):
        paid_rbns_ibnr(payments, valuation)


@given(shares, st.floats(-0.2, 0.2), st.floats(-0.2, 0.2))
def test_growth_and_steady_inflation_leave_a_common_pattern(theta, growth, inflation):
    Z = disturbed_increments(rl.Pattern.from_percentages(theta), growth=growth, inflation=inflation)
    tilted = theta * (1 + inflation) ** np.arange(len(theta))
    assert_close(Z / Z.sum(axis=1, keepdims=True), [tilted / tilted.sum()] * len(theta))


def test_a_jump_and_a_speed_up_worked_by_hand():
    pattern = rl.Pattern.from_rates([0.25, 0.81, 1])
    Z = disturbed_increments(pattern, jump=1.0)
    assert_close(Z, [[250, 1120, 380], [500, 1120, 380], [500, 1120, 380]])
    assert_close(true_and_estimated_reserve(Z), [380 + 1500, 1620 * 380 / 1370 + 500 * 1500 / 250])
    assert_close(disturbed_increments(pattern, speed=0.5)[1], [500, 400, 100])


def test_a_calendar_quarter_cuts_across_yearly_origins():
    tri = rl.Triangle.from_incremental([[1, 2, 3, 4, 5, 6, 7, 8, 9], [10, 20, 30, 40, 50], [100]])
    longer = rl.Triangle.from_cumulative(np.c_[tri.cumulative, np.full(3, np.nan)])
    for shape in (tri, longer):
        lab = labs.three_directions(shape)
        lab.set(origin=2, lag=0)
        assert lab.result == [100, 111, 9 + 50 + 100]


def test_a_ragged_diagonal_is_doubted():
    with pytest.warns(rl.DataWarning, match="one diagonal"):
        labs.three_directions(SHAPES["stale_origin"])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("tail", [1.0, 1.1])
def test_an_edit_adds_to_the_chosen_entry_and_keeps_the_tail(form, tail):
    start = rl.Pattern.from_factors(LECTURE.factors, tail=tail)
    lab = labs.pattern_forms(start)
    lab.set(form=form)
    assert_close(getattr(lab.result, form)[1], getattr(start, form)[1] + 0.1)
    assert_close(lab.result.tail, tail)


def test_checks_answer_what_a_student_would_write():
    def forgets_the_increments(S):
        return [sum(S[i, year - i] for i in range(year + 1)) for year in range(len(S))]

    def forgets_lag_0(phi):
        return np.diff([1 / np.prod(phi[k:]) for k in range(len(phi) + 1)])

    assert "increments first" in check("1.3", forgets_the_increments, seed=0).message
    assert "ϑ₀ is missing" in check("1.4", forgets_lag_0, seed=0).message
    assert check("1.2a", [0.313, 0.312, 0.175, 0.2])
    assert "100 times" in check("1.7a", [43.6, 31.4, 25.1]).message
    assert "same answer" in check("0.3a", lambda ultimates, paid: 550, seed=0).message


@pytest.mark.parametrize(
    ("marks", "words"), [([(1996, 2)], "a name"), ({"odd": np.ones((3, 3), bool)}, "shape")]
)
def test_highlight_says_what_it_needs(marks, words):
    with pytest.raises(rl.DataError, match=words):
        rl.datasets.schmidt().highlight(marks)
