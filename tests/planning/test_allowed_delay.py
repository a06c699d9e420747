"""A cap on delay, and the calmer plan."""

import json
from dataclasses import replace

import pytest

from core import InputError, plan_day
from core.cli.main import main
from core.domain.centre import COMPLETION, Mapping
from core.domain.plan import Approach
from core.model.network import build_network
from core.model.program import Program
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Request
from core.report import words
from core.report.excel import excel_bytes
from core.runs import codec
from core.runs.job import Outcome, planning_job
from core.system.deadline import Deadline
from tests.random_centres import WITH_PEOPLE, exact, random_workbook
from tests.stories import CASES, area, hourly, line, shift

ONE_UNIT = line(area("A", units=1), mail=[(6, 1000)])


def planned(workbook, approach, most):
    return plan_day(workbook, approach, period_minutes=60, time_limit=600, max_delayed=most).plans[0]


@pytest.mark.parametrize(("most", "workers"), [(0, 3), (99, 3), (100, 2), (899, 2), (900, 1)])
def test_each_late_item_allowed_counts_towards_a_worker(most, workers):
    """One worker sorts 800 of the 1,700 items."""
    plan = planned(line(mail=[(6, 1700)]), "mmwt", most)
    assert (plan.workers, plan.stages[1].bound) == (workers, workers)
    assert plan.delayed <= most + 0.5
    assert (plan.caps, plan.caps_met) == ({"delayed": most}, True)


def test_a_plan_that_delays_more_than_it_must_says_its_price_and_is_not_called_optimal():
    plan = planned(line(mail=[(6, 1700)]), "lex1", 100)
    assert (plan.delayed, plan.status, plan.stages[0].bound) == (100, "time_limit", 0)
    assert plan.notes == (
        "The cap on delay lets it delay 100 items more than the least found, 0. "
        "No plan within that cap is better.",
    )


def test_a_percentage_is_above_the_least():
    plan = planned(ONE_UNIT, "mmwt", "400%")
    assert (plan.caps, plan.workers, plan.delayed) == ({"delayed": 1000}, 0, 1000)


def test_a_cap_under_the_least_is_met_as_nearly_as_can_be():
    plan = planned(ONE_UNIT, "lex1", 50)
    assert (plan.delayed, plan.caps_met) == (200, False)
    assert plan.notes == (
        "The cap of 50 delayed items cannot be met: no plan delays under 200. "
        "This is the nearest plan, with 200.",
    )


@pytest.mark.parametrize("text", ["-5", "many", "1,000", "nan"])
def test_a_cap_that_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="Most delayed"):
        planned(ONE_UNIT, "lex1", text)


@pytest.mark.parametrize("seed", [*range(6), *range(WITH_PEOPLE, WITH_PEOPLE + 4)])
def test_under_a_cap_the_product_reaches_the_plain_models_optimum(seed):
    workbook = random_workbook(seed)
    program = Program(build_network(hourly(workbook)))
    most = round(exact(program, "delayed")[0] + 0.1 * program.day.total_items, 1) + 0.03
    for approach, objective in (("mmwt", "cost"), ("mc", "changes")):
        plan = planned(workbook, approach, round(most, 2))
        optimum = round(exact(program, objective, delayed=most)[0], 2)
        assert (plan.stages[1].value, plan.stages[1].bound) == (optimum, optimum)
        assert plan.delayed <= most + 0.01


def test_the_command_line_has_it(capsys):
    case = str(CASES / "small" / "case01.xlsx")
    options = ["--period", "60", "--approach", "mmwt", "--time-limit", "3000", "--json"]
    assert main(["plan", case, "--max-delayed", "999999999", *options]) == 0
    assert json.loads(capsys.readouterr().out)["plans"][0]["workers"] == 0


def offered(workbook):
    request = Request((Approach.LEX2,), period_minutes=60, offers_calmer=True)
    return run_request(workbook, request, Control(Deadline.after(600)))


def test_when_people_are_short_a_calmer_plan_stands_beside_the_strict_one():
    """One person is on A for most of the day. Five items at B are worth a trip only to the strict plan."""
    routes = [Mapping("Post", name, COMPLETION) for name in "AB"]
    workbook = line(
        area("A"), area("B"), mail=[(6, 600), (13, 300)], shifts=[shift("Day", 6, 14, 1)], mappings=routes
    )
    few = replace(workbook.deliveries[0], area="B", items=5.0)
    result = offered(replace(workbook, deliveries=(*workbook.deliveries, few)))
    strict, calmer, _ = result.plans
    assert (strict.delayed, strict.changes, calmer.delayed, calmer.changes) == (200, 2, 205, 0)
    assert calmer.notes == ("It has 2 fewer changes than the steadiest. The price is 5 more items delayed.",)
    assert words.plan_names(result) == ["Lex 2", "Calmer plan", "UKMC baseline"]
    stored = codec.load_outcome(
        codec.dump_outcome(Outcome(result.plans)), planning_job(workbook, Request(period_minutes=60))
    )
    assert stored.plans[1].approach is Approach.CALMER
    assert excel_bytes(result, "Calmer plan").startswith(b"PK")


@pytest.mark.parametrize(
    "workbook", [line(), ONE_UNIT, line(mail=[(6, 1000)], shifts=[shift("Day", 6, 14, 1)])]
)
def test_there_is_none_if_people_are_not_short_or_it_would_be_no_calmer(workbook):
    assert [plan.approach for plan in offered(workbook).plans] == ["lex2", "ukmc"]
