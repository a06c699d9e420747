"""Risk and protection from a centre's past days."""

import numpy as np
import pytest

from core import InputError, read_workbook
from core.domain.actuals import PastDay, errors_of
from core.domain.past_days import from_the_past
from core.domain.plan import Approach
from core.domain.scenario import with_biases_corrected
from core.model.sampled_days import sample_days
from core.planning.checks.day import open_day
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Protection, Request
from core.system.deadline import Deadline
from tests.pasts import SMALL_HISTORY, day, past_book


def past_of(workbook, number):
    return from_the_past(workbook.actuals, workbook, day(number))


def protected(ratios, percent=90):
    workbook, today = past_book(ratios), len(ratios)
    request = Request(
        (Approach.MMWT,), day(today), 60, protection=Protection(percent, past_of(workbook, today))
    )
    return run_request(workbook, request, Control(Deadline.after(600))).plans[0]


def test_nothing_that_arrived_on_the_date_or_later_is_used():
    calm, wild = past_book([0.9, 1.1, 1, 1]), past_book([0.9, 1.1, 5, 0.2])
    assert past_of(calm, 2) == past_of(wild, 2)
    assert (past_of(wild, 2).past.days, past_of(wild, 2).error_percent) == (2, 10)
    with pytest.raises(InputError, match="No day before 2026-01-13"):
        past_of(wild, 0)


def test_a_sampled_day_is_one_past_day_whole():
    workbook = read_workbook(SMALL_HISTORY)
    *earlier, today = workbook.actuals.days[:7]
    now = open_day(workbook, today.date, 60)
    uncertainty, forecast = from_the_past(workbook.actuals, workbook, today.date), dict(today.forecast)
    days = sample_days(now, uncertainty, 12, [1])
    totals = [sum(forecast[s] * (1 + error) for s, error in past.errors.items()) for past in earlier]
    assert sorted(days.mail) == pytest.approx(sorted(2 * totals))


def test_a_stream_with_no_past_takes_the_days_error():
    past = PastDay(day(0), (("A", 100), ("B", 300)), (("A", 150), ("B", 330)))
    assert errors_of((past,), ("A", "New"), {}).ratios[0] == pytest.approx((1.5, 1.2))


def test_a_bias_that_has_been_corrected_does_not_count_twice():
    corrected = with_biases_corrected(past_book([1.1] * 3), {"Post": 0.1})
    assert corrected.deliveries[0].items == pytest.approx(8800)
    assert np.ravel(past_of(corrected, 3).past.ratios) == pytest.approx([1, 1, 1])


def test_protection_covers_the_share_asked_for_and_not_the_one_wild_day():
    plan = protected([1, 1.1] * 3 + [1, 1.2, 1, 3, 1, 1.2] + [1, 1.1] * 3 + [1])
    protection = plan.protection
    assert (protection.unprotected_workers, protection.past_days, protection.met) == (10, 19, True)
    assert protection.held == 18 / 20
    assert 12 <= plan.workers <= 13


def test_too_few_days_promise_no_more_than_they_support():
    plan = protected([1, 1.2, 0.9, 1])
    assert (plan.protection.held, plan.protection.met) == (0.8, False)
    assert "Too few past days: 90% takes 9, and these support 80% at most." in plan.notes[-1]
    assert protected([1, 1.2, 0.9, 1], percent=80).protection.met


def test_errors_that_come_in_runs_carry_over_from_the_latest_day():
    runs = [1] * 4 + [1.4] * 4 + [1] * 4 + [1.4] * 4 + [1] * 4
    calm, rising = (past_of(past_book([*runs, last, 1]), len(runs) + 1).past for last in (1, 1.4))
    assert np.median(calm.ratios) == pytest.approx(1)
    assert np.median(rising.ratios) == pytest.approx(1.4**rising.carry_over, rel=1e-3)
    assert rising.carry_over > 0.4


def test_errors_that_do_not_come_in_runs_are_left_as_they_were():
    ratios = [1, 1.2, 0.9, 1.1] * 5
    past = past_of(past_book(ratios), len(ratios)).past
    assert (past.carry_over, np.ravel(past.ratios).tolist()) == (0, pytest.approx(ratios))
