"""The flat arrays that the compiled search reads and writes.

Mail is counted cumulatively: `done[queue, t]` is what was processed before period t, and
`inflow[queue, t]` is all that has reached the queue by the start of period t.

A walk for a service level replays one or two design days beside the forecast. To the compiled code they
are all one large centre, in which each day has its own copy of every area. The forecast's copy comes last.
In its tally, the figure for RISK is the mail that is late on the design days.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag
from scipy.sparse.csgraph import shortest_path

from ...domain.arrays import Flags, Floats, Ints
from ...domain.cover import Cover
from ...domain.plan import Objective
from ...domain.terms import DistanceTerm, PeopleTerm, terms_of
from ...model.network import Network

Record = Any  # one row of a structured array; fields are attributes, in and out of Numba
Records = Any  # a structured array
MOST_SPANS = 8  # in one move
_FOCUS_SLOTS = 4  # for each period


def _fields(whole: str = "", real: str = "") -> list[tuple[str, str]]:
    return [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]


# Tables by objective have an entry for each, in this order.
INDEX = {objective: i for i, objective in enumerate(Objective)}
DELAYED, RISK = INDEX[Objective.DELAYED], INDEX[Objective.RISK]


def _by_objective(names: str) -> list[tuple[str, str, tuple[int]]]:
    return [(name, "f8", (len(Objective),)) for name in names.split()]


# What a move costs, the most that a plan may have of each objective, and how such plans rank.
WEIGHTS = [
    *_fields(real="temperature per_worker_period remainder_items stepwise"),
    *_by_objective("price most rank"),
]
# The walk's figures and its best plan's, and then those of the move being tried.
TALLY = [
    ("random", "u8"),
    *_by_objective("figures before best"),
    *_fields("late_areas work over tried kept", "best_rank"),
    *_fields("spans edits touched first_stale last_stale", "cost"),
]
# The periods to replay, and those replayed; items late now, before the move, and unavoidably.
# With a `credit` of 0, an area gains nothing by having less late than it is thought to need.
AREA = _fields(
    "stale_from stale_to touched_from touched_to", "late late_before unavoidable late_price credit"
)
# `just_after` is the deliveries that come just too late to count against an All target.
TARGET = _fields("start end must_clear", "just_after least_items")
TEAM, TETHER = _fields("start end first_break end_break"), _fields("first then")
DISTANCE = _fields("objective has_reference")
BREAK, SLOT = _fields("team length first_slot end_slot"), _fields("start end least most")
SPAN, EDIT = _fields("area start end more"), _fields("area period before")


class Limits(NamedTuple):
    """What limits the staffing, and what it is measured by."""

    crew: Ints
    low: Ints
    high: Ints
    distances: Records  # the distance terms
    references: Ints  # [distance term, area, period]
    per_person: Floats  # [team, objective]
    tethers: Records
    tethered: Flags
    free_areas: Ints  # where there is anything to decide
    neighbours_from: Ints
    neighbours: Ints
    # The people. An area or a team counts in each row of the cover with which it shares a bit.
    clock: int
    teams: Records
    breaks: Records
    slots: Records
    area_bits: Ints
    team_bits: Ints


class QueueRule(NamedTuple):
    """The network, its targets, and the rule for serving queues."""

    forecast_from: int  # the first of the forecast's areas
    staffed_as: Ints  # each area's row of the staffing
    rate: Floats
    start_up_loss: Floats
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
    people: Ints  # booked in each team
    wanted: Ints  # the same, as it is to be from the next run of moves
    taking: Ints  # each slot of a break
    best_people: Ints
    best_taking: Ints
    rows: Ints  # [period, row] of the cover
    spare: Ints  # in each; each worker beyond it costs `over_price`
    over_price: Floats
    focus: Ints  # periods to draw from, the troubled ones more often
    move: Records
    edits: Records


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


def make_limits(network: Network, cover: Cover) -> Limits:
    day, labour = network.day, network.day.labour
    breaks = [(labour.slots[s[0]], s[0], s[-1] + 1) for s in labour.slots_by_break]
    edges = itertools.pairwise(np.cumsum([0, *(len(team.breaks) for team in labour.teams)]))
    teams = [(t.start, t.end, *own) for t, own in zip(labour.teams, edges, strict=True)]
    slots = [(s.start, s.end, *limits) for s, *limits in zip(labour.slots, *labour.slot_limits, strict=True)]
    links = sparse.csr_array(network.area_links + network.area_links.T)
    references, per_person = {}, np.zeros((len(teams), len(Objective)))
    for objective, term in terms_of(day).items():
        if isinstance(term, DistanceTerm):
            references[objective] = term.reference
        elif isinstance(term, PeopleTerm):
            per_person[:, INDEX[objective]] = term.per_person
    return Limits(
        crew=day.crew,
        low=np.ascontiguousarray(day.min_units),
        high=np.ascontiguousarray(day.max_units),
        distances=np.array([(INDEX[o], one is not None) for o, one in references.items()], DISTANCE),
        references=np.array([day.min_units if one is None else one for one in references.values()]),
        per_person=per_person,
        tethers=np.array(list(day.tethers), TETHER),
        tethered=np.isin(np.arange(len(day.areas)), day.tethers),
        free_areas=np.flatnonzero((day.max_units > day.min_units).any(axis=1)),
        neighbours_from=links.indptr.astype(np.int64),
        neighbours=links.indices.astype(np.int64),
        clock=labour.clock,
        teams=np.array(teams, TEAM),
        breaks=np.array([(slot.team, slot.end - slot.start, *own) for slot, *own in breaks], BREAK),
        slots=np.array(slots, SLOT),
        area_bits=cover.area_bits,
        team_bits=cover.team_bits,
    )


def make_queue_rule(
    network: Network, milestones: Floats, milestone_count: Ints, ceiling: Floats
) -> QueueRule:
    links = _binding_links(network)
    return QueueRule(
        forecast_from=0,
        staffed_as=np.arange(len(network.day.areas)),
        rate=network.day.items_per_unit_period,
        start_up_loss=network.day.start_up_loss,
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


def for_another_day(network: Network, rule: QueueRule) -> QueueRule:
    """The same order of service, for a day with other mail, speeds or targets."""
    rule = rule._replace(rate=network.day.items_per_unit_period, targets=_targets(network))
    if np.allclose(network.volume, rule.volume):
        return rule
    scale = np.maximum(network.volume, 1e-9) / np.maximum(rule.volume, 1e-9)
    return rule._replace(
        volume=network.volume, milestones=rule.milestones * scale, ceiling=rule.ceiling * scale[:, np.newaxis]
    )


def side_by_side(rules: Sequence[QueueRule]) -> QueueRule:
    """Several days of one centre as one large centre. The last is the forecast."""
    if len(rules) == 1:
        return rules[0]
    one, days = rules[0], np.arange(len(rules))[:, np.newaxis]
    areas, queues = len(one.rate), len(one.volume)

    def renumbered(numbers: Ints, each: int) -> Ints:
        return (numbers + days * each).ravel()

    def starts(numbers: Ints) -> Ints:
        return np.append(renumbered(numbers[:-1], numbers[-1]), len(rules) * numbers[-1])

    tables = {
        "forecast_from": areas * (len(rules) - 1),
        "first_queue": starts(one.first_queue),
        "arcs_from": starts(one.arcs_from),
        "links_from": starts(one.links_from),
        "area_of": renumbered(one.area_of, areas),
        "arc_to": renumbered(one.arc_to, queues),
        "link_to": renumbered(one.link_to, areas),
        "downstream": block_diag(*(rule.downstream for rule in rules)),
        "milestones": np.hstack([rule.milestones for rule in rules]),
    }
    for name in set(QueueRule._fields).difference(tables):
        tables[name] = np.concatenate([getattr(rule, name) for rule in rules])
    return QueueRule(**tables)


def make_staffing(limits: Limits, cover: Cover, units: Ints) -> Staffing:
    periods, teams, slots = units.shape[1], len(limits.teams), len(limits.slots)
    return Staffing(
        units=np.array(units, dtype=np.int64, order="C"),
        best_units=np.array(units, dtype=np.int64, order="C"),
        people=np.zeros(teams, dtype=np.int64),
        wanted=np.zeros(teams, dtype=np.int64),
        taking=np.zeros(slots, dtype=np.int64),
        best_people=np.zeros(teams, dtype=np.int64),
        best_taking=np.zeros(slots, dtype=np.int64),
        rows=cover.rows.copy(),
        spare=np.zeros(cover.given.shape, dtype=np.int64),
        over_price=np.zeros(cover.given.shape),
        focus=np.arange(periods).repeat(_FOCUS_SLOTS),
        move=np.zeros(MOST_SPANS, SPAN),
        edits=np.zeros(MOST_SPANS * periods, EDIT),
    )


def make_queues(days: Sequence[Network]) -> Queues:
    """Before any replay: all is delivered, and nothing is processed."""
    network = days[0]
    count, periods = len(days) * len(network.day.areas), network.day.periods
    inflow = np.concatenate([day.arrivals for day in days]).cumsum(axis=1)
    widest = max(1, int(np.diff(network.first_queue).max()))
    areas = np.zeros(count, AREA)
    areas["credit"] = 1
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


def record(fields: list[Any]) -> Record:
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
