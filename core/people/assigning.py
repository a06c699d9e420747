"""Match people to places at the least cost, in memory that grows no faster than the people.

An assignment problem has a cost for every person at every place. So a crowd is matched in batches.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog

from ..domain.arrays import Floats, Ints

NO_PLACE = -1
FORBIDDEN = 1e9  # as a cost
BATCH_PEOPLE = 250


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
