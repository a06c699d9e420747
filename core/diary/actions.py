"""What a manager can enter with one click, and the words in which each step is listed."""

import datetime as dt
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..domain.centre import Delivery
from ..domain.clock import short_date
from ..domain.people import Duty, Order
from ..domain.rota import AWAY, OFF, OTHER_WORK
from ..domain.teams import agencies
from ..domain.wording import counted
from . import steps
from .diary import Diary
from .record import Answer, Cell
from .steps import Change, Step, cell_text, times_of

_LABELS = {
    Answer.ASKED: "Asked",
    Answer.AGREED: "Agreed",
    Answer.REFUSED: "Refused",
    Answer.WITHDRAWN: "Withdraw",
    Answer.CALLED_OFF: "Told",
    None: "Take back",
}
_WHAT_CAN_FOLLOW: dict[Answer | None, tuple[Answer | None, ...]] = {
    None: (Answer.ASKED, Answer.AGREED, Answer.REFUSED),
    Answer.ASKED: (Answer.AGREED, Answer.REFUSED, Answer.WITHDRAWN, None),
    Answer.AGREED: (Answer.WITHDRAWN, None),
    Answer.REFUSED: (None,),
    Answer.WITHDRAWN: (Answer.CALLED_OFF, Answer.AGREED),
    Answer.CALLED_OFF: (None,),
}


class Action(NamedTuple):
    label: str  # of its button
    about: str  # in the list of entries
    step: Step
    dates: Collection[dt.date]


def answers_to(diary: Diary, duty: Duty) -> list[Action]:
    return [answering(diary, [duty], given) for given in _WHAT_CAN_FOLLOW[diary.answers.get(duty)]]


def answering(diary: Diary, duties: Sequence[Duty], given: Answer | None) -> Action:
    keys, (person, date, team) = [(duty.date, diary.key_of(duty)) for duty in duties], duties[0]
    one = f"{person}, {times_of(diary, duties[0]) if team else 'any overtime'} on {short_date(date)}"
    about = f"{counted(len(duties), 'overtime duty') if duties[1:] else one}: {given or 'no answer'}"
    return Action(
        _LABELS[given], about, lambda now: steps.answer(now, keys, given), [date for date, _ in keys]
    )


def ordering(orders: Sequence[Order]) -> Action:
    date, team, people = orders[0]
    about = (
        f"{counted(len(orders), 'line')} of the agency order"
        if orders[1:]
        else f"{people:,} from {team} for {short_date(date)}"
    )
    return Action(
        "Ordered", f"Ordered {about}", lambda now: steps.order(now, orders), [order.date for order in orders]
    )


def dealing_with(diary: Diary, about: Duty | Order) -> list[Action]:
    return [ordering([about])] if isinstance(about, Order) else answers_to(diary, about)


def placing(needed: Order, ordered: int) -> list[Action]:
    """For one line of the agency's order."""
    taking_back = ordering([needed._replace(people=0)])._replace(label=_LABELS[None])
    return [ordering([needed])] * (0 < needed.people != ordered) + [taking_back] * (ordered > 0)


def marking(diary: Diary, person_id: str, dates: Sequence[dt.date], cell: Cell | None) -> Action:
    """None goes back to what the rota says."""

    def step(now: Diary) -> Change:
        return steps.mark(now, person_id, dates, cell)

    what = "As the rota says" if cell is None else cell_text(cell)
    when = " to ".join(dict.fromkeys(map(short_date, (dates[0], dates[-1]))))
    return Action(what, f"{diary.person[person_id]}, {when}: {what}", step, dates)


def cells_on_offer(diary: Diary, date: dt.date) -> dict[str, Cell]:
    """What can stand in someone's cell. Overtime comes only from a plan or a rota."""
    teams = (team for team, is_agency in agencies(diary.week(date).centre, date).items() if not is_agency)
    return {**{team: (team,) for team in teams}, OFF: (), OTHER_WORK: (OTHER_WORK,), AWAY: (AWAY,)}


def counting(date: dt.date, waiting: tuple[Delivery, ...] | None) -> Action:
    """None goes back to what the last plan leaves."""
    count = (
        "as the last plan leaves it"
        if waiting is None
        else counted(round(sum(d.items for d in waiting)), "item")
    )
    about = f"Waiting at the start of {short_date(date)}: {count}"
    return Action("", about, lambda now: Change(steps.with_facts(now, date, waiting=waiting)), [date])
