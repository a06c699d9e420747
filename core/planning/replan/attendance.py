"""A plan's cards, once some of their holders are away, late or gone home."""

from collections.abc import Mapping
from dataclasses import replace

from ...domain.day import Day
from ...domain.latecomers import first_at_work
from ...domain.people import Attendance
from ...domain.plan import Plan
from ...domain.roster import Card
from .past_people import with_cards


def as_attended(day: Day, plan: Plan, attendance: Mapping[str, Attendance]) -> Plan:
    """Of a plan that has its own cards. `day` has the people as they now are."""
    assert plan.past
    cards, holders = [], {(card.worker, card.team) for card in plan.past.cards}
    for card in plan.past.cards:
        has_left = attendance.get(card.worker, Attendance()).left is not None
        if (worker := card.worker if has_left else _holder(day, card, holders)) is not None:
            holders.add((worker, card.team))
            cards.append(_attended(day, replace(card, worker=worker), attendance.get(worker, Attendance())))
    away = tuple(name for name, how in attendance.items() if how.is_away or how.left is not None)
    plan = with_cards(day, plan, [card for card in cards if card])
    assert plan.past
    return replace(plan, past=replace(plan.past, away=away))


def _holder(day: Day, card: Card, holders: set[tuple[str, str | None]]) -> str | None:
    """If its worker is no longer on that duty, it goes to whoever has taken their place."""
    _, group = day.labour.groups.get(card.team or "", (None, None))
    if not (group and group.is_settled and len(group.names) >= group.most) or card.is_numbered:
        return card.worker
    names = group.names[: group.least]
    free = (name for name in names if (name, card.team) not in holders)
    return card.worker if card.worker in names else next(free, None)


def _attended(day: Day, card: Card, how: Attendance) -> Card | None:
    """None for a duty that is not worked at all. What an earlier entry did to it is undone."""
    team, _ = day.labour.groups.get(card.team or "", (None, None))
    if how.is_away or not team:
        return None if how.is_away else card
    duty = day.labour.during(team.start, team.end)
    card = replace(card, left=None, arrives=0 if card.is_late else card.arrives, is_late=False)
    if how.arrives is not None and duty[: (arrives := day.grid.workable_from(how.arrives))].any():
        card = card.arriving(first_at_work(team, arrives))
    if how.left is not None:
        left = day.grid.workable_from(how.left)
        if not duty[:left].any():
            return None
        card = card.sent_home(left)
    return replace(card, duty=tuple(t for t in _periods(day, team.start, team.end) if _is_there(card, t)))


def _periods(day: Day, start: int, end: int) -> list[int]:
    return [t % day.labour.clock for t in range(start, end)]


def _is_there(card: Card, period: int) -> bool:
    return card.arrives <= period and (card.left is None or period < card.left)
