from dataclasses import replace

import numpy as np
import pytest

from core import plan_day, read_workbook
from core.domain.centre import Outage, Priority
from core.domain.plan import Approach, Odds
from core.domain.scenario import Uncertainty
from core.evaluate.score import estimate, least_delayed
from core.model.sampled_days import sample_days
from core.risk.replay import risk_of, risk_on
from tests.random_centres import random_workbook
from tests.stories import SMALL_CENTRE, area, at, dawn, line


def risk(workbook, units, error=10, late=0):
    plan = estimate(dawn(workbook), np.array(units)).plan(Approach.OWN, with_mail=False)
    return risk_of(dawn(workbook), plan, Uncertainty(error, late), 1000)


def test_with_no_error_every_day_is_the_forecast():
    assert set(risk(line(mail=[(6, 900)]), [[1] * 8], error=0).delayed.round(3)) == {100}


def test_units_at_a_broken_machine_process_nothing():
    assert set(risk(line(outages=[Outage("A", at(6), at(8))]), [[1] * 8], error=0).delayed.round(3)) == {200}


def test_a_plan_with_no_slack_fails_on_half_the_days():
    found = risk(line(), [[1] * 8])
    assert found.chance_of_delay == pytest.approx(0.5, abs=0.05)
    assert found.delayed.mean() == pytest.approx(80 / np.sqrt(2 * np.pi), rel=0.15)


def test_mail_that_never_came_does_not_count_against_an_r_target():
    workbook = line(priorities=[Priority("A", "Day", min_items=720)])
    assert risk(workbook, [[9] * 8]).chance_of_delay == 0
    short = risk(workbook, [[1] * 7 + [0]])  # 700 items, which meet the target below 97.2% of the forecast
    assert short.chance_of_delay == pytest.approx(0.61, abs=0.01)
    assert short.delayed.max() == pytest.approx(20)


def test_late_deliveries_miss_a_short_window():
    assert risk(line(), [[0, 8, 0, 0, 0, 0, 0, 0]], error=0, late=60).chance_of_delay == pytest.approx(
        np.exp(-1), abs=0.05
    )


def test_the_tightest_area_fails_first():
    assert risk(line(area("A"), area("B"), mail=[(6, 700)]), [[9] * 8, [1] * 8]).weakest_areas[0][0] == "B"


def test_half_of_the_variance_is_common_to_all_streams():
    now = dawn(read_workbook(SMALL_CENTRE))
    entries = np.flatnonzero(now.network.arrivals.any(axis=1))
    days = sample_days(now, Uncertainty(10), 3000, [1])
    totals = [days.network(number).arrivals[entries].sum(axis=1) for number in range(len(days))]
    factors = totals / now.network.arrivals[entries].sum(axis=1)
    assert factors.std(axis=0) == pytest.approx(0.1, abs=0.01)
    assert np.corrcoef(factors.T)[0, 1:] == pytest.approx(0.5, abs=0.06)


@pytest.mark.parametrize("seed", [*range(12), 100, 101, 102, 103])
def test_the_replay_is_within_five_points_of_the_linear_program(seed):
    workbook = random_workbook(seed)
    now, plan = dawn(workbook), plan_day(workbook, "mc", period_minutes=60, time_limit=600).plans[0]
    days = sample_days(now, Uncertainty(15, late_minutes=10 * (seed % 2)), 40, [seed])
    found = risk_on(days, plan)
    exact = np.array([least_delayed(replace(now, network=days.network(n)), plan.table) for n in range(40)])
    assert (found.delayed >= exact - 0.01).all()
    assert found.held >= np.mean(exact < days.allowed) - 0.05


def test_a_plan_that_never_fails_has_no_bad_day():
    assert risk(line(), [[9] * 8]).odds == Odds(1, "10% forecast error", None)


def test_a_bad_day_is_the_middle_of_the_worst_tenth():
    bad = risk(line(), [[1] * 8]).bad_day
    assert (bad.one_in, bad.area) == (10, "A")
    assert bad.items == pytest.approx(1.645 * 80, rel=0.08)
