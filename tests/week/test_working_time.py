"""The rules on working time by hand, and the model of them against the evaluator's check."""

import random
from dataclasses import replace

import pyomo.environ as pyo
import pytest

from core.domain.people import Duty, Person
from core.domain.rota import DAILY_REST, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST, WorkingTime
from core.domain.working_time import SevenDays, rules_broken
from core.evaluate.overtime import overtime_faults
from core.model.compiler import minimised
from core.model.overtime import overtime_model
from core.system.deadline import Deadline
from tests.weeks import DATES, MONDAY, planned, random_week, small_week


@pytest.mark.parametrize(
    ("hours", "broken"),
    [
        ([(0, 8), (8, 12), (23, 31)], ()),
        ([(0, 8), (8, 12), (22, 30)], (DAILY_REST,)),
        ([(0, 8), (6, 10)], (DAILY_REST,)),
        ([(0, 8), (8, 13)], (LONGEST_DAY,)),
        ([(-8, 0), (0, 8)], (LONGEST_DAY,)),
        ([(24 * day, 24 * day + 8) for day in range(6)], ()),
        ([(24 * day, 24 * day + 10) for day in range(5)], (WEEKLY_HOURS,)),
        ([(24 * day, 24 * day + 4) for day in range(7)], (WEEKLY_REST,)),
    ],
)
def test_each_rule_by_hand(hours, broken):
    assert rules_broken(tuple((60 * start, 60 * end) for start, end in hours), WorkingTime()) == broken


@pytest.mark.parametrize("seed", range(8))
def test_the_model_allows_just_what_the_check_allows(seed):
    days, draw = SevenDays(random_week(seed).centre, MONDAY), random.Random(seed)
    options = days.options(DATES)
    for name in dict.fromkeys(work.person for work in options):
        own = [work for work in options if work.person == name]
        for _ in range(6):
            chosen = draw.sample(own, min(len(own), draw.randint(2, 4)))
            model = overtime_model(days, own)
            minimised(model, -pyo.quicksum(model.works[own.index(work)] for work in chosen), Deadline())
            is_allowed = all(model.works[own.index(work)].value > 0.5 for work in chosen)
            assert is_allowed == (not days.faults(name, chosen)), chosen


def test_the_evaluator_names_overtime_that_breaks_a_rule_or_is_not_booked():
    workbook = small_week({"Ann": "EEEEEE-", "Cy": "LLLLL--"}, [800])
    week = planned(workbook)
    spoilt = replace(week, overtime=(Duty(Person("Ann", ""), MONDAY, "Stay on"),))
    assert not list(overtime_faults(workbook.centre, week))
    assert f"Ann: {WEEKLY_HOURS}" in list(overtime_faults(workbook.centre, spoilt))
