"""Decide whom a walk books: move people to the teams where one more would do most good for the money.

The penalties on periods that are full show the pressure on each team, as dual prices would. The best
mix of teams makes that pressure level. Numbers are kept as fractions, and rounded for the walk. As it
grows cold, rounding would undo its repairs, so people then move one at a time.
"""

import numpy as np

from ...domain.arrays import Floats, Ints
from ...domain.plan import CHANGES
from ...domain.terms import PeopleTerm
from ..settings import STEERING
from .walk import Aim, Walk

_STAYING = 0.2  # of a person: those who are booked win a close call, so that rounding does not flicker
_SLOWEST = 0.1  # of the usual rate of levelling, from a mix that is trusted
_HALVINGS = 16


class Levelling:
    """It keeps each people term within a budget: its cap or, for the objective, under the best so far."""

    def __init__(self, walk: Walk, aim: Aim, everyone: Ints, mix: Floats | None, is_trusted: bool) -> None:
        """It starts from a `mix` of teams, or the walk's own, and is slow to leave one that `is_trusted`."""
        self._walk, self._objective, labour = walk, aim.objective, walk.network.day.labour
        self._terms = {
            objective: term
            for objective, term in walk.terms.items()
            if isinstance(term, PeopleTerm) and (objective is aim.objective or objective in aim.caps)
        }
        self._least, self._most = labour.least, everyone
        self._has_a_choice = bool(self._terms) and (self._most > self._least).any()
        if not self._has_a_choice:
            walk.staffing.wanted[:] = everyone
            return
        self._rate = STEERING.levelling * (_SLOWEST if is_trusted else 1)
        if aim.objective not in self._terms:  # under a tight cap, the mix that met it is hard to better
            self._rate *= aim.boldness**2 / 3
        wanted = (
            walk.booking.people if mix is None else mix
        )  # whose cost is kept, even if a team is too small
        self._mix = np.clip(wanted, self._least, self._most).astype(float)
        self._per_person = np.array([term.per_person for term in self._terms.values()], dtype=float)
        self._budgets = np.array(
            [aim.caps.get(o, t.per_person @ np.maximum(wanted, self._least)) for o, t in self._terms.items()],
            float,
        )
        self._weights = 1 / np.maximum(1e-9, self._per_person.mean(axis=1))  # of each budget, in a price
        self._duty = np.array([max(1, team.end - team.start) for team in labour.teams])
        self._at_work = (
            1 - np.array([sum(one.length for one in team.breaks) for team in labour.teams]) / self._duty
        )
        self._book()

    def adjust(self, progress: float, least_over: float, most_over: float) -> None:
        """The budget stays as it is while the worker-periods that are over lie between these two."""
        if not self._has_a_choice:
            return
        if term := self._terms.get(self._objective):
            i = list(self._terms).index(self._objective)
            spent = min(self._budgets[i], np.dot(term.per_person, self._most))
            budget = max(
                term.value(self._least),
                spent + self._more_people(least_over, most_over) * term.per_person.mean(),
            )
            self._budgets[i] = min(budget, self._walk.best(self._objective) - term.step)
        if progress < STEERING.whole_people_from:
            self._level(1 - progress / STEERING.repair_from)
            self._book()
        else:
            self._move_one_person()

    def _move_one_person(self) -> None:
        """To the team where that eases the floor most. Nobody is a team too, for those who come or go."""
        staffing = self._walk.staffing
        is_full = staffing.spare <= 0
        counts = np.pad(self._walk.cover.teams[is_full], ((0, 0), (0, 1))).astype(np.float32)  # [row, team]
        of_one_fewer = staffing.over_price[is_full].astype(np.float32)
        of_one_more = of_one_fewer * (staffing.spare[is_full] < 0)
        # Both are by [team that is left, team that is joined].
        harm = (counts.T * of_one_fewer) @ (1 - counts) - ((1 - counts).T * of_one_more) @ counts
        each = np.pad(self._per_person, ((0, 0), (0, 1)))
        spent = each[:, np.newaxis, :] - each[:, :, np.newaxis]

        people, nobody = np.append(staffing.people, 0), len(staffing.people)
        left = self._budgets - each @ people + 1e-6
        is_allowed = (spent <= left[:, np.newaxis, np.newaxis]).all(axis=0)
        is_allowed[:nobody] &= (staffing.people > self._least)[:, np.newaxis]
        is_allowed[:, :nobody] &= staffing.people < self._most
        if not is_allowed.any():  # the budget has fallen by more than one person
            self._book()
            return
        rank = np.where(is_allowed, harm + 1e-3 * spent.any(axis=0), np.inf)
        leaves, joins = np.unravel_index(rank.argmin(), rank.shape)
        if harm[leaves, joins] < 0 or (left < 0).any():
            people[leaves] -= 1
            people[joins] += 1
        staffing.wanted[:], self._mix = people[:nobody], people[:nobody].astype(float)

    def _more_people(self, least_over: float, most_over: float) -> float:
        """How many the budget should gain in one adjustment. It loses them fastest while many stand idle."""
        walk, people = self._walk, self._mix.sum()
        if not walk.is_within(CHANGES):
            return float(STEERING.budgeting**2 * people)
        is_far_ahead = walk.has_much_to_lose(self._objective)
        if is_far_ahead and walk.over and not most_over:
            return float(2 * STEERING.budgeting * (1 + walk.over / self._duty.mean()))
        # A skill that is all booked is eased a little by other people, which is worth it only to get a plan.
        could_be_helped = walk.cover.teams[:, :, walk.staffing.people < self._most].any(axis=2) | is_far_ahead
        over = np.maximum(0, -walk.staffing.spare * could_be_helped).max(axis=1).sum()
        missing = (over - np.clip(over, least_over, most_over)) / self._duty.mean()
        if missing > 0:
            return float(STEERING.budgeting * max(missing, 1 / 3))
        idle_share = max(0, 1 - walk.worker_periods / max(1, self._mix @ (self._duty * self._at_work)))
        return float(STEERING.budgeting * (missing - 3 * people * idle_share**2))

    def _level(self, haste: float) -> None:
        staffing, is_binding = self._walk.staffing, self._per_person @ self._mix > self._budgets - 1e-2
        self._weights *= np.where(is_binding, 1, 1 - STEERING.late_rise)
        self._weights = np.maximum(self._weights / self._weights.max(), 1e-6)
        pressure = staffing.over_price * ((staffing.spare < 0) + STEERING.just_full * (staffing.spare == 0))
        pressure /= np.maximum(
            1, (staffing.spare <= 0).sum(axis=1, keepdims=True)
        )  # one person eases them all
        worth = self._at_work * self._walk.cover.for_each_team(pressure)
        value = worth / np.maximum(1e-9, self._weights @ self._per_person)
        is_free = (self._least < self._mix) & (self._mix < self._most)
        if usual := value[is_free].mean() if is_free.any() else value.mean():
            self._mix += self._rate * haste * self._sizes * np.minimum(2, value / usual - 1)

    @property
    def _sizes(self) -> Floats:
        """A team that has nobody must still be able to grow."""
        return self._mix + max(1.0, self._mix.mean())

    def _book(self) -> None:
        """Grow or shrink all teams alike until the budgets are just spent, and round."""
        sizes, low, high = self._sizes, -1.0, 1.0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            if self._fits(np.minimum(np.maximum(self._mix + middle * sizes, self._least), self._most)):
                low = middle
            else:
                high = middle
        self._mix = np.clip(self._mix + low * sizes, self._least, self._most)
        staffing, people = self._walk.staffing, np.floor(self._mix).astype(np.int64)
        claims = self._mix - people + _STAYING * (staffing.people > people)
        for team in np.argsort(-claims):
            if people[team] < min(self._most[team], self._mix[team]):
                people[team] += 1
                people[team] -= not self._fits(people)
        staffing.wanted[:] = people

    def _fits(self, people: Floats | Ints) -> bool:
        return bool((self._per_person @ people <= self._budgets + 1e-6).all())
