from dataclasses import replace

import numpy as np
import pytest

from core import plan_day, read_workbook
from core.domain.centre import OwnPlan, Priority, Tether
from core.domain.plan import Miss
from core.evaluate.baseline import baseline_units, own_units
from core.evaluate.score import estimate, evaluate
from core.model.flow import Flow
from core.model.network import build_network
from tests.stories import SAMPLES, area, at, clear, dawn, hourly, line, scored, shift


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("mail_centre", (13_009, 410, 974)),
        ("mail_centre_breakdown", (42_612, 459, 1_056)),
        ("parcel_hub", (3_343, 446, 1_084)),
        ("small_centre", (0, 55, 63)),
    ],
)
def test_the_baseline_of_each_sample(name, figures):
    (plan,) = plan_day(read_workbook(SAMPLES / f"{name}.xlsx"), "ukmc").plans
    assert (round(plan.delayed), plan.workers, plan.changes) == figures


@pytest.mark.parametrize(
    ("mail", "units"),
    [
        ([(10, 800)], [0, 0, 0, 0, 2, 2, 2, 2]),
        ([(6, 200), (8, 600)], [1, 1, 3, 3, 0, 0, 0, 0]),
        ([(6, 600), (12, 600)], [1, 1, 1, 1, 1, 1, 3, 3]),
    ],
)
def test_the_baseline_spreads_each_delivery(mail, units):
    assert baseline_units(dawn(line(mail=mail)).network).tolist() == [units]


def test_the_baseline_keeps_then_shut_until_first_has_finished():
    day = hourly(line(area("A"), area("B"), mail=[(6, 100), (7, 100)], tethers=[Tether("A", "B")]))
    assert baseline_units(build_network(day)).tolist() == [[1, 1, 0, 0, 0, 0, 0, 0], [0, 0, 0, 2, 0, 0, 0, 0]]


def test_the_baseline_ignores_staff_available_and_says_so():
    (plan,) = plan_day(
        line(mail=[(6, 1600)], shifts=[shift("Day", 6, 14, 1)]), "ukmc", period_minutes=60
    ).plans
    assert plan.broken_rules == ('"Day" needs 2 workers, but has 1 available.',)


def test_own_plan_is_scored_as_it_stands():
    own = OwnPlan((at(6), at(10)), (("A", (1, 1)),))
    workbook = replace(line(priorities=[clear("A", opens=at(8))]), own_plan=own)
    plan = plan_day(workbook, "ukmc", period_minutes=60).plan("own")
    assert (plan.delayed, plan.status) == (0, "given")
    assert plan.broken_rules == ('"A" has more units than it may (or is closed) at 06:00–08:00.',)


def test_a_finer_own_plan_gives_each_period_its_highest_count_in_whole_crews():
    own = OwnPlan(tuple(at(6 + i / 2) for i in range(4)), (("A", (2, 5, 3, 0)),))
    assert own_units(hourly(line(area("A", crew=2))), own).tolist() == [[2, 1, 0, 0, 0, 0, 0, 0]]


def test_uncompleted_is_the_least_that_the_least_delay_allows():
    # B could finish only 100, and more handed to it would be delayed, so A holds the rest.
    day = line(area("A"), area("B"), priorities=[Priority("A", "Day"), clear("B")])
    plan = scored(day, A=[8] * 8, B=[0] * 7 + [1])
    assert (plan.delayed, plan.uncompleted) == (0, 700)
    assert [(late.miss, late.area, round(late.items)) for late in plan.mail.late] == [
        (Miss.UNCOMPLETED, "A", 700)
    ]


def test_the_flow_on_show_adds_up():
    mail = scored(line(area("A"), area("B")), A=[2] * 8, B=[1] * 8).mail
    assert mail.arriving[0].tolist() == [800, 0, 0, 0, 0, 0, 0, 0]
    assert (mail.arriving.cumsum(axis=1) - mail.processed.cumsum(axis=1)) == pytest.approx(
        mail.waiting, abs=1e-3
    )


@pytest.mark.parametrize(("then_starts", "is_broken"), [(2, True), (3, False)])
def test_a_tether_needs_an_idle_period(then_starts, is_broken):
    workbook = line(area("A"), area("B"), tethers=[Tether("A", "B")])
    plan = scored(workbook, A=[4, 4, 0, 0, 0, 0, 0, 0], B=[0] * then_starts + [2] * (8 - then_starts))
    assert bool(plan.broken_rules) == is_broken


@pytest.mark.parametrize(
    ("claimed", "delayed"),
    [([800, 0, 0, 0, 0, 0, 0, 0], 400), ([100] * 8, 400), ([0] * 8, 400)],
    ids=["beyond capacity", "before it is delivered", "worse than no certificate"],
)
def test_a_known_flow_counts_only_as_far_as_it_is_possible(claimed, delayed):
    now = dawn(line(mail=[(10, 800)]))
    certificate = Flow.of(now.network, np.array([claimed], dtype=float))
    for judge in (estimate, evaluate):
        assert judge(now, np.array([[1] * 8]), certificate).flow.delayed == pytest.approx(delayed, abs=1e-3)
