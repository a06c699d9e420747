"""Case 2 runs from 11 workers and 42 changes to 22 workers and 8 changes."""

import pytest

from core import InputError, plan_day, read_workbook
from core.model.network import build_network
from core.model.program import Program
from core.planning.day.curve import knee
from tests.random_centres import exact
from tests.stories import CASES, best, hourly

CASE = read_workbook(CASES / "small" / "case02.xlsx")


def fewest(objective, **caps):
    return round(exact(Program(build_network(hourly(CASE))), objective, delayed=0.5, **caps)[0])


def test_a_cap_on_workers():
    plan = best(CASE, "mc", max_workers=14, time_limit=600)
    assert (plan.changes, plan.caps_met) == (fewest("changes", workers=14), True)
    assert plan.workers <= 14


def test_a_cap_on_changes_as_a_percentage():
    plan = best(CASE, "mmwt", max_changes="100%", time_limit=600)
    assert (plan.workers, plan.caps) == (fewest("workers", changes=16), {"changes": 16})


def test_a_cap_that_cannot_be_met_gives_the_nearest_plan_at_the_least_delay():
    plan = best(CASE, "mc", max_workers=5, time_limit=600)
    assert (plan.delayed, plan.workers, plan.changes, plan.caps_met) == (0, 11, 42, False)
    assert "cannot be met at the least delay: no plan has under" in plan.notes[0]


def test_a_cap_that_is_no_number():
    with pytest.raises(InputError, match="is not a cap"):
        plan_day(CASE, max_workers="-3")


def test_the_curve_runs_from_lex_1_to_lex_2_and_balanced_is_its_knee():
    workbook = read_workbook(CASES / "small" / "case01.xlsx")
    balanced, *curve, _ = plan_day(workbook, "balanced,tradeoff", period_minutes=60, time_limit=900).plans
    points = [(plan.workers, plan.changes) for plan in curve]
    assert (points[0], points[-1]) == ((7, 9), (11, 4))
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in zip(points, points[1:], strict=False))
    assert [(p.workers, p.changes) for p in curve if p.knee] == [(balanced.workers, balanced.changes)]


@pytest.mark.parametrize(
    ("points", "bend"),
    [
        ([(100, 900), (110, 220), (200, 200)], (110, 220)),
        ([(100, 300), (120, 40), (200, 0)], (120, 40)),
        ([(0, 0)], (0, 0)),
    ],
)
def test_the_knee(points, bend):
    assert knee(points) == bend
