"""The manager's last word: edit a plan, pin the edit, or plan again from now."""

from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.centre import Pin, Workbook
from ..domain.plan import Approach, Objective, Plan
from ..domain.problems import refusal
from ..domain.scenario import refuse_empty_span, with_pins_replaced
from ..domain.staffing import blocks
from ..evaluate.situation import Situation
from ..model.flow import prompt_flow
from ..planning.past import situation_at
from ..planning.replan import ANOTHER_DAY
from ..planning.request import Request
from ..planning.time_now import first_open_period
from ..solve.search.walk import best_replay
from ..workbook.doubts import checked_day
from ..workbook.pin_conflicts import describe_pin
from .job import Job, Kind

_REPLAN_SECONDS = 28.0  # so that it is on the screen within 30


def edit(job: Job, plans: tuple[Plan, ...], plan: Plan, change: Pin) -> Job:
    """A new version, with `change.min_units` over the span and a quick estimate of its delay."""
    refuse_empty_span("Edit", change.start, change.end)
    day, units = job.day, plan.table.copy()
    periods = day.grid.touched(change.start, change.end)
    if not periods:
        raise refusal("Edit", "That span is outside the working day.", "Choose times within the shifts.")
    if job.request.now is not None and min(periods) < first_open_period(day, job.request.now):
        raise refusal(
            "Edit",
            "That span begins before the re-plan, and the past stays as it was.",
            "Choose a later time.",
        )
    units[day.areas.index(change.area), periods] = change.min_units
    edits = [*plan.details.get("edits", ()), [change.area, change.start, change.end, change.min_units]]
    edited = replace(
        _estimated(job, plan, units),
        details={"edits": edits, "input": _made_for(job, plan)},
        notes=(f"Edited: {describe_pin(change)} (units).",),
    )
    original = plans[1] if plan.approach is Approach.EDITED else plan
    baseline = (p for p in plans if p.approach is Approach.UKMC and p is not original)
    return replace(job, kind=Kind.SCORE, plans=(edited, original, *baseline))


def pin_edits(job: Job, plans: tuple[Plan, ...], edited: Plan) -> Job:
    """Optimise the rest around every cell that was edited. Raises InputError if the pins conflict."""
    day, cells = job.day, np.zeros(job.day.max_units.shape, dtype=np.int64)
    for area, start, end, units in edited.details["edits"]:
        cells[day.areas.index(area), day.grid.touched(start, end)] = units + 1
    pins = [
        Pin(area, day.grid.time(block.start), day.grid.time(block.end), block.value - 1, block.value - 1)
        for area, row in zip(day.areas, cells, strict=True)
        for block in blocks(row)
    ]
    workbook = with_pins_replaced(job.workbook, day, pins)
    checked_day(workbook, job.request.date, job.request.period_minutes)
    if job.request.now is not None:
        return replan_from(job, plans[1], workbook, job.request.now)
    return Job(Kind.PLAN, workbook, job.request)


def replan_from(job: Job, plan: Plan, workbook: Workbook, now: int) -> Job:
    before = job.request
    request = Request(
        (Approach.REPLAN,), before.date, before.period_minutes, _REPLAN_SECONDS, before.seed, now=now
    )
    earlier = replace(plan, details={"input": _made_for(job, plan)})
    return Job(Kind.REPLAN, workbook, request, (earlier,), worked_to=earlier)


def situation_of(job: Job, plan: Plan) -> Situation:
    """The day as it stands for one of a run's plans. The baseline, edited or not, has no past."""
    dawn = Situation.at_dawn(job.workbook, job.day)
    if job.request.now is None or plan.approach is Approach.UKMC or (job.worked_to and not plan.past):
        return dawn
    # The first release did not keep the plan that was worked to. Every plan has its past, though.
    return situation_at(dawn, job.worked_to or plan, first_open_period(job.day, job.request.now))


def _made_for(job: Job, plan: Plan) -> str:
    """The fingerprint of the day that a plan was made for. A re-plan's earlier plan had another."""
    unless_known = ANOTHER_DAY if plan.approach is Approach.EARLIER else job.day.fingerprint
    return str(plan.details.get("input", unless_known))


def scored_exactly(job: Job, plan: Plan) -> Plan:
    """With exact mail figures in place of its estimates."""
    exact = situation_of(job, plan).plan(plan.approach, plan.table)
    stages = tuple(
        replace(s, value=exact.delayed) if s.objective is Objective.DELAYED else s for s in plan.stages
    )
    return replace(
        plan,
        delayed=exact.delayed,
        uncompleted=exact.uncompleted,
        mail=exact.mail,
        stages=stages,
        estimated=False,
    )


def _estimated(job: Job, plan: Plan, units: Ints) -> Plan:
    """By replaying the mail in the order that the unedited plan serves it."""
    now = situation_of(job, plan)
    working = now.working(units) if now.past else units
    guide = now.flow_from(plan.mail) if plan.mail else prompt_flow(now.network, working)
    return replace(now.plan(Approach.EDITED, units, best_replay(guide, working).flow), estimated=True)
