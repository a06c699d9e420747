"""Plans that are searched for at a service level."""

import random
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pyomo.environ as pyo
import pytest

from core import InputError, plan_day
from core.domain.actuals import PastErrors
from core.domain.centre import Pin
from core.domain.people import Team
from core.domain.plan import Approach, delay_slack
from core.domain.scenario import Uncertainty, with_volume
from core.model.build import protected_model
from core.model.expansion import expand
from core.model.program import Program
from core.model.sampled_days import sample_days
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.day.protect import _to_the_level
from core.planning.replan.plan import replan
from core.planning.request import ALL, Protection, Request, parse_caps
from core.report.standings import advice, put_forward, rows_of
from core.report.words import plan_names
from core.risk.replay import risk_of
from core.system.deadline import Deadline
from tests.people.rules import assert_workable
from tests.random_centres import exact, random_workbook
from tests.stories import area, at, clear, dawn, hourly, line

BUSY = line(area("A", units=40), mail=[(6, 16_000)])  # 20 people on the forecast


def planned(workbook, *approaches, protection=None, **more):
    request = Request(approaches, period_minutes=60, protection=protection or Protection(90), **more)
    return run_request(workbook, request, Control(Deadline.after(600)))


def protected(workbook, approach=Approach.MMWT, **more):
    return planned(workbook, approach, **more).plans[0]


@pytest.mark.parametrize("approach", [*ALL, Approach.BALANCED])
def test_a_protected_plan_holds_and_states_its_price(approach):
    plan = protected(BUSY, approach)
    protection = plan.protection
    assert (protection.met, protection.ceiling, plan.delayed) == (True, 1, 0)
    assert plan.notes[0].startswith("Protected for 90%")
    assert protection.held == pytest.approx(risk_of(dawn(BUSY), plan, Uncertainty(), 4000).held, abs=0.02)
    assert protection.extra_workers >= 0
    assert [stage.value for stage in plan.stages] == [getattr(plan, s.objective) for s in plan.stages]
    if approach is not Approach.MC:  # 20 times 1 + 1.28 standard deviations is 22.6
        assert (plan.workers, protection.unprotected_workers) == (23, 20)


def test_safety_that_is_free_is_taken():
    """All 30 are paid for, and 20 would do for the forecast with no change."""
    workbook = replace(BUSY, centre=replace(BUSY.centre, teams=(Team("All", at(6), at(14), 30, 30),)))
    plan = protected(workbook, Approach.LEX1)
    assert (plan.changes, plan.protection.extra_cost) == (0, 0)
    assert plan.protection.held > 0.995


def in_the_way(workbook, **more):
    plan = protected(workbook, **more)
    assert not plan.protection.met
    assert plan.notes[-1].startswith("Falls short of protection for 90% of days")
    return plan, plan.protection


def test_the_machines_may_stand_in_the_way():
    plan, protection = in_the_way(line(area("A", units=40), area("B", units=24), mail=[(6, 16_000)]))
    assert 'machines stand in the way, most of all at "B"' in protection.in_the_way
    assert protection.ceiling == pytest.approx(0.69, abs=0.02)  # 7 hours of B are 5% more than is needed
    assert protection.held == pytest.approx(protection.ceiling, abs=0.02)
    assert plan.delayed == 0


def test_the_hours_may_stand_in_the_way():
    _, protection = in_the_way(
        line(area("A"), area("B"), mail=[(12, 100)]), protection=Protection(90, Uncertainty(0, 30))
    )
    assert "The hours stand in the way" in protection.in_the_way


def test_a_cap_comes_before_the_level():
    plan, protection = in_the_way(BUSY, caps=parse_caps(21, None))
    assert (plan.workers, protection.ceiling) == (21, 1)
    assert protection.held == pytest.approx(0.69, abs=0.02)
    assert "The cap of 21 workers stands in the way." in protection.in_the_way


def test_a_skill_may_stand_in_the_way_and_all_who_have_it_are_used():
    teams = (Team("Trained", at(6), at(14), 0, 21, skills=("Sorter",)), Team("Rest", at(6), at(14)))
    areas = (replace(BUSY.centre.areas[0], skill="Sorter"),)
    workbook = replace(BUSY, centre=replace(BUSY.centre, teams=teams, areas=areas))
    plan, protection = in_the_way(workbook, approach=Approach.LEX1)
    assert "Too few people with the skill Sorter" in protection.in_the_way
    assert (plan.table.tolist(), plan.workers) == ([[21] * 8], 21)


def test_pins_are_kept():
    pinned = replace(BUSY, centre=replace(BUSY.centre, pins=(Pin("A", at(6), at(8), 0, 10),)))
    plan = protected(pinned)
    assert (plan.table[0, :2].max(), plan.workers, plan.protection.met) == (10, 27, True)


def test_a_re_plan_can_be_protected():
    workbook = line(area("A", units=40), mail=[(6, 4000), (10, 12_000)])
    earlier = plan_day(workbook, "lex1", period_minutes=60, time_limit=600).plans[0]
    request = Request((Approach.REPLAN,), None, 60, protection=Protection(90), now=at(9))
    plan = replan(with_volume(workbook, 102), request, earlier, Control(Deadline.after(600))).plans[0]
    assert (plan.table[:, :3] == earlier.table[:, :3]).all()
    assert (plan.workers, plan.protection.met) == (35, True)  # 30.6 times 1.128
    assert [str(stage.objective) for stage in plan.stages] == ["delayed", "workers", "departure"]


def test_a_whole_trade_off_cannot_be_protected():
    with pytest.raises(InputError, match="cannot be protected"):
        Request((Approach.TRADEOFF,), protection=Protection(90))


def test_the_recommended_plan_stands_nobody_where_no_mail_can_have_come():
    workbook = line(area("A", units=40), mail=[(11, 3000)], priorities=[clear("A")])
    result = planned(workbook, Approach.PROTECTED, *ALL, Approach.BALANCED)
    plans = dict(zip(plan_names(result), result.plans, strict=True))
    assert plans["MC"].table[0, 0] > 0
    assert put_forward(result.day, plans) == "Protected"
    assert plans["Protected"].table.tolist() == [[0] * 4 + [plans["Protected"].table[0, 4]] + [12] * 3]
    assert plans["Lex 1"].protection is None
    assert "It takes 2 more people than Balanced, which holds on 5" in advice(result.day, plans, {})
    assert rows_of(plans, ["Protected"])["Balanced"][-4:] == ["MC", "Lex 1", "Lex 2", "Balanced"]


def test_a_higher_level_costs_no_less():
    levels = Protection(90, other_levels=(60, 99))
    result = planned(BUSY, Approach.PROTECTED, Approach.BALANCED, protection=levels)
    plans = dict(zip(plan_names(result), result.plans, strict=True))
    assert [plans[f"Protected {level}%"].workers for level in (60, 90, 99)] == [21, 23, 25]
    assert put_forward(result.day, plans) == "Protected 90%"


def exact_optimum(now, days, most_delayed, most_risk):
    """Of the Pyomo model with a flow for each sampled day. None if the level is out of reach."""
    expansion = expand(now.network)
    model = protected_model(expansion, days)
    for objective in model.component_objects(pyo.Objective):
        objective.deactivate()
    model.cost.activate()
    model.caps = pyo.ConstraintList()
    model.caps.add(model.delayed.expr <= most_delayed / expansion.items_per_flow_unit)
    model.caps.add(model.risk.expr <= most_risk)
    results = pyo.SolverFactory("appsi_highs").solve(model, load_solutions=False)
    return results.problem.upper_bound if pyo.check_optimal_termination(results) else None


@pytest.mark.parametrize("seed", [*range(12), 21, 29, *range(100, 108)])
def test_small_days_reach_the_optimum_of_the_exact_form(seed):
    workbook, rng = random_workbook(seed), random.Random(seed)
    streams = tuple(stream.name for stream in workbook.centre.streams)
    against = Uncertainty(
        past=PastErrors(streams, tuple(tuple(rng.gauss(1, 0.15) for _ in streams) for _ in range(9)))
    )
    least = max(0, exact(Program(dawn(workbook).network), "delayed")[0])
    now, plan = dawn(workbook), protected(workbook, protection=Protection(80, against))
    optimum = exact_optimum(
        now,
        replace(sample_days(now, against, 9, [0]), forced=least),
        least + delay_slack(least),
        100 / 9 + 0.01,
    )
    assert plan.delayed <= least + delay_slack(least) + 0.02
    assert plan.protection.met == (optimum is not None)
    if optimum is not None:
        assert (plan.workers if plan.cost is None else plan.cost) == pytest.approx(optimum)
    if plan.booked:
        assert_workable(workbook, hourly(workbook), plan)
    assert np.all([stage.bound <= stage.value for stage in plan.stages])


@pytest.mark.parametrize(
    ("risks", "turns"), [([70, 8], 1), ([70, 40, 20, 8], 3), ([70, 40, 39.5], 2), ([5, 5], 1)]
)
def test_the_search_for_the_level_goes_on_for_as_long_as_it_gains(risks, turns):
    pool, taken = SimpleNamespace(least=lambda *_: risks[len(taken)]), []
    for turn in _to_the_level(pool, {}, enough=9):
        taken.append(turn)
        assert len(taken) <= turns
    assert len(taken) == turns
