"""Results as tables, shared by the dashboard, the export and the command line."""

import datetime as dt
from collections import defaultdict

import pandas as pd

from ..domain.clock import clock_time
from ..domain.day import Day
from ..domain.plan import MailFlows, Miss, Plan, Result, whole_items
from ..domain.staffing import blocks
from . import words
from .cost import cost_heading


def clock(day: Day, period: int) -> dt.time:
    return clock_time(day.grid.time(period))


def summary(result: Result, exact: bool = False) -> pd.DataFrame:
    """A row for each plan. Mail is in whole items unless `exact`."""
    count, labour = float if exact else whole_items, result.day.labour
    return pd.DataFrame([
        {
            "Plan": name,
            "Delayed": count(plan.delayed),
            "Uncompleted": count(plan.uncompleted),
            **({cost_heading(labour.cost_is_hours): plan.cost} if labour.is_priced else {}),
            "Workers": plan.workers,
            **({"People": plan.headcount} if labour.has_second_duties else {}),
            **{f"{shift} peak": peak for shift, peak in plan.workers_by_shift.items()},
            "Changes": plan.changes,
            "How near the best": words.nearness(plan),
        }
        for name, plan in zip(words.plan_names(result), result.plans, strict=True)
    ])  # fmt: skip


def stages(result: Result) -> pd.DataFrame:
    rows = [
        (name, str(stage.objective), stage.value, stage.bound, stage.seconds)
        for name, plan in zip(words.plan_names(result), result.plans, strict=True)
        for stage in plan.stages
    ]
    return pd.DataFrame(rows, columns=["Plan", "Objective", "Value", "Proven bound", "Seconds"])


def work_blocks(day: Day, plan: Plan) -> pd.DataFrame:
    """A row for each stretch in which an area has the same number of workers."""
    rows = [
        (area, clock(day, block.start), clock(day, block.end), block.value * int(crew), block.value)
        for area, crew, units in zip(day.areas, day.crew, plan.table, strict=True)
        for block in blocks(units)
    ]
    return pd.DataFrame(rows, columns=["Work area", "From", "To", "Workers", "Units"])


def late_by_area(day: Day, plan: Plan) -> pd.DataFrame:
    """Delayed and uncompleted mail, for each area that has any."""
    totals: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for late in plan.mail.late if plan.mail else ():
        totals[late.area][late.miss is Miss.UNCOMPLETED] += late.items
    rows = [
        (area, *(round(x, 2) for x in totals[area])) for area in day.areas if whole_items(max(totals[area]))
    ]
    return pd.DataFrame(rows, columns=["Work area", "Delayed", "Uncompleted"])


def area_targets(day: Day, mail: MailFlows, area: int) -> pd.DataFrame:
    """An area's target in each shift, and how it fares."""
    volumes = {j: items for a, j, items in day.volume_targets if a == area}
    rows = []
    for j, shift in enumerate(day.shifts):
        target = "None" if day.max_units[area, shift.periods].any() else "Closed"
        if (area, j) in day.clear_targets:
            target = "Clear all"
        elif j in volumes:
            target = f"At least {volumes[j]:,.0f}"
        missed = sum(
            late.items
            for late in mail.late
            if (late.area, late.period) == (day.areas[area], shift.end)
            and late.miss in (Miss.NOT_CLEARED, Miss.SHORT_OF_TARGET)
        )
        arrives, processed = (
            round(table[area, shift.periods].sum()) for table in (mail.arriving, mail.processed)
        )
        rows.append((shift.name, target, arrives, processed, whole_items(missed)))
    return pd.DataFrame(rows, columns=["Shift", "Target", "Arrives", "Processed", "Missed by"])


def for_each_plan(by_name: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Like tables one under another, with the plan's name in front."""
    rows = [(name, *row) for name, table in by_name.items() for row in table.itertuples(index=False)]
    return pd.DataFrame(rows, columns=["Plan", *next(iter(by_name.values())).columns])


def differences(day: Day, before: Plan, after: Plan) -> pd.DataFrame:
    """Each stretch in which an area's workers differ between two plans, in order of time."""
    rows = []
    for area, crew, old, new in zip(day.areas, day.crew.tolist(), before.table, after.table, strict=True):
        for block in blocks((old != new) * (1 + old + new * (old.max() + 1))):
            was, now = int(old[block.start]) * crew, int(new[block.start]) * crew
            rows.append((block.start, area, clock(day, block.start), clock(day, block.end), was, now))
    return pd.DataFrame(
        [row[1:] for row in sorted(rows, key=lambda row: row[0])],
        columns=["Work area", "From", "To", "Was", "Now"],
    )
