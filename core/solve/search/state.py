"""The flat arrays that the compiled search reads and writes.

Mail is counted cumulatively: `done[queue, t]` is what was processed before period t, and
`inflow[queue, t]` is all that has reached the queue by the start of period t.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ...domain.arrays import Flags, Floats, Ints
from ...model.network import Network

Record = Any  # one row of a structured array; fields are attributes, in and out of Numba
UNLIMITED = 2**40
MOST_SPANS = 8  # in one move

WEIGHTS = np.dtype([
    # What a move costs.
    ("temperature", "f8"), ("per_change", "f8"), ("per_worker_period", "f8"),
    ("per_departure", "f8"), ("remainder_items", "f8"),
    # The share of moves that follow the plan's steps rather than single periods.
    ("stepwise", "f8"),
    # Which plans may be kept, and how they rank.
    ("most_delayed", "f8"), ("most_workers", "i8"), ("most_changes", "i8"),
    ("rank_delayed", "f8"), ("rank_workers", "f8"), ("rank_changes", "f8"), ("rank_departure", "f8"),
], align=True)  # fmt: skip

TALLY = np.dtype([
    ("changes", "i8"), ("departure", "i8"), ("delayed", "f8"), ("late_areas", "i8"),
    ("best_rank", "f8"), ("best_delayed", "f8"), ("random", "u8"), ("work", "i8"),
    # The move being tried.
    ("cost", "f8"), ("spans", "i8"), ("edits", "i8"),
    ("touched", "i8"), ("first_stale", "i8"), ("last_stale", "i8"),
], align=True)  # fmt: skip


class Floor(NamedTuple):
    """The staffing rules."""

    crew: Ints
    rate: Floats
    low: Ints
    high: Ints
    reference: Ints  # the plan that departure is measured from
    shifts: Ints  # [shift] start, end, staff available, first period counted, people present
    tethers: Ints
    tethered: Flags
    free_areas: Ints  # where there is anything to decide
    neighbours_from: Ints
    neighbours: Ints


class Mail(NamedTuple):
    """The network, its targets, and the rule for serving queues."""

    first_queue: Ints
    area_of: Ints
    arcs_from: Ints
    arc_to: Ints
    arc_share: Floats
    downstream: Flags  # [area, area], itself included
    targets: Floats  # [area, shift] 1 if All, deliveries that come just too late to count, r
    due_period: Ints
    due: Floats  # [queue] completed share, volume
    rungs: Floats  # [rung, queue]
    rung_count: Ints
    ceiling: Floats


class Staffing(NamedTuple):
    units: Ints
    best_units: Ints
    on_floor: Ints
    target: Ints  # [period] workers; each one more costs `over_price`
    over_price: Floats
    focus: Ints  # periods to draw from, the troubled ones more often
    move: Ints  # [span] area, start, end, units to add
    edits: Ints  # [edit] area, period, units before


class Queues(NamedTuple):
    done: Floats
    inflow: Floats
    kept_done: Floats  # as they were before the move being tried
    kept_inflow: Floats
    difference: Floats
    scratch: Floats
    rung_hint: Ints
    late: Floats  # [area] items: now, before the move, unavoidable
    late_price: Floats
    late_list: Ints
    spans: Ints  # [area] periods to replay, and periods touched
    touched: Ints


def make_floor(network: Network) -> Floor:
    day = network.day
    tethers = np.array(day.tethers, dtype=np.int64).reshape(-1, 2)
    links = _area_links(network)
    links = sparse.csr_array(links + links.T)
    shifts = [
        (
            s.start,
            s.end,
            UNLIMITED if s.staff_available is None else s.staff_available,
            s.counted.start,
            s.present,
        )
        for s in day.shifts
    ]
    return Floor(
        crew=day.crew,
        rate=day.items_per_unit_period,
        low=np.ascontiguousarray(day.min_units),
        high=np.ascontiguousarray(day.max_units),
        reference=np.ascontiguousarray(day.min_units if day.reference is None else day.reference),
        shifts=np.array(shifts, dtype=np.int64),
        tethers=tethers,
        tethered=np.isin(np.arange(len(day.areas)), tethers),
        free_areas=np.flatnonzero((day.max_units > day.min_units).any(axis=1)),
        neighbours_from=links.indptr.astype(np.int64),
        neighbours=links.indices.astype(np.int64),
    )


def make_mail(network: Network, rungs: Floats, rung_count: Ints, ceiling: Floats) -> Mail:
    return Mail(
        first_queue=network.first_queue,
        area_of=network.area,
        arcs_from=network.onward.indptr.astype(np.int64),
        arc_to=network.onward.indices.astype(np.int64),
        arc_share=network.onward.data,
        downstream=np.isfinite(shortest_path(_area_links(network), unweighted=True)),
        targets=_targets(network),
        due_period=network.due_period,
        due=np.column_stack([network.completed_share, network.volume]),
        rungs=np.ascontiguousarray(rungs),
        rung_count=rung_count,
        ceiling=np.ascontiguousarray(ceiling),
    )


def with_arrivals_of(network: Network, rule: Mail, made_for: Network) -> Mail:
    """A rule for another day's mail, scaled with each queue's volume."""
    scale = np.maximum(network.volume, 1e-9) / np.maximum(made_for.volume, 1e-9)
    return rule._replace(
        targets=_targets(network),
        due=np.column_stack([network.completed_share, network.volume]),
        rungs=rule.rungs * scale,
        ceiling=rule.ceiling * scale[:, np.newaxis],
    )


def make_staffing(floor: Floor, units: Ints) -> Staffing:
    periods = units.shape[1]
    return Staffing(
        units=np.array(units, dtype=np.int64, order="C"),
        best_units=np.array(units, dtype=np.int64, order="C"),
        on_floor=floor.crew @ units,
        target=np.full(periods, UNLIMITED, dtype=np.int64),
        over_price=np.zeros(periods),
        focus=np.arange(4 * periods) // 4,
        move=np.zeros((MOST_SPANS, 4), dtype=np.int64),
        edits=np.zeros((MOST_SPANS * periods, 3), dtype=np.int64),
    )


def make_queues(network: Network) -> Queues:
    """Before any replay: all is delivered, and nothing is processed."""
    areas, periods = network.day.max_units.shape
    inflow = network.arrivals.cumsum(axis=1)
    widest = max(1, int(np.diff(network.first_queue).max()))
    return Queues(
        done=np.zeros_like(inflow),
        inflow=inflow,
        kept_done=np.zeros_like(inflow),
        kept_inflow=inflow.copy(),
        difference=np.zeros((widest, periods + 1)),
        scratch=np.zeros((3, widest)),
        rung_hint=np.ones((areas, periods), dtype=np.int64),
        late=np.zeros((areas, 3)),
        late_price=np.zeros(areas),
        late_list=np.zeros(areas, dtype=np.int64),
        spans=np.tile(np.array([periods + 1, 0, periods + 1, 0], dtype=np.int64), (areas, 1)),
        touched=np.zeros(areas, dtype=np.int64),
    )


def record(fields: np.dtype) -> Record:
    return np.zeros(1, dtype=fields).view(np.recarray)[0]


def _targets(network: Network) -> Floats:
    day = network.day
    targets = np.zeros((len(day.areas), len(day.shifts), 3))
    delivered = network.by_area @ network.arrivals
    for area, j in day.clear_targets:
        targets[area, j, :2] = 1, delivered[area, day.shifts[j].end]
    for area, j, items in day.volume_targets:
        targets[area, j, 2] = items
    return targets


def _area_links(network: Network) -> sparse.csr_array:
    return sparse.csr_array(network.by_area @ network.onward @ network.by_area.T)
