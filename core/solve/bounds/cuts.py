"""Rows that say what the relaxation misses: units come whole."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import sparse

from ...domain.arrays import Floats, Ints
from ...domain.cover import make_cover
from ...domain.day import Day
from ...model.formulation import ABSENT, Formulation, Rows
from ...model.program import Program
from .steps import changes_by_cut_over, fewest_changes
from .workload import Workload, workload

_WHOLE = 1e-6
Cut = tuple[Ints, Floats, float]  # columns, coefficients, least value
_MOST_MOMENTS = 12  # each row is long, so only some periods get one


class Cuts:
    """What holds for every plan that delays at most `most_delayed` items, within `max_units`."""

    def __init__(self, program: Program, most_delayed: float, max_units: Ints | None = None) -> None:
        self.program, self.day = program, program.day
        self.load = workload(
            program.network, self.day.max_units if max_units is None else max_units, most_delayed
        )
        for _ in range(2 if self.day.tethers else 0):
            self.load = workload(program.network, _outside_cut_overs_shut(self.load), most_delayed)

    def strengthen(self, formulation: Formulation, changes: bool) -> Formulation:
        """`changes` says whether the formulation measures them."""
        units = self.program.columns["units"]
        limited = formulation.bounding(units, self.day.min_units, self.load.max_units)
        if not changes:
            return limited.adding(self._unit_rows)
        return limited.adding(self._unit_rows, self._step_rows, self._tether_rows)

    @cached_property
    def area_changes(self) -> Floats:
        return np.array([fewest_changes(self.load, area) for area in range(len(self.day.areas))])

    @cached_property
    def tether_changes(self) -> list[Floats]:
        """For each tether, by cut-over from -1."""
        return [changes_by_cut_over(self.load, first, then) for first, then in self.day.tethers]

    @property
    def least_changes(self) -> float:
        """A bound that needs no linear program."""
        total, paired = float(self.area_changes.sum()), set[int]()
        for pair, changes in zip(self.day.tethers, self.tether_changes, strict=True):
            if paired.isdisjoint(pair):
                total += changes.min() - self.area_changes[list(pair)].sum()
                paired.update(pair)
        return total

    @property
    def least_cost(self) -> float:
        """A bound that needs no linear program: the work between shift boundaries, at the cheapest rate."""
        labour = self.day.labour
        if labour.now:  # the past's work needs nobody now
            return 0
        working = [max(1, t.end - t.start - sum(one.length for one in t.breaks)) for t in labour.teams]
        whole_day = self.day.crew @ self._unit_periods(0, self.day.periods) * (labour.costs / working).min()
        if (labour.on_duty.sum(axis=0) > 1).any():
            return float(whole_day)
        each = (
            team.cost * (self.day.crew @ self._unit_periods(team.start, team.end)) / periods
            for team, periods in zip(labour.teams, working, strict=True)
            if team.end <= self.day.periods
        )
        return float(max(whole_day, sum(each)))

    def _unit_periods(self, start: int, end: int) -> Floats:
        needed = self.load.least_between(start, end) / self.day.items_per_unit_period
        return np.maximum(0, np.ceil(needed - _WHOLE))

    @cached_property
    def _unit_rows(self) -> Rows:
        return _rows(self.program, self._whole_unit_periods())

    @cached_property
    def _step_rows(self) -> Rows:
        return _rows(self.program, [*self._whole_steps(), *self._whole_peaks()])

    @cached_property
    def _tether_rows(self) -> Rows:
        cuts = list[Cut]()
        for i, changes in enumerate(self.tether_changes):
            cuts += [
                *tether_cuts(self.program, self.load, i),
                *step_cuts(self.program, self.load, i, changes),
            ]
        return _rows(self.program, cuts)

    def _whole_unit_periods(self) -> Iterator[Cut]:
        """The work between two shift boundaries takes a whole number of unit-periods."""
        edges = sorted({edge for shift in self.day.shifts for edge in (shift.start, shift.end)})
        for start, end in combinations(edges, 2):
            needed = self._unit_periods(start, end)
            for area in np.flatnonzero(needed > 0):
                columns = self.program.columns["units"][area, start:end]
                yield columns, np.ones(len(columns)), needed[area]

    def _whole_steps(self) -> Iterator[Cut]:
        """An area, or a tethered pair, has no fewer changes than it would have alone."""
        groups = [([area], least) for area, least in enumerate(self.area_changes)]
        groups += [
            (list(pair), c.min()) for pair, c in zip(self.day.tethers, self.tether_changes, strict=True)
        ]
        for areas, least in groups:
            columns = np.hstack(
                [self.program.columns[name][areas] for name in ("changes_above", "changes_below")]
            )
            yield columns.ravel(), np.repeat(self.day.crew[areas], columns.shape[1]).astype(float), least

    def _whole_peaks(self) -> Iterator[Cut]:
        """To meet an r target, an area must climb to a whole number of units in the shift."""
        columns = self.program.columns
        for area, j, _ in self.day.volume_targets:
            shift = self.day.shifts[j]
            hours = np.count_nonzero(self.load.max_units[area, shift.periods])
            per_unit = max(1, hours) * self.day.items_per_unit_period[area]
            climb = np.append(
                columns["changes_above"][area, shift.start + 1 : shift.end],
                columns["units"][area, shift.start],
            )
            yield climb, np.ones(len(climb)), np.ceil(self.load.least_in_shift[area, j] / per_unit - _WHOLE)


def whole_crews(program: Program, day: Day) -> Rows:
    """Eight people make only one crew of five, where the relaxation would run a unit and three fifths."""
    cover, units, cuts = make_cover(day.labour), program.columns["units"], list[Cut]()
    at_most = cover.given + cover.teams @ day.labour.most
    for size in np.unique(day.crew[day.crew > 1]):
        crews = cover.areas * (day.crew // size)
        can_bind = np.einsum("tra,at->tr", crews, day.max_units) > at_most // size
        for t, row in np.argwhere(can_bind & (at_most % size > 0)):
            cuts.append((units[:, t], -crews[t, row].astype(float), -float(at_most[t, row] // size)))
    return _rows(program, cuts)


def _rows(program: Program, cuts: Iterable[Cut]) -> Rows:
    useful = ((c, v, least) for c, v, least in cuts if least < np.inf and (least > 0 or (v < 0).any()))
    kept = [(c[used], v[used], least) for c, v, least in useful for used in [(c != ABSENT) & (v != 0)]]
    starts = np.cumsum([0, *(len(c) for c, _, _ in kept)])
    values = np.concatenate([[], *(v for _, v, _ in kept)])
    columns = np.concatenate([[], *(c for c, _, _ in kept)]).astype(np.int64)
    matrix = sparse.csr_array((values, columns, starts), shape=(len(kept), len(program.matrices.lower)))
    return Rows(matrix, np.array([least for _, _, least in kept], dtype=float), np.full(len(kept), np.inf))


def _outside_cut_overs_shut(load: Workload) -> Ints:
    """Unit limits with each tether's areas shut where no workable cut-over lets them work."""
    limits, rate = load.max_units.copy(), load.network.day.items_per_unit_period
    for first, then in load.network.day.tethers:
        # If Then must work, it starts in time to do so, and First has stopped before that.
        to_come = np.append(0, limits[then].cumsum()) * rate[then]
        needed = load.least_done[then]
        spare = np.where(needed > 0, to_come - needed, np.inf).min()
        if np.isfinite(spare) and spare >= 0:
            latest_start = int(np.flatnonzero(to_come <= spare)[-1])
            limits[first, max(0, latest_start - 1) :] = 0
        # If First must work, Then waits at least until it can have finished.
        if 0 < load.least_done[first, -1] <= load.most_done[first, -1]:
            earliest_end = int(np.argmax(load.most_done[first] >= load.least_done[first, -1]))
            limits[then, : earliest_end + 1] = 0
    return limits


def tether_cuts(program: Program, load: Workload, tether: int) -> Iterator[Cut]:
    """By each moment, Then has worked only if First has finished, and First has then done all.

    The relaxation can blend several cut-overs. With only eq. 8 and 9 a blend costs nothing, because unit
    limits are far above what is used. These cuts and `step_cuts` make each cut-over in it pay its share.
    """
    first, then = program.day.tethers[tether]
    network, finished = program.network, program.columns["finished"][tether]
    scale, volume = program.items_per_flow_unit, network.by_area @ network.volume
    for t in _moments(load, first, then):
        early = program.columns["processed"][network.queues_at(then), : t + 1].ravel()
        most_early = load.most_done[then, t + 1] / scale
        yield np.append(early, finished[t - 1]), np.append(-np.ones(len(early)), most_early), 0.0
        late = program.columns["processed"][network.queues_at(first), t:].ravel()
        most = max(0.0, volume[first] - load.least_done[first, t]) / scale
        yield np.append(late, finished[t]), np.append(-np.ones(len(late)), -most), -most


def step_cuts(program: Program, load: Workload, tether: int, changes: Floats) -> Iterator[Cut]:
    """The pair has the fewest changes of its cut-over; Then climbs after it, and First drops by it."""
    day, columns = program.day, program.columns
    first, then = day.tethers[tether]
    steps = np.hstack([columns[name][[first, then]] for name in ("changes_above", "changes_below")])
    crews = np.repeat(day.crew[[first, then]], steps.shape[1]).astype(float)
    possible = np.isfinite(changes)
    if not possible.any():
        return
    finished = columns["finished"][tether]
    yield _at_least(steps.ravel(), crews, finished, np.where(possible, changes, changes[possible].max()))
    yield _at_least(steps[:0].ravel(), crews[:0], finished, np.where(possible, 0.0, 1.0))

    cut_over = np.arange(-1, day.periods + 1)
    hours_first = np.append(0, (load.max_units[first] > 0).cumsum())[np.maximum(0, cut_over)]
    hours_then = np.append((load.max_units[then, ::-1] > 0).cumsum()[::-1], [0, 0])[cut_over + 1]
    needed = load.least_done[:, -1] / day.items_per_unit_period
    height_first = np.ceil(needed[first] / np.maximum(1, hours_first) - 1e-6)
    height_then = np.ceil(needed[then] / np.maximum(1, hours_then) - 1e-6)
    for t in _moments(load, first, then):
        rises, falls = columns["changes_above"][then, t + 1 :], columns["changes_below"][first, : t + 1]
        yield _at_least(rises, np.ones(len(rises)), finished, height_then * (cut_over >= t) * possible)
        yield _at_least(falls, np.ones(len(falls)), finished, height_first * (cut_over <= t) * possible)


def _at_least(columns: Ints, weights: Floats, finished: Ints, by_cut_over: Floats) -> Cut:
    """A sum is at least the value for whichever cut-over holds, from -1 to the last."""
    in_order = np.roll(finished, 1)
    return np.append(columns, in_order), np.append(weights, np.diff(by_cut_over)), float(by_cut_over[-1])


def _moments(load: Workload, first: int, then: int) -> list[int]:
    """Periods in which it is open to question which of the two works."""
    starts, ends = np.flatnonzero(load.max_units[then]), np.flatnonzero(load.max_units[first])
    if not (starts.size and ends.size):
        return []
    contested = range(int(starts[0]), int(ends[-1]) + 1)
    return list(contested[:: max(1, -(-len(contested) // _MOST_MOMENTS))])
