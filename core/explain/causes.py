"""Why a plan's mail is late.

The day is replayed with the limits put back one at a time: first every area always open with
endless capacity, then its hours, its unit limits, the outages, the pins, the tethers and the
plan's own staffing. Late mail is put down to the first limit that makes it late.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from ..domain.arrays import Floats
from ..domain.centre import Workbook
from ..domain.day import Day
from ..domain.plan import LateMail, Miss, Plan, whole_items
from ..domain.staffing import breaks_tether, full_teams
from ..domain.timetable import unit_limits
from ..evaluate.mail import late_mail
from ..model.cutovers import cut_over_ranges, limits_with
from ..model.network import Network, build_network
from ..model.simulation import flow_in_proportion
from .short_of_people import bearing_on, wants, who_was_short

Missed = tuple[Miss, str, int]
TOO_LATE, TOO_LITTLE = "A delivery too late to get through", "Too little mail arrives in time"
HOURS, UNIT_LIMIT, OUTAGE, PIN, TETHER = "Opening hours", "Unit limit", "Outage", "Pin", "Tether"
STAFF, NOT_STAFFED, NO_TARGET = "Staff available", "Too few staff in this plan", "No target obliges it"
MISSES = {
    Miss.NOT_CLEARED: "Not cleared by the end of the shift",
    Miss.SHORT_OF_TARGET: "Short of the shift's target",
    Miss.OVERDUE: "Not completed by its Due by",
    Miss.UNCOMPLETED: "Uncompleted at the end of the day",
}
_ENDLESS = 1e12


def late_causes(workbook: Workbook, day: Day, plan: Plan) -> pd.DataFrame:
    """A row for each missed deadline at each area, the largest first."""
    missed: dict[Missed, list[LateMail]] = defaultdict(list)
    for late in plan.mail.late if plan.mail else ():
        missed[_what_was_missed(late)].append(late)
    network = build_network(day, merge=False)
    ladder = {cause: _lateness(network, capacity) for cause, capacity in _limits(workbook, day, plan).items()}
    delayed_at = {area for miss, area, _ in missed if miss is not Miss.UNCOMPLETED}
    rows, wanted = [], wants(day, plan) if plan.stages else []
    for (miss, area, period), lates in missed.items():
        total = sum(late.items for late in lates)
        if whole_items(total):
            short = who_was_short(day, wanted, bearing_on(network, day.areas.index(area), period))
            last = (short or _remaining_cause(day, plan, period, ladder)) if area in delayed_at else NO_TARGET
            streams = [
                late
                for late in sorted(lates, key=lambda late: -late.items)
                if late.stream and whole_items(late.items)
            ]
            named = ", ".join(f"{late.stream} ({late.items:,.0f})" for late in streams)
            why = _causes((miss, area, period), total, ladder, last)
            rows.append((area, MISSES[miss], day.grid.label(period), whole_items(total), why, named))
    table = pd.DataFrame(rows, columns=["Work area", "What", "By", "Items", "Why", "Streams"])
    return table.sort_values("Items", ascending=False, kind="stable")


def _what_was_missed(late: LateMail) -> Missed:
    return late.miss, late.area, late.period


def _limits(workbook: Workbook, day: Day, plan: Plan) -> dict[str, Floats]:
    usual = unit_limits(replace(workbook.centre, outages=(), pins=()), day)
    kept = [not breaks_tether(plan.table[first], plan.table[then]) for first, then in day.tethers]
    cut_overs = [
        span[len(span) // 2] if ok else None
        for span, ok in zip(cut_over_ranges(day, plan.table), kept, strict=True)
    ]
    return {
        TOO_LATE: np.full(usual.shape, _ENDLESS),
        HOURS: (usual > 0) * _ENDLESS,
        UNIT_LIMIT: day.capacity(usual),
        OUTAGE: day.capacity(unit_limits(replace(workbook.centre, pins=()), day)),
        PIN: day.capacity(day.max_units),
        TETHER: day.capacity(limits_with(day, cut_overs)),
    }


def _lateness(network: Network, capacity: Floats) -> dict[Missed, float]:
    flow, day = flow_in_proportion(network, capacity), network.day
    totals: dict[Missed, float] = defaultdict(float)
    for late in late_mail(flow):
        totals[_what_was_missed(late)] += late.items
    # A replay holds nothing back for a later r target, though a plan can.
    done = network.by_area @ flow.done
    for area, j, items in day.volume_targets:
        shift = day.shifts[j]
        possible = min(done[area, shift.end], capacity[area, shift.periods].sum())
        totals[Miss.SHORT_OF_TARGET, day.areas[area], shift.end] = max(0.0, items - possible)
    return totals


def _causes(deadline: Missed, total: float, ladder: dict[str, dict[Missed, float]], last: str) -> str:
    """Those that account for at least a fifth of it."""
    shares, explained = {}, 0.0
    for cause, lateness in ladder.items():
        name = TOO_LITTLE if cause == TOO_LATE and deadline[0] is Miss.SHORT_OF_TARGET else cause
        shares[name] = max(0.0, min(total, lateness[deadline]) - explained)
        explained += shares[name]
    shares[last] = shares.get(last, 0.0) + total - explained
    ranked = sorted(shares, key=lambda cause: -shares[cause])
    return "; ".join(cause for cause in ranked if cause == ranked[0] or shares[cause] >= total / 5)


def _remaining_cause(day: Day, plan: Plan, period: int, ladder: dict[str, dict[Missed, float]]) -> str:
    """For mail that no limit makes late at this very area."""
    if not plan.stages:
        return NOT_STAFFED
    labour = day.labour
    if labour.is_rostered:
        full = [
            one.start
            for one in labour.floor_limits
            if one.most - plan.workers_by_shift[one.name] < day.crew.max()
        ]
    else:
        full = [team.start for team in full_teams(day, plan.table)]
    if any(start < period for start in full):
        return STAFF
    # An optimised plan does not staff for mail that would only be late further on.
    totals = [
        sum(items for key, items in late.items() if key[0] is not Miss.UNCOMPLETED)
        for late in ladder.values()
    ]
    return list(ladder)[int(np.diff([0, *totals]).argmax())] if max(totals) > 0.5 else NOT_STAFFED
