"""The compiled loop of the search: propose, price, replay, then keep or undo."""

import math

from ..jit import kernel, step
from ..settings import MOVES
from .edits import add_units, keeps_tethers, undo
from .moves import chance, propose
from .rebooking import book_those_wanted, move_a_break
from .replay import mark_stale, possible_gain, replay_stale, settle
from .slack import falls_behind, work_out_slack
from .state import Limits, QueueRule, Queues, Record, Staffing

WORK_PER_PROPOSAL = 12  # work is counted in units of about one queue replayed for one period


@kernel
def anneal(
    limits: Limits,
    rule: QueueRule,
    staffing: Staffing,
    queues: Queues,
    weights: Record,
    tally: Record,
    work: int,
) -> None:
    """Try moves for an amount of work. With none, replay the whole day instead."""
    until, slack_due = tally.work + work, tally.work
    book_those_wanted(limits, staffing, tally)
    while True:
        if work and tally.work >= slack_due:
            work_out_slack(rule, staffing, queues)
            slack_due = tally.work + MOVES.slack_lasts * queues.done.size
        if work and len(limits.breaks) and chance(tally) < MOVES.sometimes:
            if move_a_break(limits, staffing, tally, _allowance(weights, tally)):
                _keep_if_best(staffing, weights, tally)
            continue
        over = tally.over
        for objective in range(len(tally.figures)):
            tally.before[objective] = tally.figures[objective]
        tally.cost, tally.edits = 0.0, 0
        if work:
            allowed = _allowance(weights, tally)
            hopeful = _try_move(limits, rule, staffing, queues, weights, tally, allowed)
        else:
            allowed, hopeful = math.inf, True
            for area in range(len(queues.areas)):
                mark_stale(queues, tally, area, 0, queues.done.shape[1])
        keep = hopeful and replay_stale(rule, staffing, queues, weights, tally, allowed)
        if tally.touched:
            settle(rule, queues, tally, keep)
        if keep:
            tally.kept += 1
            _keep_if_best(staffing, weights, tally)
        else:
            undo(limits, staffing, tally)
            tally.over = over
            for objective in range(len(tally.figures)):
                tally.figures[objective] = tally.before[objective]
        if tally.work >= until:
            return


@step
def _allowance(weights: Record, tally: Record) -> float:
    """The most that a move may cost and still be kept."""
    return float(-weights.temperature * math.log(1.0 - chance(tally)))


@step
def _try_move(
    limits: Limits,
    rule: QueueRule,
    staffing: Staffing,
    queues: Queues,
    weights: Record,
    tally: Record,
    allowed: float,
) -> bool:
    """Make a move on the staffing, and say whether it is worth replaying."""
    propose(limits, staffing, queues, weights, tally)
    for i in range(tally.spans):
        add_units(limits, staffing, weights, tally, staffing.move[i])
    tally.tried += 1
    tally.work += WORK_PER_PROPOSAL + tally.edits
    if not tally.edits or (tally.cost > allowed and not tally.late_areas):
        return False
    if not keeps_tethers(limits, staffing, tally):
        return False
    for i in range(tally.edits):
        edit = staffing.edits[i]
        for day_begins in range(0, len(queues.areas), len(limits.crew)):
            mark_stale(queues, tally, day_begins + edit.area, edit.period, edit.period + 1)
    if tally.cost > allowed and tally.cost - possible_gain(rule, queues, weights, tally, 0) > allowed:
        return False
    # The screen cannot see that a move makes other mail less late.
    is_screened = chance(tally) > (MOVES.rarely if tally.late_areas else MOVES.unscreened)
    return not (is_screened and falls_behind(rule, staffing, queues, tally, max(0.0, allowed - tally.cost)))


@step
def _keep_if_best(staffing: Staffing, weights: Record, tally: Record) -> None:
    if tally.over:
        return
    rank = 0.0
    for objective in range(len(tally.figures)):
        if tally.figures[objective] > weights.most[objective]:
            return
        rank += weights.rank[objective] * tally.figures[objective]
    if rank < tally.best_rank - 1e-8:
        tally.best_rank = rank
        for objective in range(len(tally.figures)):
            tally.best[objective] = tally.figures[objective]
        for area in range(staffing.units.shape[0]):
            for t in range(staffing.units.shape[1]):
                staffing.best_units[area, t] = staffing.units[area, t]
        for j in range(len(staffing.people)):
            staffing.best_people[j] = staffing.people[j]
        for slot in range(len(staffing.taking)):
            staffing.best_taking[slot] = staffing.taking[slot]
