"""The flat arrays that the compiled search reads and writes.

Mail is counted cumulatively: `done[queue, t]` is what was processed before period t, and
`inflow[queue, t]` is all that has reached the queue by the start of period t.
"""

import itertools
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ...domain.arrays import Flags, Floats, Ints
from ...domain.cover import Cover, staffable_units
from ...model.network import Network

Record = Any  # one row of a structured array; fields are attributes, in and out of Numba
Records = Any  # a structured array
MOST_SPANS = 8  # in one move
_FOCUS_SLOTS = 4  # for each period


def _fields(whole: str = "", real: str = "") -> list[tuple[str, str]]:
    return [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]


# What a move costs, which plans may be kept, and how they rank.
WEIGHTS = _fields(
    "most_people most_changes",
    "temperature per_change per_worker_period per_departure remainder_items stepwise most_delayed "
    "most_cost rank_delayed rank_cost rank_changes rank_departure "
    "budget over_budget per_cost typical_cost on_people rebooking screened",
)
# The walk's figures, and then those of the move being tried.
TALLY = [
    ("random", "u8"),
    *_fields("changes departure late_areas work people over", "paid delayed best_rank best_delayed"),
    *_fields("spans edits touched first_stale last_stale", "cost"),
]
# The periods to replay, and those replayed; items late now, before the move, and unavoidably.
AREA = _fields("stale_from stale_to touched_from touched_to", "late late_before unavoidable late_price")
# `just_after` is the deliveries that come just too late to count against an All target.
TARGET = _fields("start end must_clear", "just_after least_items")
TEAM, TETHER = _fields("start end least most first_break end_break", "cost"), _fields("first then")
BREAK, SLOT = _fields("team length first_slot end_slot"), _fields("start end least most")
REBOOKED = _fields("team slot more")
SPAN, EDIT = _fields("area start end more"), _fields("area period before")


class Rules(NamedTuple):
    """What limits the staffing."""

    crew: Ints
    rate: Floats
    start_up_loss: Floats
    low: Ints
    high: Ints
    reference: Ints  # the plan that departure is measured from
    tethers: Records
    tethered: Flags
    free_areas: Ints  # where there is anything to decide
    neighbours_from: Ints
    neighbours: Ints
    # Labour, and the rows of its cover that each area and each team counts in.
    is_rostered: bool
    clock: int
    now: int
    teams: Records
    flexible_teams: Ints
    breaks: Records
    slots: Records
    area_rows_from: Ints
    area_rows: Ints
    team_rows_from: Ints
    team_rows: Ints


class Mail(NamedTuple):
    """The network, its targets, and the rule for serving queues."""

    first_queue: Ints
    area_of: Ints
    arcs_from: Ints
    arc_to: Ints
    arc_share: Floats
    downstream: Flags  # [area, area], itself included
    # Each area's share of its mail that it must hand to each later area.
    links_from: Ints
    link_to: Ints
    link_share: Floats
    targets: Records  # [area, shift]
    due_period: Ints
    completed_share: Floats
    volume: Floats
    milestones: Floats  # [milestone, queue] running totals that an area's queues reach together
    milestone_count: Ints
    ceiling: Floats


class Staffing(NamedTuple):
    units: Ints
    best_units: Ints
    on_floor: Ints
    people: Ints  # in each team: those booked, or on a day that is not rostered those aimed at
    taking: Ints  # each slot of a break
    best_people: Ints
    best_taking: Ints
    spare: Ints  # [row, period] of the cover; each worker beyond it costs `over_price`
    over_price: Floats
    focus: Ints  # periods to draw from, the troubled ones more often
    move: Records
    edits: Records
    rebooked: Records


class Queues(NamedTuple):
    done: Floats
    inflow: Floats
    kept_done: Floats  # as they were before the move being tried
    kept_inflow: Floats
    # For the queues of the area being replayed: the change in `done`, and its range in one period.
    difference: Floats
    least: Floats
    most: Floats
    milestone_hint: Ints
    # [area, period]: running totals of the plan as kept, and what slack.py makes of them.
    area_done: Floats
    area_at_hand: Floats
    slack: Floats
    required: Floats
    areas: Records
    late_list: Ints
    touched: Ints


def make_rules(network: Network, cover: Cover) -> Rules:
    day, labour = network.day, network.day.labour
    area_rows, team_rows = sparse.csr_array(cover.areas.T), sparse.csr_array(cover.teams.T)
    breaks = [(labour.slots[s[0]], s[0], s[-1] + 1) for s in labour.slots_by_break]
    edges = itertools.pairwise(np.cumsum([0, *(len(team.breaks) for team in labour.teams)]))
    teams = [
        (t.start, t.end, t.least, t.most, *own, t.cost) for t, own in zip(labour.teams, edges, strict=True)
    ]
    slots = [(s.start, s.end, *limits) for s, *limits in zip(labour.slots, *labour.slot_limits, strict=True)]
    links = sparse.csr_array(network.area_links + network.area_links.T)
    return Rules(
        crew=day.crew,
        rate=day.items_per_unit_period,
        start_up_loss=day.start_up_loss,
        low=np.ascontiguousarray(day.min_units),
        high=np.ascontiguousarray(staffable_units(day)),
        reference=np.ascontiguousarray(day.min_units if day.reference is None else day.reference),
        tethers=np.array(list(day.tethers), TETHER),
        tethered=np.isin(np.arange(len(day.areas)), day.tethers),
        free_areas=np.flatnonzero((day.max_units > day.min_units).any(axis=1)),
        neighbours_from=links.indptr.astype(np.int64),
        neighbours=links.indices.astype(np.int64),
        is_rostered=labour.is_rostered,
        clock=labour.clock,
        now=labour.now,
        teams=np.array(teams, TEAM),
        flexible_teams=np.flatnonzero(labour.most > labour.least),
        breaks=np.array([(slot.team, slot.end - slot.start, *own) for slot, *own in breaks], BREAK),
        slots=np.array(slots, SLOT),
        area_rows_from=area_rows.indptr.astype(np.int64),
        area_rows=area_rows.indices.astype(np.int64),
        team_rows_from=team_rows.indptr.astype(np.int64),
        team_rows=team_rows.indices.astype(np.int64),
    )


def make_mail(network: Network, milestones: Floats, milestone_count: Ints, ceiling: Floats) -> Mail:
    links = _binding_links(network)
    return Mail(
        first_queue=network.first_queue,
        area_of=network.area,
        arcs_from=network.onward.indptr.astype(np.int64),
        arc_to=network.onward.indices.astype(np.int64),
        arc_share=network.onward.data,
        downstream=np.isfinite(shortest_path(network.area_links, unweighted=True)),
        links_from=links.indptr.astype(np.int64),
        link_to=links.indices.astype(np.int64),
        link_share=links.data,
        targets=_targets(network),
        due_period=network.due_period,
        completed_share=network.completed_share,
        volume=network.volume,
        milestones=np.ascontiguousarray(milestones),
        milestone_count=milestone_count,
        ceiling=np.ascontiguousarray(ceiling),
    )


def with_arrivals_of(network: Network, rule: Mail) -> Mail:
    """A rule for another day's mail, scaled with each queue's volume."""
    scale = np.maximum(network.volume, 1e-9) / np.maximum(rule.volume, 1e-9)
    return rule._replace(
        targets=_targets(network),
        volume=network.volume,
        milestones=rule.milestones * scale,
        ceiling=rule.ceiling * scale[:, np.newaxis],
    )


def make_staffing(rules: Rules, cover: Cover, units: Ints) -> Staffing:
    periods, teams, slots = units.shape[1], len(rules.teams), len(rules.slots)
    return Staffing(
        units=np.array(units, dtype=np.int64, order="C"),
        best_units=np.array(units, dtype=np.int64, order="C"),
        on_floor=rules.crew @ units,
        people=cover.labour.most.copy(),
        taking=np.zeros(slots, dtype=np.int64),
        best_people=np.zeros(teams, dtype=np.int64),
        best_taking=np.zeros(slots, dtype=np.int64),
        spare=np.zeros(cover.given.shape, dtype=np.int64),
        over_price=np.zeros(cover.given.shape),
        focus=np.arange(periods).repeat(_FOCUS_SLOTS),
        move=np.zeros(MOST_SPANS, SPAN),
        edits=np.zeros(MOST_SPANS * periods, EDIT),
        rebooked=np.zeros(2 * (1 + max(len(team.breaks) for team in cover.labour.teams)), REBOOKED),
    )


def make_queues(network: Network) -> Queues:
    """Before any replay: all is delivered, and nothing is processed."""
    count, periods = network.day.max_units.shape
    inflow = network.arrivals.cumsum(axis=1)
    widest = max(1, int(np.diff(network.first_queue).max()))
    areas = np.zeros(count, AREA)
    areas["stale_from"] = areas["touched_from"] = periods + 1
    return Queues(
        done=np.zeros_like(inflow),
        inflow=inflow,
        kept_done=np.zeros_like(inflow),
        kept_inflow=inflow.copy(),
        difference=np.zeros((widest, periods + 1)),
        least=np.zeros(widest),
        most=np.zeros(widest),
        milestone_hint=np.ones((count, periods), dtype=np.int64),
        area_done=np.zeros((count, periods + 1)),
        area_at_hand=np.zeros((count, periods + 1)),
        slack=np.zeros((count, periods + 1)),
        required=np.zeros((count, periods + 1)),
        areas=areas,
        late_list=np.zeros(count, dtype=np.int64),
        touched=np.zeros(count, dtype=np.int64),
    )


def record(fields: list[tuple[str, str]]) -> Record:
    return np.zeros(1, fields).view(np.recarray)[0]


def _binding_links(network: Network) -> sparse.csr_array:
    """An area that need not be clear when the day ends can keep its mail, and so has none."""
    day, volume = network.day, network.by_area @ network.volume
    must_finish = np.isin(
        np.arange(len(day.areas)), [area for area, j in day.clear_targets if j == len(day.shifts) - 1]
    )
    handed = network.by_area @ (network.onward * network.volume[:, np.newaxis]) @ network.by_area.T
    links = sparse.csr_array(sparse.triu(handed * (must_finish / np.maximum(volume, 1e-9))[:, np.newaxis], 1))
    links.eliminate_zeros()
    return links


def _targets(network: Network) -> Records:
    day = network.day
    targets = np.zeros((len(day.areas), len(day.shifts)), TARGET)
    targets["start"], targets["end"] = [s.start for s in day.shifts], [s.end for s in day.shifts]
    delivered = network.by_area @ network.arrivals
    for area, j in day.clear_targets:
        targets["must_clear"][area, j] = 1
        targets["just_after"][area, j] = delivered[area, day.shifts[j].end]
    for area, j, items in day.volume_targets:
        targets["least_items"][area, j] = items
    return targets
