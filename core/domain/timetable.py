"""Lay a centre and one date's deliveries on a time grid."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import networkx as nx
import numpy as np

from .arrays import Floats, Ints
from .centre import COMPLETION, Centre, Delivery, Pin, Priority, Workbook
from .clock import Grid, minutes_to_end, minutes_to_start
from .day import DONE, Day, Place, ShiftSpan
from .duties import lay_out_labour
from .problems import refusal
from .routes import usable_steps

DEFAULT_PERIOD_MINUTES = 10
_SHORTEST_FOR_TEAMS = 5  # minutes: shorter periods would slow the search by more than they gain


def lay_out_day(
    workbook: Workbook, date: dt.date | None = None, period_minutes: int = DEFAULT_PERIOD_MINUTES
) -> Day:
    centre, date = workbook.centre, choose_date(workbook, date)
    grid = make_grid(centre, period_minutes)
    names = flow_order(centre)
    area = {name: i for i, name in enumerate(names)} | {COMPLETION: DONE}
    stream = {s.name: i for i, s in enumerate(centre.streams)}
    shifts = tuple(
        ShiftSpan(s.name, grid.first_from(s.start), grid.whole_until(s.end)) for s in centre.shifts
    )
    shift = {s.name: j for j, s in enumerate(shifts)}
    areas = sorted(centre.areas, key=lambda a: area[a.name])
    priorities = priorities_on(centre, date)

    limits = np.zeros((len(areas), grid.periods), dtype=np.int64)
    for span in shifts:
        limits[:, span.periods] = [[a.max_units] for a in areas]
    for priority in priorities:
        _narrow_hours(limits[area[priority.area]], priority, shifts[shift[priority.shift]], grid)
    limits = np.minimum(limits, working_units(centre, date, names, grid))

    pinned = np.zeros_like(limits)
    for pin in pins_on(centre, date):
        cells = area[pin.area], grid.touched(pin.start, pin.end)
        pinned[cells] = np.maximum(pinned[cells], pin.min_units)
        if pin.max_units is not None:
            limits[cells] = np.minimum(limits[cells], pin.max_units)

    routes: dict[Place, dict[int, float]] = defaultdict(dict)
    for m in usable_steps(centre):
        routes[stream[m.stream], area[m.source]][area[m.target]] = m.share
    arrivals: dict[Place, Floats] = defaultdict(lambda: np.zeros(grid.periods + 1))
    for d in (*deliveries_on(workbook, date), *carried_to(workbook, date)):
        if d.items > 0:
            arrivals[stream[d.stream], area[d.area]][grid.workable_from(d.time)] += d.items

    return Day(
        date=date,
        grid=grid,
        shifts=shifts,
        work_areas=tuple(areas),
        labour=lay_out_labour(centre, date, grid, areas),
        min_units=pinned,
        max_units=limits,
        tethers=tuple((area[t.first], area[t.then]) for t in centre.tethers),
        streams=tuple(stream),
        routes=dict(routes),
        arrivals=dict(arrivals),
        clear_targets=tuple((area[p.area], shift[p.shift]) for p in priorities if p.clear_all),
        volume_targets=tuple((area[p.area], shift[p.shift], p.min_items) for p in priorities if p.min_items),
        due_periods={
            stream[s.name]: grid.whole_until(s.due_by) for s in centre.streams if s.due_by is not None
        },
    )


def unit_limits(centre: Centre, day: Day) -> Ints:
    """The most units by [area, period] on a day's date and grid, in a centre that may differ from its own."""
    return lay_out_day(Workbook(centre, ()), day.date, day.grid.period_minutes).max_units


def choose_date(workbook: Workbook, date: dt.date | None) -> dt.date | None:
    """The date to plan. A forecast with no dates stands for whichever date is asked for."""
    dates = workbook.dates
    if not dates or date in dates:
        return date
    if date is None and len(dates) == 1:
        return dates[0]
    held = f"{len(dates)} dates, from {dates[0]} to {dates[-1]}" if dates[1:] else f"only {dates[0]}"
    missing = f"There are no deliveries on {date}. " if date else ""
    raise refusal("Forecast", f"{missing}The forecast has {held}.", "Choose one with --date.")


def deliveries_on(workbook: Workbook, date: dt.date | None) -> list[Delivery]:
    return [d for d in workbook.deliveries if d.date in (None, date)]


def carried_to(workbook: Workbook, date: dt.date | None) -> tuple[Delivery, ...]:
    return tuple(d for d in workbook.carried if d.date == date)


def working_units(centre: Centre, date: dt.date | None, areas: Sequence[str], grid: Grid) -> Ints:
    """The most units that outages leave working, whatever the other limits."""
    working = np.full((len(areas), grid.periods), np.iinfo(np.int32).max, dtype=np.int64)
    for outage in centre.outages:
        if outage.date in (None, date):
            cells = areas.index(outage.area), grid.touched(outage.start, outage.end)
            working[cells] = np.minimum(working[cells], outage.max_units)
    return working


def pins_on(centre: Centre, date: dt.date | None) -> list[Pin]:
    return [pin for pin in centre.pins if pin.date in (None, date)]


def priorities_on(centre: Centre, date: dt.date | None) -> list[Priority]:
    """The usual rows, each replaced by the date's own row where there is one."""
    usual = {(p.area, p.shift): p for p in centre.priorities if p.date is None}
    dated = {(p.area, p.shift): p for p in centre.priorities if date and p.date == date}
    return list((usual | dated).values())


def fitting_periods(centre: Centre, lengths: Iterable[int]) -> list[int]:
    """Those period lengths, in minutes, that divide every shift time."""
    return [minutes for minutes in lengths if minutes > 0 and _longest_period(centre) % minutes == 0]


def usual_period(centre: Centre) -> int:
    """Ten minutes, or the nearest length that divides the shift times and, if it can, the teams' too.

    A person is on duty only in whole periods, so any other length would lose minutes that are paid for.
    """
    lengths = sorted(
        fitting_periods(centre, range(1, 61)), key=lambda m: abs(math.log(m / DEFAULT_PERIOD_MINUTES))
    )
    for_shifts, start = lengths[0], centre.shifts[0].start
    duties = math.gcd(*(minutes_to_start(start, time) for t in centre.teams for time in (t.start, t.end)))
    windows = (60 * hours for rule in centre.breaks for hours in (rule.earliest_hours, rule.latest_hours))
    breaks = math.gcd(*map(round, windows), *(math.ceil(rule.minutes) for rule in centre.breaks))
    for minutes in lengths:
        suits_breaks = for_shifts % minutes == 0 or breaks % minutes == 0
        if minutes >= _SHORTEST_FOR_TEAMS and duties % minutes == 0 and suits_breaks:
            return minutes
    return for_shifts


def make_grid(centre: Centre, period_minutes: int) -> Grid:
    if not fitting_periods(centre, [period_minutes]):
        fitting = ", ".join(map(str, fitting_periods(centre, range(1, 61))[-6:]))
        raise refusal(
            "Shifts",
            f"Periods of {period_minutes} minutes do not divide the shift times.",
            f"Choose a period that does: {fitting} minutes.",
        )
    start = centre.shifts[0].start
    return Grid(start, period_minutes, minutes_to_end(start, centre.shifts[-1].end) // period_minutes)


def flow_order(centre: Centre) -> tuple[str, ...]:
    """Areas with senders before receivers, and otherwise as the workbook lists them."""
    position = {a.name: i for i, a in enumerate(centre.areas)}
    graph = nx.DiGraph()
    graph.add_nodes_from(position.values())
    graph.add_edges_from(
        (position[m.source], position[m.target]) for m in centre.mappings if m.target != COMPLETION
    )
    loops = nx.condensation(graph)
    members: dict[int, Sequence[int]] = {n: sorted(loops.nodes[n]["members"]) for n in loops}
    order = nx.lexicographical_topological_sort(loops, key=lambda n: members[n][0])
    return tuple(centre.areas[i].name for n in order for i in members[n])


def _longest_period(centre: Centre) -> int:
    start = centre.shifts[0].start
    return math.gcd(
        *(minutes_to_start(start, s.start) for s in centre.shifts),
        *(minutes_to_end(start, s.end) for s in centre.shifts),
    )


def _narrow_hours(limits: Ints, priority: Priority, shift: ShiftSpan, grid: Grid) -> None:
    if priority.min_items == 0:
        limits[shift.periods] = 0
    if priority.opens is not None:
        limits[shift.start : grid.first_from(priority.opens)] = 0
    if priority.closes is not None:
        limits[grid.whole_until(priority.closes) : shift.end] = 0
