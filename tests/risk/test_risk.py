import numpy as np
import pytest

from core import read_workbook
from core.domain.centre import Outage, Priority
from core.domain.plan import Approach
from core.domain.scenario import Uncertainty
from core.evaluate.score import estimate
from core.model.network import build_network
from core.planning.control import Control
from core.planning.day_plan import run_request
from core.planning.request import Protection, Request, parse_caps
from core.risk.replay import risk_of
from core.risk.samples import sampled_days
from core.system.deadline import Deadline
from tests.stories import SMALL_CENTRE, area, at, clear, dawn, hourly, line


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


def test_an_r_target_fails_on_light_days_however_many_staff():
    assert risk(
        line(priorities=[Priority("A", "Day", min_items=720)]), [[9] * 8]
    ).chance_of_delay == pytest.approx(0.16, abs=0.04)


def test_late_deliveries_miss_a_short_window():
    assert risk(line(), [[0, 8, 0, 0, 0, 0, 0, 0]], error=0, late=60).chance_of_delay == pytest.approx(
        np.exp(-1), abs=0.05
    )


def test_the_tightest_area_fails_first():
    assert risk(line(area("A"), area("B"), mail=[(6, 700)]), [[9] * 8, [1] * 8]).weakest_areas[0][0] == "B"


def test_half_of_the_variance_is_common_to_all_streams():
    workbook = read_workbook(SMALL_CENTRE)
    network = build_network(hourly(workbook))
    entries = np.flatnonzero(network.arrivals.any(axis=1))
    days = sampled_days(network, workbook.deliveries, Uncertainty(10), 3000, [1])
    factors = np.array([day.arrivals[entries].sum(axis=1) for day in days]) / network.arrivals[entries].sum(
        axis=1
    )
    assert factors.std(axis=0) == pytest.approx(0.1, abs=0.01)
    assert np.corrcoef(factors.T)[0, 1:] == pytest.approx(0.5, abs=0.06)


def test_a_protected_plan_holds_and_states_its_price():
    workbook = line(area("A", units=40), mail=[(6, 16_000)])
    request = Request((Approach.MMWT,), period_minutes=60, protection=Protection(90))
    plan = run_request(workbook, request, Control(Deadline.after(600))).plans[0]
    protection = plan.details["protection"]
    assert (protection["unprotected_workers"], protection["extra_workers"], plan.delayed) == (
        20,
        plan.workers - 20,
        0,
    )
    assert plan.workers in (23, 24)  # 20 times 1 + 1.28 standard deviations is 22.6
    assert risk(workbook, plan.table).held >= 0.88
    assert plan.notes[0].startswith("Protected for 90%") == protection["met"] == (protection["held"] >= 0.9)


def protected(workbook, approach, report=None, **more):
    request = Request((approach,), period_minutes=60, protection=Protection(90), **more)
    return run_request(workbook, request, Control(Deadline.after(600), report=report)).plans[0]


def test_a_plan_that_misses_its_level_says_so():
    plan = protected(line(area("A", units=1)), Approach.MMWT)
    assert plan.details["protection"]["met"] is False
    assert plan.notes[0].startswith("Falls short of protection for 90% of days")


def test_a_plan_that_a_stop_could_leave_behind_says_that_it_is_not_protected():
    reports = []
    protected(line(), Approach.MMWT, reports.append)
    assert {plan.notes[-1][:13] for report in reports for plan in report.plans} == {"Not protected"}


@pytest.mark.parametrize(("approach", "most_workers"), [(Approach.BALANCED, None), (Approach.MC, "0%")])
def test_a_bound_from_under_another_cap_is_not_carried_over(approach, most_workers):
    workbook = line(area("A", units=40), mail=[(10, 4000)], priorities=[clear("A", opens=at(10))])
    plan = protected(workbook, approach, caps=parse_caps(most_workers, None))
    assert plan.details["protection"]["extra_workers"] > 0
    assert [stage.bound for stage in plan.stages[1:2]] == [0]
