"""Pins, edits, and planning again from now."""

from dataclasses import replace

import pytest

from core import InputError, plan_day, read_workbook
from core.domain.centre import Backlog, Outage, Pin, Priority, Tether
from core.domain.plan import Approach
from core.planning.day.control import Control
from core.planning.day.edits import scored_exactly
from core.planning.replan.plan import replan
from core.planning.request import Protection, Request
from core.runs import follow_ups
from core.runs.job import planning_job
from core.system.deadline import Deadline
from tests.books import as_xlsx, small_sheets
from tests.stories import area, at, best, clear, hourly, line, scored, shift


def test_a_pin_sets_a_minimum_and_the_rest_is_optimised_around_it():
    plan = best(line(pins=[Pin("A", at(6), at(8), 3)]))
    assert (plan.units["A"], plan.workers) == ((3,) * 8, 3)


def test_a_pin_sets_a_maximum():
    assert best(line(pins=[Pin("A", at(6), at(10), 0, 0)])).units["A"] == (0, 0, 0, 0, 2, 2, 2, 2)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (
            {"pins": [Pin("A", at(6), at(9), 2), Pin("A", at(8), at(10), 0, 1)]},
            'at least 2 at "A", 06:00–09:00; at most 1 at "A", 08:00–10:00',
        ),
        ({"pins": [Pin("A", at(6), at(9), 1)], "outages": [Outage("A", at(7), at(8))]}, "is closed at 07:00"),
        (
            {"pins": [Pin("A", at(6), at(9), 1), Pin("B", at(9), at(10), 1)], "tethers": [Tether("A", "B")]},
            "conflict with the tether",
        ),
        (
            {
                "pins": [Pin("A", at(6), at(9), 2), Pin("B", at(8), at(9), 2)],
                "shifts": [shift("Day", 6, 14, 3)],
            },
            "need 4 workers at 08:00",
        ),
    ],
)
def test_pins_that_conflict_are_named(parts, words):
    with pytest.raises(InputError) as raised:
        plan_day(line(area("A"), area("B"), **parts), period_minutes=60)
    assert words in str(raised.value)


def test_the_floors_sheets_are_read():
    more = {
        "Pins": [
            ["Work area", "From", "To", "Min units", "Max units"],
            ["despatch", "6:00", "8:00", 1, None],
        ],
        "Staff": [["Name", "Shift"], ["Ann", "Late"]],
        "Backlog": [["Work area", "Volume"], ["Despatch", "1,200"]],
    }
    workbook = read_workbook(as_xlsx(small_sheets() | more))
    assert workbook.centre.pins == (Pin("Despatch", 360, 480, 1),)
    assert (tuple(team.groups[0].names for team in hourly(workbook).labour.teams), workbook.backlog) == (
        ((), ("Ann",), ()),
        (Backlog("Despatch", 1200),),
    )


def test_an_edit_shows_its_effect_and_can_be_pinned():
    job, plan = planning_job(line(), Request((Approach.LEX1,), period_minutes=60)), best(line())
    changed = follow_ups.edit(job, (plan,), plan, Pin("A", at(6), at(8), 0, 0))
    edited, original = changed.plans
    assert (edited.delayed, edited.estimated, edited.mail.late[0].area, original) == (200, True, "A", plan)
    exact = scored_exactly(follow_ups.situation_of(changed, edited), edited)
    assert (exact.delayed, exact.estimated) == (200, False)
    pinned = best(follow_ups.pin_edits(changed, changed.plans, edited).workbook)
    assert (pinned.units["A"][:2], pinned.delayed, pinned.workers, pinned.changes) == ((0, 0), 0, 2, 2)


def replanned(before, after, hour, **units):
    earlier = replace(scored(before, **units), made_for=hourly(before).fingerprint)
    request = Request((Approach.REPLAN,), period_minutes=60, now=at(hour))
    return replan(after, request, earlier, Control(Deadline.after(600))).plans[0]


@pytest.mark.parametrize("units", [[5, 0, 5, 0, 5, 0, 5, 0], [1, 1, 0, 0, 0, 0, 0, 0]])
def test_if_nothing_has_changed_even_a_poor_plan_stays(units):
    assert replanned(line(), line(), 9, A=units).units["A"] == tuple(units)


def test_an_unchanged_plan_needs_nobody_beyond_those_already_there():
    plan = replanned(line(), line(), 9, A=[5, 0, 3, 0, 0, 0, 0, 0])
    assert (plan.status, plan.workers, [stage.value for stage in plan.stages]) == ("optimal", 5, [0, 5, 0])


def test_a_harmless_change_leaves_the_plan_as_it_is():
    units = [3, 0, 3, 0, 2, 0, 1, 0]
    plan = replanned(line(), line(mail=[(6, 850)]), 7, A=units)
    assert (plan.status, plan.units["A"]) == ("optimal", tuple(units))


def test_more_mail_is_met_by_those_already_there_with_the_least_departure():
    plan = replanned(line(), line(mail=[(6, 800), (12, 100)]), 10, A=[2, 2, 2, 2, 0, 0, 0, 0])
    assert (plan.status, plan.delayed, plan.workers, sum(plan.units["A"][4:])) == ("optimal", 0, 2, 1)
    assert plan.units["A"][:4] == (2, 2, 2, 2)


def test_units_that_stood_at_a_broken_machine_processed_nothing():
    plan = replanned(line(), line(outages=[Outage("A", at(6), at(10))]), 10, A=[1] * 8)
    assert (plan.units["A"], plan.delayed, plan.broken_rules) == ((1, 1, 1, 1, 2, 2, 2, 2), 0, ())


def test_absence_binds_only_from_now():
    before, after = line(mail=[(6, 1600)]), line(mail=[(6, 1600)], shifts=[shift("Day", 6, 14, staff=1)])
    plan = replanned(before, after, 10, A=[2] * 8)
    assert (plan.units["A"], plan.delayed, plan.broken_rules) == ((2, 2, 2, 2, 1, 1, 1, 1), 400, ())


def test_a_lower_unit_limit_does_not_undo_the_past():
    plan = replanned(line(), line(area("A", units=1)), 8, A=[4, 4, 0, 0, 0, 0, 0, 0])
    assert (plan.units["A"], plan.delayed) == ((4, 4, 0, 0, 0, 0, 0, 0), 0)


@pytest.mark.parametrize(("counted", "rest"), [(800, 8), (100, 4)])
def test_a_counted_backlog_replaces_the_modelled_queue(counted, rest):
    plan = replanned(line(), replace(line(), backlog=(Backlog("A", counted),)), 10, A=[1] * 8)
    assert (sum(plan.units["A"][4:]), plan.delayed) == (rest, 0)


def test_with_a_backlog_past_work_and_past_delay_still_count():
    shifts = (shift("Early", 6, 8), shift("Late", 8, 14))
    before = line(shifts=shifts, priorities=[clear("A", "Early"), Priority("A", "Late", min_items=600)])
    plan = replanned(before, replace(before, backlog=(Backlog("A", 400),)), 10, A=[1] * 8)
    assert (plan.units["A"], plan.delayed) == ((1,) * 8, 600)


@pytest.mark.parametrize(
    "follow_up",
    [
        follow_ups.keep_improving,
        follow_ups.finish_all_mail,
        lambda job, plans: follow_ups.plan_again(job, job.workbook, plans),
        lambda job, plans: follow_ups.protect(job, plans[0], Protection(90), plans),
        lambda job, plans: follow_ups.price_safety(job, Protection(90), plans),
    ],
)
def test_whatever_plans_an_edited_day_again_keeps_the_edit(follow_up):
    job, plan = planning_job(line(), Request(period_minutes=60)), best(line())
    edited = follow_ups.edit(job, (plan,), plan, Pin("A", at(8), at(10), 3, 3))
    day = follow_up(edited, edited.plans).day
    assert (day.min_units[0, 2:4].tolist(), day.max_units[0, 2:4].tolist()) == ([3, 3], [3, 3])
