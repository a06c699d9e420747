"""The compiled loop of the search: propose, price, replay, then keep or undo."""

import math

from ..jit import kernel, step
from .edits import add_units, keeps_tethers, undo
from .moves import chance, propose
from .rebooking import rebook
from .replay import mark_stale, possible_gain, replay_stale, settle
from .settings import MOVES
from .slack import falls_behind, work_out_slack
from .state import Mail, Queues, Record, Rules, Staffing

WORK_PER_PROPOSAL = 12  # work is counted in units of about one queue replayed for one period


@kernel
def anneal(
    rules: Rules, mail: Mail, staffing: Staffing, queues: Queues, weights: Record, tally: Record, work: int
) -> None:
    """Try moves for an amount of work. With none, replay the whole day instead."""
    until, slack_due = tally.work + work, tally.work
    while True:
        if work and weights.screened and tally.work >= slack_due:
            work_out_slack(rules, mail, staffing, queues)
            slack_due = tally.work + MOVES.slack_lasts * queues.done.size
        if work and weights.on_people and chance(tally) < weights.on_people:
            if rebook(rules, staffing, weights, tally, _allowance(weights, tally)):
                _keep_if_best(rules, staffing, weights, tally)
            continue
        changes, departure, over = tally.changes, tally.departure, tally.over
        tally.cost, tally.edits = 0.0, 0
        if work:
            allowed = _allowance(weights, tally)
            hopeful = _try_move(rules, mail, staffing, queues, weights, tally, allowed)
        else:
            allowed, hopeful = math.inf, True
            for area in range(len(rules.crew)):
                mark_stale(queues, tally, area, 0, queues.done.shape[1])
        keep = hopeful and replay_stale(rules, mail, staffing, queues, weights, tally, allowed)
        if tally.touched:
            settle(mail, queues, tally, keep)
        if keep:
            _keep_if_best(rules, staffing, weights, tally)
        else:
            undo(rules, staffing, tally)
            tally.changes, tally.departure, tally.over = changes, departure, over
        if tally.work >= until:
            return


@step
def _allowance(weights: Record, tally: Record) -> float:
    """The most that a move may cost and still be kept."""
    return float(-weights.temperature * math.log(1.0 - chance(tally)))


@step
def _try_move(
    rules: Rules,
    mail: Mail,
    staffing: Staffing,
    queues: Queues,
    weights: Record,
    tally: Record,
    allowed: float,
) -> bool:
    """Make a move on the staffing, and say whether it is worth replaying."""
    propose(rules, staffing, queues, weights, tally)
    for i in range(tally.spans):
        add_units(rules, staffing, weights, tally, staffing.move[i])
    tally.work += WORK_PER_PROPOSAL + tally.edits
    if not tally.edits or (tally.cost > allowed and not tally.late_areas):
        return False
    if not keeps_tethers(rules, staffing, tally):
        return False
    for i in range(tally.edits):
        edit = staffing.edits[i]
        mark_stale(queues, tally, edit.area, edit.period, edit.period + 1)
    if tally.cost > allowed and tally.cost - possible_gain(mail, queues, weights, tally, 0) > allowed:
        return False
    is_screened = chance(tally) < weights.screened
    return not (
        is_screened and falls_behind(rules, mail, staffing, queues, tally, max(0.0, allowed - tally.cost))
    )


@step
def _keep_if_best(rules: Rules, staffing: Staffing, weights: Record, tally: Record) -> None:
    if tally.delayed > weights.most_delayed or tally.changes > weights.most_changes:
        return
    if rules.is_rostered and (tally.over or tally.people > weights.most_people):
        return
    cost = tally.paid if rules.is_rostered else _sum_of_peaks(rules, staffing)
    rank = (
        weights.rank_delayed * tally.delayed
        + weights.rank_cost * cost
        + weights.rank_changes * tally.changes
        + weights.rank_departure * tally.departure
    )
    if cost <= weights.most_cost and rank < tally.best_rank - 1e-6:
        tally.best_rank, tally.best_delayed = rank, tally.delayed
        for area in range(staffing.units.shape[0]):
            for t in range(staffing.units.shape[1]):
                staffing.best_units[area, t] = staffing.units[area, t]
        for j in range(len(staffing.people)):
            staffing.best_people[j] = staffing.people[j]
        for slot in range(len(staffing.taking)):
            staffing.best_taking[slot] = staffing.taking[slot]


@step
def _sum_of_peaks(rules: Rules, staffing: Staffing) -> float:
    """`Labour.people_for`, summed; or more than any cap, if a team has too few."""
    workers = 0
    for j in range(len(rules.teams)):
        team = rules.teams[j]
        people = team.least
        for t in range(max(rules.now, team.start), team.end):
            people = max(people, staffing.on_floor[t])
        if people > team.most:
            return math.inf
        workers += people
    return workers
