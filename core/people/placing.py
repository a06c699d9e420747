"""Decide which of the people booked fills each place, and takes each break.

One pass through the day solves an assignment problem for each period, in which starting a break is
one more kind of place. It cannot see ahead, so further passes cut the lines of each team at each
period, and join the halves up again in the best way. An assignment problem has a cost for every person at
every place, so a crowd is matched in batches.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog

from ..domain.arrays import Flags, Floats, Ints
from ..domain.labour import Labour

NO_PLACE = -1
IDLE, ON_BREAK = NO_PLACE, -2
# Against a first move, which costs 1.
_NEW_AREA = 2.0  # for each that the worker knows already
_SPARE_SKILL = 0.5  # a skilled worker at another place may soon have to be moved
_LEAVING = 300.0  # a place that is still there
_OLD_CARD = 3000.0  # for keeping to what the worker was told
_PASSES = 2
FORBIDDEN = 1e9  # as a cost
BATCH_PEOPLE = 250


def place_people(labour: Labour, needed: Ints, team_of: Ints, taking: Ints, cards: Ints) -> Ints:
    """The area, IDLE or ON_BREAK by [person, period round the clock]. `cards` hold until `labour.now`."""
    places = np.where(np.arange(labour.clock) < labour.now, cards, IDLE)
    takers = np.array([labour.slots[slots[0]].team for slots in labour.slots_by_break], dtype=np.int64)
    owed, taking = team_of[:, np.newaxis] == takers, taking.copy()  # [person, break]
    _give_fixed_breaks(labour, places, cards, owed, taking)
    _first_pass(labour, needed, team_of, places, cards, owed, taking)
    if not (cards != IDLE).any():
        for j, team in enumerate(labour.teams):
            duty = np.arange(team.start, team.end) % labour.clock
            lines = np.ix_(team_of == j, duty)
            places[lines] = _rejoined(places[lines], len(needed))
    return places


def _give_fixed_breaks(labour: Labour, places: Ints, cards: Ints, owed: Flags, taking: Ints) -> None:
    """Those that have begun, and those not wholly within the working day: first to whose cards have them."""
    for has_card in (True, False):
        for i, slot in enumerate(labour.slots):
            periods = np.arange(slot.start, slot.end) % labour.clock
            if labour.has_begun[i] or periods.max() >= labour.periods or periods[0] > periods[-1]:
                on_card = (cards[:, periods] == ON_BREAK).all(axis=1)
                is_free = (places[:, periods] == IDLE).all(axis=1)
                who = np.flatnonzero(owed[:, slot.number] & (on_card if has_card else is_free))[: taking[i]]
                places[np.ix_(who, periods)], owed[who, slot.number] = ON_BREAK, False
                taking[i] -= len(who)


def _first_pass(
    labour: Labour, needed: Ints, team_of: Ints, places: Ints, cards: Ints, owed: Flags, taking: Ints
) -> None:
    areas = len(needed)
    able = np.array(
        [[skill in {None, *team.skills} for skill in labour.area_skills] for team in labour.teams]
    )[team_of]
    skills = np.array([len(team.skills.intersection(labour.skills)) for team in labour.teams])[team_of]
    last, moves, visited = _summed_up(np.maximum(IDLE, places), areas)
    knows = visited > 0
    for t in range(labour.now, labour.periods):
        free = np.flatnonzero(labour.on_duty[team_of, t] & (places[:, t] == IDLE))
        at = places[free, t - 1] if t else np.full(len(free), IDLE)
        posts = np.flatnonzero(needed[:, t])
        starting = [i for i, slot in enumerate(labour.slots) if slot.start % labour.clock == t and taking[i]]

        rules, wishes = np.zeros((2, len(free), len(posts) + len(starting)))
        is_move = (last[free, np.newaxis] != posts) * (1 + moves[free, np.newaxis]) ** 2
        is_new = ~knows[np.ix_(free, posts)] * knows[free].sum(axis=1, keepdims=True)
        wishes[:, : len(posts)] = is_move + _NEW_AREA * is_new
        at_post = (
            _SPARE_SKILL * skills[free, np.newaxis]
            - _LEAVING * (at[:, np.newaxis] == posts)
            - _OLD_CARD * (cards[free, t, np.newaxis] == posts)
        )
        rules[:, : len(posts)] = np.where(able[np.ix_(free, posts)], at_post, FORBIDDEN)
        for kind, slot in enumerate((labour.slots[i] for i in starting), start=len(posts)):
            as_told = (cards[free, t : t + slot.end - slot.start] == ON_BREAK).all(axis=1)
            rules[:, kind] = np.where(owed[free, slot.number], -_OLD_CARD * as_told, FORBIDDEN)

        given = assign(rules, wishes, np.append(needed[posts, t], taking[starting]))
        for kind in range(rules.shape[1]):
            # Somebody is given a forbidden place only in a plan that nobody could work.
            who = free[(given == kind) & (rules[:, kind] < FORBIDDEN)]
            if kind >= len(posts):
                slot = labour.slots[starting[kind - len(posts)]]
                places[who, t : t + slot.end - slot.start], owed[who, slot.number] = ON_BREAK, False
            else:
                area = posts[kind]
                moves[who] += (last[who] != area) & (last[who] != IDLE)
                places[who, t], last[who], knows[who, area] = area, area, True


def _rejoined(lines: Ints, areas: int) -> Ints:
    """Two of a team can swap the rest of their duties when they have had as much of their breaks."""
    periods = list(range(1, lines.shape[1])) if len(lines) > 1 else []
    for _ in range(_PASSES):
        periods.reverse()
        for t in periods:
            for free in batches(np.flatnonzero((lines[:, t - 1] != lines[:, t]) | (lines[:, t] == IDLE))):
                if len(free) > 1 and (lines[free, t - 1] != lines[free, t]).any():
                    rested = (lines[free, :t] == ON_BREAK).sum(axis=1)
                    cost = _joining_cost(np.maximum(IDLE, lines[free]), t, areas)
                    cost = cost + FORBIDDEN * (rested[:, np.newaxis] != rested)
                    lines[free, t:] = lines[free[linear_sum_assignment(cost)[1]], t:]
    return lines


def _joining_cost(lines: Ints, t: int, count: int) -> Floats:
    """Of each line before `t` with each line after, among `count` areas. Squares share moves fairly."""
    last, moves_before, areas_before = _summed_up(lines[:, :t], count)
    first, moves_after, areas_after = _summed_up(lines[:, t:][:, ::-1], count)
    is_move = (last[:, np.newaxis] != first) & (last[:, np.newaxis] != IDLE) & (first != IDLE)
    moves = moves_before[:, np.newaxis] + is_move + moves_after
    areas = areas_before.sum(axis=1, keepdims=True) + areas_after.sum(axis=1) - areas_before @ areas_after.T
    return moves**2 + areas**2


def _summed_up(lines: Ints, areas: int) -> tuple[Ints, Ints, Floats]:
    """Each line's last area, its moves, and a 1 for every area in it. Standing by is no move."""
    rows = np.arange(len(lines))[:, np.newaxis]
    latest = lines[rows, np.maximum.accumulate((lines != IDLE) * np.arange(lines.shape[1]), axis=1)]
    moves = ((latest[:, 1:] != latest[:, :-1]) & (latest[:, :-1] != IDLE)).sum(axis=1)
    visited = np.zeros((len(lines), areas + 1))
    visited[rows, lines] = 1
    return latest[:, -1], moves, visited[:, :areas]


def batches(listed: Ints) -> list[Ints]:
    """Dealt out like cards, so that each batch is a fair sample of the whole."""
    count = -(-len(listed) // BATCH_PEOPLE)
    return [listed[first::count] for first in range(count)]


def assign(rules: Floats, wishes: Floats, places: Ints) -> Ints:
    """Each person's kind of place, or NO_PLACE. There are so many `places` of each kind.

    Both tables are costs by [person, kind of place]. In a crowd, the least cost of `rules` is still
    found exactly, but `wishes` are only weighed within each batch.
    """
    people = len(rules)
    if max(people, places.sum()) <= BATCH_PEOPLE:
        return _matched(rules + wishes, np.repeat(np.arange(len(places)), places))
    given = np.full(people, NO_PLACE)
    if not (people and places.any()):
        return given
    terms, group_of, sizes = np.unique(rules, axis=0, return_inverse=True, return_counts=True)
    for group, share in enumerate(_shares(terms, sizes, places)):
        members, kinds = np.flatnonzero(group_of == group), np.repeat(np.arange(len(places)), share)
        for batch in batches(np.arange(len(members))):
            given[members[batch]] = _matched(wishes[members[batch]], kinds[batch[batch < len(kinds)]])
    return given


def _matched(cost: Floats, kinds: Ints) -> Ints:
    """`kinds` has an entry for each place."""
    given = np.full(len(cost), NO_PLACE)
    people, chosen = linear_sum_assignment(cost[:, kinds])
    given[people] = kinds[chosen]
    return given


def _shares(cost: Floats, sizes: Ints, places: Ints) -> Ints:
    """How many of each group take each kind of place. A transportation problem has a whole solution."""
    group, kind = np.nonzero((cost < FORBIDDEN / 2) & (places > 0))
    shares = np.zeros(cost.shape, dtype=np.int64)
    if len(group):
        columns = np.tile(np.arange(len(group)), 2)
        rows = np.concatenate([group, len(sizes) + kind])
        limits = sparse.csr_array((np.ones(len(rows)), (rows, columns)), (sum(cost.shape), len(group)))
        allowed = cost[group, kind]
        for_filling = (1 + np.ptp(allowed)) * sum(cost.shape) + allowed.max()  # outweighs any reshuffle
        solved = linprog(allowed - for_filling, limits, np.append(sizes, places), method="highs-ds")
        shares[group, kind] = np.rint(solved.x)
    return shares
