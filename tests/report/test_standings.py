"""The comparison above the heatmaps, the recommendation, and what a click on a heatmap means."""

import datetime as dt
from dataclasses import replace

import pytest

from core import plan_day, read_workbook
from core.domain.plan import Approach, Objective, Plan, Stage, Status
from core.model.situation import Situation
from core.planning.given import baseline_to_draw
from core.planning.time_now import shift_now
from core.report import words
from core.report.charts.board import Span, board, floor_strip, span_at
from core.report.charts.heatmaps import View
from core.report.recommendation import reason, recommended
from core.report.standings import standings
from tests.stories import SMALL_CENTRE


def plan(approach, workers, changes, delayed=0.0, **more):
    return Plan(Approach(approach), Status.TIME_LIMIT, delayed, 0, workers, changes, {}, {}, **more)


@pytest.fixture(scope="module")
def result():
    return plan_day(read_workbook(SMALL_CENTRE), "ukmc", period_minutes=60)


ENDS = {"Lex 1": plan("lex1", 100, 800), "Lex 2": plan("lex2", 200, 300), "UKMC": plan("ukmc", 90, 10)}


@pytest.mark.parametrize(
    ("balanced", "best"),
    [
        (plan("balanced", 120, 400), "Balanced"),
        (plan("balanced", 120, 900), "Lex 1"),
        (plan("balanced", 120, 400, delayed=500), "Lex 1"),
        (plan("balanced", 120, 400, broken_rules=("A tether",)), "Lex 1"),
    ],
)
def test_the_knee_is_recommended_unless_it_is_beaten_late_or_unworkable(balanced, best):
    assert recommended(ENDS | {"Balanced": balanced}) == best


def test_the_reason_is_worked_out_from_the_plans():
    plans = ENDS | {"Balanced": plan("balanced", 120, 400)}
    said = "it delays nothing and has 50% fewer changes than the leanest plan, for 20% more people"
    assert reason(plans, "Balanced") == said
    assert "50% fewer people than the steadiest plan, for 500 more changes" in reason(ENDS, "Lex 1")


def test_the_baseline_is_never_recommended():
    assert recommended({"UKMC": ENDS["UKMC"]}) is None


@pytest.mark.parametrize(
    ("value", "bound", "said"),
    [
        (141, 140, "Within 1% of the fewest workers"),
        (102, 100.9, "Within 2% of the fewest workers"),
        (7, 7, "Proven fewest workers"),
        (240, 140, "Best found in the time"),
        (9, 0, "Best found in the time"),
    ],
)
def test_a_gap_is_never_understated_and_a_wide_one_is_left_out(value, bound, said):
    stages = Stage(Objective.DELAYED, 0, 0, 0), Stage(Objective.WORKERS, value, bound, 0)
    assert words.nearness(plan("lex1", value, 0, stages=stages)) == said


def test_the_table_has_the_plans_own_figures(result):
    (baseline,) = result.plans
    cells = {column.heading: column.cells for column in standings(result.day, {"UKMC": baseline}, {})}
    assert (cells["Late items"], cells["People"], cells["Changes"]) == (
        [f"{baseline.delayed:,.0f}"],
        [str(baseline.workers)],
        [str(baseline.changes)],
    )
    assert cells["Early · Late · Night"] == [" · ".join(map(str, baseline.workers_by_shift.values()))]


def test_the_baseline_that_is_drawn_early_is_the_one_that_is_scored(result):
    dawn = Situation.at_dawn(read_workbook(SMALL_CENTRE), result.day)
    assert baseline_to_draw(dawn).units == result.plans[0].units


def test_the_floor_has_the_heatmaps_time_axis(result):
    view, plans = View(result.day, shift="Late"), dict.fromkeys("AB", result.plans[0])
    above, below = board(view, plans).layout, floor_strip(view, plans).layout
    for axis in ("xaxis", "xaxis2"):
        assert (above[axis].range, above[axis].domain) == (below[axis].range, below[axis].domain)
    assert (above.margin.l, above.margin.r) == (below.margin.l, below.margin.r)


@pytest.mark.parametrize(
    ("shift", "since", "until", "periods"),
    [
        (None, 0.26, 0.10, (2, 7)),  # dragged backwards
        (None, -0.2, 1.4, (0, 24)),
        ("Late", 0.0, 0.49, (8, 12)),
        (None, 0.18, 0.18, (3, 6)),  # a click takes the stretch of like staffing,
        (None, 0.30, 0.30, (6, 8)),  # within its shift
    ],
)
def test_a_click_or_a_drag_gives_a_span(result, shift, since, until, periods):
    day, row = result.day, (0,) * 3 + (2,) * 3 + (1,) * 18
    staffed = replace(result.plans[0], units=dict.fromkeys(day.areas, row))
    assert span_at(View(day, shift=shift), staffed, 0.2, since, until) == Span(day.areas[1], *periods)


@pytest.mark.parametrize(
    ("clock", "shift"),
    [
        ("28 23:00", None),
        ("29 05:45", "Early"),
        ("29 14:00", "Late"),
        ("30 05:59", "Night"),
        ("30 06:00", None),
    ],
)
def test_the_current_shift(result, clock, shift):
    assert shift_now(result.day, dt.date(2026, 6, 29), dt.datetime.fromisoformat(f"2026-06-{clock}")) == shift
