"""The manager's last word: edit a plan, pin the edit, or plan again from now."""

from dataclasses import replace

import numpy as np

from ..domain.arrays import Ints
from ..domain.centre import Pin, Workbook
from ..domain.plan import Approach, Objective, Plan, Status
from ..domain.problems import refusal
from ..domain.scenario import with_pins
from ..domain.staffing import blocks
from ..evaluate.mail import describe_mail, flow_from
from ..evaluate.score import make_plan, score
from ..model.flow import prompt_flow
from ..model.network import build_network
from ..planning.replan import first_open_period
from ..planning.request import Request
from ..planning.situation import Situation, situation
from ..solve.search.walk import best_replay
from ..workbook.doubts import checked_day
from ..workbook.pin_conflicts import describe_pin
from .job import Job, Kind

_REPLAN_SECONDS = 28.0  # so that it is on the screen within 30


def edit(job: Job, plans: tuple[Plan, ...], plan: Plan, change: Pin) -> Job:
    """A new version, with `change.min_units` over the span and a quick estimate of its delay."""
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
        details={"edits": edits},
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
    workbook = with_pins(job.workbook, (*job.workbook.centre.pins, *pins))
    checked_day(workbook, job.request.date, job.request.period_minutes)
    if job.request.now is not None:
        return replan_from(job, plans[1], workbook, job.request.now)
    return Job(Kind.PLAN, workbook, job.request)


def replan_from(job: Job, plan: Plan, workbook: Workbook, now: int) -> Job:
    before = job.request
    request = Request(
        (Approach.REPLAN,), before.date, before.period_minutes, _REPLAN_SECONDS, before.seed, now=now
    )
    return Job(Kind.REPLAN, workbook, request, (replace(plan, details={"input": job.day.fingerprint}),))


def scored_exactly(job: Job, plan: Plan) -> Plan:
    """With exact mail figures in place of its estimates."""
    now = _situation(job, plan) if plan.approach is not Approach.UKMC else None
    exact = now.plan(plan.approach, plan.table) if now else score(job.day, plan.table, plan.approach)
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
    now = _situation(job, plan)
    network, working = build_network(now.rest if now else job.day), now.effective(units) if now else units
    guide = flow_from(network, plan.mail) if plan.mail else prompt_flow(network, working)
    flow = best_replay(guide, working).flow
    edited = (
        now.plan(Approach.EDITED, units, flow)
        if now
        else make_plan(Approach.EDITED, Status.GIVEN, units, flow, mail=describe_mail(flow))
    )
    return replace(edited, estimated=True)


def _situation(job: Job, plan: Plan) -> Situation | None:
    if job.request.now is None:
        return None
    return situation(job.workbook, job.day, plan.table, first_open_period(job.day, job.request.now))
