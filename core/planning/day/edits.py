"""The manager's last word: edit a plan, and pin the edits."""

from dataclasses import replace

import numpy as np

from ...domain.centre import Pin, Workbook
from ...domain.day import Day
from ...domain.plan import DELAYED, Approach, Plan
from ...domain.problems import refusal
from ...domain.scenario import refuse_empty_span, with_pins_replaced
from ...domain.staffing import blocks
from ...evaluate.score import estimate, evaluate
from ...model.simulation import prompt_flow
from ...model.situation import Situation
from ...solve.replays import best_replay
from ..checks.day import look_at_day, open_day
from ..checks.pins import describe_pin


def edited(now: Situation, plan: Plan, change: Pin) -> Plan:
    """With `change.min_units` over the span. Its delay is estimated by a replay in the plan's own order."""
    refuse_empty_span("Edit", change.start, change.end)
    periods, units = now.day.grid.touched(change.start, change.end), plan.table.copy()
    if not periods:
        raise refusal("Edit", "That span is outside the working day.", "Choose times within the shifts.")
    if min(periods) < now.now:
        message = "That span begins before the re-plan, and the past stays as it was."
        raise refusal("Edit", message, "Choose a later time.")
    units[now.day.areas.index(change.area), periods] = change.min_units
    guide = now.flow_from(plan.mail) if plan.mail else prompt_flow(now.network, units)
    replayed = best_replay(guide, now.working(units) if now.past else units).flow
    return replace(
        estimate(now, units, replayed).plan(Approach.EDITED),
        edits=(*plan.edits, (change.area, change.start, change.end, change.min_units)),
        notes=(f"Edited: {describe_pin(change)} (units).",),
        share_searched=plan.share_searched,
    )


def with_edits_pinned(workbook: Workbook, day: Day, plan: Plan) -> Workbook:
    """With a pin on every cell that was edited. Raises InputError if the pins conflict."""
    cells = np.zeros_like(day.max_units)
    for area, start, end, units in plan.edits:
        cells[day.areas.index(area), day.grid.touched(start, end)] = units + 1
    pins = [
        Pin(area, day.grid.time(block.start), day.grid.time(block.end), block.value - 1, block.value - 1)
        for area, row in zip(day.areas, cells, strict=True)
        for block in blocks(row)
    ]
    checked = look_at_day if plan.past else open_day  # a re-plan asks who covers the pins that are to come
    return checked(with_pins_replaced(workbook, day, pins), day.date, day.grid.period_minutes).workbook


def scored_exactly(now: Situation, plan: Plan) -> Plan:
    """With exact mail figures in place of its estimates."""
    exact = evaluate(now, plan.table).plan(plan.approach)
    stages = tuple(replace(s, value=exact.delayed) if s.objective is DELAYED else s for s in plan.stages)
    return replace(
        plan,
        delayed=exact.delayed,
        uncompleted=exact.uncompleted,
        mail=exact.mail,
        estimated=False,
        workers=exact.workers,
        booked=exact.booked,
        broken_rules=exact.broken_rules,
        past=exact.past,
        stages=stages,
    )
