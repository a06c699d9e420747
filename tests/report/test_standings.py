"""The comparison above the heatmaps, the recommendation, and what a click on a heatmap means."""

import datetime as dt
from dataclasses import replace

import pytest

from core import plan_day, read_workbook
from core.domain.centre import Priority
from core.domain.plan import Approach, Objective, Plan, Stage, Status
from core.model.situation import Situation
from core.planning.checks.targets import areas_to_target, left_unsorted, with_targets
from core.planning.day.given import baseline_to_draw
from core.planning.replan.time_now import shift_now
from core.report import words
from core.report.charts.axes import label_sides
from core.report.charts.board import Span, board, floor_strip, span_at
from core.report.charts.heatmaps import View
from core.report.recommendation import comparison, reason, recommended
from core.report.standings import advice, put_forward, standings, unsorted_sentences
from tests.stories import SMALL_CENTRE, area, best, clear, hourly, line, scored, shift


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
        (141, 140, "Within 1% of the fewest people"),
        (102, 100.9, "Within 2% of the fewest people"),
        (7, 7, "Proven fewest people"),
        (240, 140, "Within 72% of the fewest people"),
        (290, 140, "Best found in the time"),
        (9, 0, "Best found in the time"),
    ],
)
def test_a_gap_is_never_understated_and_a_wide_one_is_left_out(value, bound, said):
    stages = Stage(Objective.DELAYED, 0, 0, 0), Stage(Objective.WORKERS, value, bound, 0)
    assert words.nearness(plan("lex1", value, 0, stages=stages)) == said


def test_a_plan_that_does_not_count_its_cost_gives_even_a_wide_gap_on_changes():
    stages = Stage(Objective.DELAYED, 0, 0, 0), Stage(Objective.CHANGES, 300, 200, 0)
    assert words.nearness(plan("mc", 200, 300, stages=stages)) == "Within 50% of the fewest changes"


@pytest.mark.parametrize(
    ("approach", "least_changes", "least_delay", "said"),
    [
        ("lex2", 290, 50, "Within 4% of the fewest changes"),
        ("lex2", 200, 50, "Within 25% of the lowest cost of its kind"),
        ("balanced", 290, 50, "Within 25% of the lowest cost of its kind"),
        ("balanced", 290, 10, "Best found in the time"),
    ],
)
def test_a_plan_whose_first_aim_has_no_telling_bound_gives_its_gap_on_cost(
    approach, least_changes, least_delay, said
):
    stages = (
        Stage(Objective.DELAYED, 50, least_delay, 0),
        Stage(Objective.CHANGES, 300, least_changes, 0),
        Stage(Objective.COST, 25_000, 20_000, 0),
    )
    assert words.nearness(plan(approach, 200, 300, stages=stages)) == said


def test_the_table_has_the_plans_own_figures(result):
    (baseline,) = result.plans
    cells = {column.heading: column.cells for column in standings(result.day, {"UKMC": baseline}, {})}
    assert (cells["Delayed items"], cells["People"], cells["Changes"]) == (
        [f"{baseline.delayed:,.0f}"],
        [str(baseline.workers)],
        [str(baseline.changes)],
    )
    assert cells["Early · Late · Night"] == [" · ".join(map(str, baseline.workers_by_shift.values()))]


def test_a_plan_that_leaves_mail_for_want_of_a_target_is_not_praised():
    workbook = line(area("A"), area("B"), mail=[(6, 700)], priorities=[clear("A")])
    day, plans = hourly(workbook), {"Lex 1": best(workbook)}
    headline, cause = unsorted_sentences(day, plans, "Lex 1")
    assert headline == "This plan leaves all 700 items unsorted."
    assert 'the mail at "B" must' in cause
    cells = {column.heading: column.cells for column in standings(day, plans, {})}
    assert (cells["Holds on"], cells["How good"]) == (["not judged"], ["Leaves mail unsorted"])
    assert put_forward(day, plans) is None
    with_own = plans | {"Own plan": scored(workbook, A=[1] * 8, B=[1] * 8)}
    assert unsorted_sentences(day, with_own, "Own plan")[0] == "Lex 1 leaves all 700 items unsorted."
    assert advice(day, plans, {}).startswith("Take Lex 1 only if 700 items can wait")


@pytest.mark.parametrize(
    ("workbook", "unsorted"),
    [
        (line(), 0),  # the 400 that are left are late
        (line(priorities=[]), 400),
        (line(mail=[(6, 400), (13.5, 90)], priorities=[]), 0),  # no target could save what comes too late
        (line(mail=[(6, 500), (13.5, 90)], priorities=[]), 100),
    ],
)
def test_only_mail_that_a_target_would_count_is_put_down_to_the_lack_of_one(workbook, unsorted):
    half_a_day = scored(workbook, A=[1] * 4 + [0] * 4)
    for known in (half_a_day, replace(half_a_day, mail=None)):
        assert left_unsorted(hourly(workbook), known) == unsorted


@pytest.mark.parametrize(
    "priorities",
    [
        [],
        [clear("A", "Early")],
        [Priority("B", "Late", opens=16 * 60)],
        [Priority("B", "Late", min_items=100)],
        [Priority("B", "Late", min_items=0)],
    ],
)
def test_the_added_targets_finish_all_mail_and_keep_what_was_there(priorities):
    shifts = [shift("Early", 6, 14), shift("Late", 14, 22)]
    workbook = line(area("A"), area("B"), mail=[(6, 300)], shifts=shifts, priorities=priorities)
    before = hourly(workbook)
    workbook = replace(workbook, centre=with_targets(workbook.centre, areas_to_target(before)))
    after, plan = hourly(workbook), best(workbook, "mmwt")
    assert (areas_to_target(after), round(plan.uncompleted)) == ([], 0)
    assert (after.volume_targets, after.max_units.tolist()) == (
        before.volume_targets,
        before.max_units.tolist(),
    )
    assert set(before.clear_targets) <= set(after.clear_targets)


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


def test_two_runs_of_many_plans_are_compared_with_each_other():
    approaches = ("lex1", "mmwt", "mc", "lex2", "ukmc")
    plans = {
        f"{run} {a}": plan(a, workers, 10) for run, workers in (("Old", 20), ("New", 18)) for a in approaches
    }
    first = comparison(plans)[1]
    assert first.startswith("New lex1")
    assert "against Old lex1" in first


def test_labels_of_points_that_stand_close_do_not_share_a_side():
    sides = label_sides({"90%: 163 people": (0.5, 0.5), "92%: 164 people": (0.52, 0.5)}, (800, 300))
    assert None not in sides.values()
    assert len(set(sides.values())) == 2
