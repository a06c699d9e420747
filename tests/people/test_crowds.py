"""Very many people are placed in batches, and by the same rules."""

import io
import tracemalloc
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from core import InputError, plan_day, to_json
from core.domain.centre import BreakRule
from core.domain.labour import MOST_ON_A_DAY
from core.domain.people import Team
from core.people import placing
from core.people.roster import make_roster
from core.report.excel import excel_bytes
from tests.people.rules import assert_workable
from tests.stories import area, at, hourly, line, scored


def crowd(people):
    """Every skilled person is needed at the skilled area, whenever it is at its peak."""
    areas = replace(area("A", units=people), skill="Coding"), area("B", units=people)
    teams = [
        Team("Coders", at(6), at(14), skills=("Coding",)),
        Team("Others", at(6), at(14), cost=1),
    ]
    workbook = line(*areas, teams=teams, breaks=[BreakRule(60, 3, 5)])
    half, tenth = people // 2, people // 10
    units = {
        "A": [half, tenth, half, tenth, tenth, half, 0, half],
        "B": [half, people, 0, half, half, 0, half, 7],
    }
    return workbook, scored(workbook, **units)


@pytest.mark.parametrize("seed", range(20))
def test_in_batches_the_rules_cost_no_more(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    rules = rng.choice([0, 0.5, -300, placing.FORBIDDEN], (6, 4))[rng.integers(6, size=40)]
    wishes, places = rng.random(rules.shape) / 1000, rng.integers(0, 14, 4)

    def filled_and_cost():
        given = placing.assign(rules, wishes, places)
        costs = [rules[person, kind] for person, kind in enumerate(given) if kind != placing.NO_PLACE]
        assert (np.bincount(given + 1, minlength=5)[1:] <= places).all()
        allowed = [cost for cost in costs if cost < placing.FORBIDDEN]
        return len(allowed), sum(allowed)

    exact = filled_and_cost()
    monkeypatch.setattr("core.people.placing.BATCH_PEOPLE", 3)
    assert filled_and_cost() == exact


def test_a_crowd_keeps_to_skills_and_breaks():
    workbook, plan = crowd(1200)
    assert len(assert_workable(workbook, hourly(workbook), plan)) == plan.workers > 1200


@pytest.mark.parametrize("has_teams", [True, False])
def test_memory_grows_no_faster_than_the_people(has_teams):
    def peak(people):
        workbook, plan = crowd(people)
        if not has_teams:
            workbook = line(*workbook.centre.areas)
            plan = scored(workbook, **plan.units)
        tracemalloc.start()
        make_roster(hourly(workbook), plan)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(4000) < 5 * peak(1000)


def test_past_the_limit_a_plan_has_no_roster_and_says_so():
    workbook = line(area("A", crew=3, units=10_000), mail=[(6, 8e6)])
    result = plan_day(workbook, "ukmc", period_minutes=60)
    with pytest.raises(InputError, match="30,000 people, and a roster can have at most 20,000"):
        to_json(result, roster=True)
    book = openpyxl.load_workbook(io.BytesIO(excel_bytes(result)))
    assert "Cards" not in book.sheetnames
    assert "a roster can have at most" in book["Summary"]["A4"].value


def test_too_many_contracted_are_refused_before_planning():
    teams = [Team("All", at(6), at(14), contracted=MOST_ON_A_DAY + 1)]
    with pytest.raises(InputError, match="20,001 people are contracted on one day, and the limit is 20,000"):
        plan_day(line(teams=teams), period_minutes=60)
