"""A week of a diary as the calendar's tables, and as its export."""

import datetime as dt
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from ..diary.actions import Action, answering, ordering
from ..diary.diary import Diary
from ..diary.record import Answer, InForce
from ..diary.steps import cell_text, times_of
from ..domain.centre import Delivery
from ..domain.clock import clock_text, short_date
from ..domain.people import Duty, Order, Person
from ..domain.plan import whole_items
from ..domain.rota import AWAY, DAYS_A_WEEK, OTHER_WORK, seven_from
from ..domain.week import rota_cost
from ..domain.wording import counted
from ..learn.to_come import ESTIMATED
from ..workbook.schema import ROTA
from .cost import cost_heading, cost_text
from .sheets import add_notes, add_table, give_each_line_room, head_every_page, new_book, to_bytes
from .words import days_share

PROPOSED, SETTLED, OUT_OF_DATE, PAST = "to ask", "Settled", "Out of date", "Past"
_FIGURES = ("Mail", "Hours", "Cost", "Overtime hours", "Left")


class Message(NamedTuple):
    """One thing to tell someone. It is about a duty, or else about an order."""

    text: str
    about: Duty | Order
    is_off: bool = False


class Calendar:
    def __init__(self, diary: Diary, first: dt.date, today: dt.date, days: int = DAYS_A_WEEK) -> None:
        self.diary, self.dates, self.today = diary, seven_from(first)[:days], today
        self.cost_is_hours = any(team.cost is None for team in diary.set_up.centre.teams)

    @property
    def has_a_forecast_and_a_rota(self) -> bool:
        return any(
            self.diary.on(date).forecast and self.diary.on(date).rota is not None for date in self.dates
        )

    @property
    def first_with_a_rota(self) -> dt.date:
        return next((date for date in self.dates if self.diary.on(date).rota), self.dates[0])

    def is_past(self, date: dt.date) -> bool:
        """A week that is long gone, and that nobody has recorded, can still be tried out."""
        record = self.diary.on(date)
        is_recorded = record.arrived or record.worked or self.today in self.dates
        return bool(record.close or (date < self.today and is_recorded))

    def status(self, date: dt.date) -> str:
        record, diary = self.diary.on(date), self.diary
        if self.is_past(date):
            return PAST
        if not record.plan:
            return "Not planned" if record.forecast else "No forecast"
        if diary.changes_since_its_plan(date):
            return OUT_OF_DATE
        if record.plan.is_draft:
            return "Only a draft"
        if count := diary.to_tell(date).messages:
            return f"{count:,} to tell"
        waiting = sum(answer is Answer.ASKED for answer in record.overtime.values())
        return f"{waiting:,} to answer" if waiting else SETTLED

    def mail_lines(self, date: dt.date) -> list[str]:
        record, waiting = self.diary.on(date), _items(self.diary.waiting(date))
        lines = {
            counted(round(_items(self.diary.mail(date))), "item"): record.forecast,
            "(an estimate)": record.source.startswith(ESTIMATED),
            f"+ {round(waiting):,} waiting": waiting,
            f"{round(_items(record.arrived)):,} arrived": record.arrived,
        }
        return [line for line, is_so in lines.items() if is_so]

    def people_lines(self, date: dt.date) -> list[str]:
        record = self.diary.on(date)
        if record.listed:
            return [f"{sum(team.contracted for team in record.listed.teams):,} listed as in"]
        if record.rota is None:
            return ["No rota"] if self.diary.set_up.centre.teams else []
        cells = list(record.cells.values())
        away = cells.count((AWAY,))
        lines = [f"{sum(bool(cell) for cell in cells) - away - cells.count((OTHER_WORK,)):,} on the rota"]
        return lines + [
            f"{n:,} {what}" for n, what in ((away, "away"), (len(record.gone_home), "gone home")) if n
        ]

    def plan_lines(self, date: dt.date) -> list[str]:
        if not (plan := self.diary.on(date).plan):
            return []
        return [
            _name_of(plan),
            counted(plan.headcount, "person"),
            *(
                [f"{cost_heading(self.cost_is_hours)} {cost_text(plan.cost)}"]
                if plan.cost is not None
                else []
            ),
            *([f"{whole_items(plan.delayed):,} delayed"] if whole_items(plan.delayed) else []),
            *([f"Holds on {days_share(plan.held)}"] if plan.held is not None else []),
        ]

    def headline(self) -> str:
        plans = [plan for date in self.dates if (plan := self.diary.on(date).plan)]
        if not plans:
            return "No day of this week has a plan in force."
        hours = sum(self._overtime_hours(date, agreed_only=False) for date in self.dates)
        priced = [plan.cost for plan in plans if plan.cost is not None]
        extras = (
            f"{counted(hours, 'hour')} of overtime and "
            f"{counted(sum(sum(p.needs.values()) for p in plans), 'agency duty')}"
        )
        cost = (
            f" They cost {cost_text(round(sum(priced), 2))}{' hours' if self.cost_is_hours else ''}, "
            f"with {extras}."
        )
        return f"Plans are in force for {counted(len(plans), 'day')}.{cost if priced else ''}"

    def troubles(self) -> Iterator[str]:
        for date in (date for date in self.dates if not self.is_past(date)):
            if changes := self.diary.changes_since_its_plan(date):
                yield f"{short_date(date)}: {changes_sentence(changes)}"
        for duty in (
            duty for duty in self.diary.settled if duty.date in self.dates and duty in self.diary.faults
        ):
            yield (
                f"{short_date(duty.date)}: "
                f"the overtime of {duty.person} goes against {self.diary.faults[duty]}."
            )

    @cached_property
    def messages(self) -> list[Message]:
        return [
            message
            for date in self.dates
            if not self.is_past(date)
            for message in messages_on(self.diary, date)
        ]

    @cached_property
    def awaiting(self) -> list[Message]:
        """The overtime that someone has been asked to work, and has not answered."""
        asked = (
            d for d in self.diary.settled if d.date in self.dates and self.diary.answers[d] is Answer.ASKED
        )
        return [
            Message(
                f"{short_date(d.date)}: {d.person} has been asked to "
                f"work {times_of(self.diary, d)} ({d.team}).",
                d,
            )
            for d in asked
        ]

    def for_everyone(self) -> list[tuple[str, Action]]:
        """Each deals with many messages at once, and has its button's label."""
        duties = [(m.about, m.is_off) for m in self.messages if isinstance(m.about, Duty)]
        to_ask, to_call_off = (
            [duty for duty, is_off in duties if is_off == wanted] for wanted in (False, True)
        )
        awaiting = [m.about for m in self.awaiting if isinstance(m.about, Duty)]
        steps = (
            ("I have asked them all", to_ask, Answer.ASKED),
            ("They have all agreed", [*to_ask, *awaiting], Answer.AGREED),
            ("I have told all whose overtime is off", to_call_off, Answer.CALLED_OFF),
        )
        offered = [(label, answering(self.diary, some, given)) for label, some, given in steps if some]
        orders = [m.about for m in self.messages if isinstance(m.about, Order)]
        return [*offered, ("The whole order is placed", ordering(orders))] if orders else offered

    def look_of(self, person_id: str, date: dt.date) -> str:
        stands = {stands for _, stands in self.overtime_of(person_id, date)}
        if stands & {PROPOSED, Answer.ASKED, Answer.WITHDRAWN}:
            return "open"
        is_away = self.diary.on(date).cells.get(person_id) == (AWAY,)
        return "away" if is_away else "agreed" if Answer.AGREED in stands else ""

    def hours_of(self, order: Order) -> str:
        return times_of(self.diary, Duty(Person("", ""), order.date, order.team))

    def overtime_of(self, person_id: str, date: dt.date) -> list[tuple[Duty, str]]:
        """Each duty, and how it stands."""
        return self._overtime.get((person_id, date), [])

    def cell_lines(self, person_id: str, date: dt.date) -> list[str]:
        cells = self.diary.on(date).cells
        own = [cell_text(cells[person_id])] if person_id in cells else []
        extra = (
            f"{times_of(self.diary, duty)} {stands}" if duty.team else "said no"
            for duty, stands in self.overtime_of(person_id, date)
        )
        time = self.diary.on(date).gone_home.get(str(self.diary.person[person_id]))
        return [*own, *extra, *([] if time is None else [f"gone home {clock_text(time)}"])]

    @cached_property
    def people(self) -> list[str]:
        """The ids of those who are on this week's rota, or have overtime in it."""
        listed = {i for date in self.dates for i in self.diary.on(date).cells} | {
            i for i, _ in self._overtime
        }
        return [person_id for person_id in self.diary.person if person_id in listed]

    def rota(self) -> pd.DataFrame:
        """With the agreed overtime, as a rota that can be read again."""
        dates = [date for date in self.dates if self.diary.on(date).rota is not None]
        rows = []
        for person_id in self.people:
            person = self.diary.person[person_id]
            agreed = (
                [d.team for d, stands in self.overtime_of(person_id, date) if stands == Answer.AGREED]
                for date in dates
            )
            cells = (
                (*self.diary.on(date).cells.get(person_id, (AWAY,)), *extra)
                for date, extra in zip(dates, agreed, strict=True)
            )
            rows.append((person.name, person.number, *map(cell_text, cells)))
        return pd.DataFrame(rows, columns=["Name", "Staff number", *map(str, dates)])

    def agency(self) -> list[tuple[Order, int]]:
        """What each plan needs, and what has been ordered."""
        lines = []
        for date in self.dates:
            record = self.diary.on(date)
            needs = record.plan.needs if record.plan and not record.plan.is_draft else {}
            for team in dict.fromkeys((*needs, *record.ordered)):
                lines.append((Order(date, team, needs.get(team, 0)), record.ordered.get(team, 0)))
        return lines

    def planned_and_actual(self) -> pd.DataFrame:
        """An actual figure is blank until it is known. The last row adds up only the days that have both."""
        rows = {}
        for date in self.dates:
            plan = self.diary.on(date).plan
            planned, actual = (
                self._planned(date, plan) if plan else [None] * len(_FIGURES),
                self._actual(date),
            )
            if plan or any(figure is not None for figure in actual):
                rows[short_date(date)] = [
                    figure for pair in zip(planned, actual, strict=True) for figure in pair
                ]
        columns = [f"{figure}: {side}" for figure in _FIGURES for side in ("plan", "actual")]
        table = pd.DataFrame(list(rows.values()), list(rows), columns, float)
        both = pd.concat(
            [table[columns[i : i + 2]].dropna().sum(min_count=1) for i in range(0, len(columns), 2)]
        )
        totals = pd.DataFrame([table.sum(min_count=1), both], ["The week", "Days with both"]).dropna(
            how="all"
        )
        return pd.concat([table, totals]).round(1).rename_axis("Day").reset_index()

    def _planned(self, date: dt.date, plan: InForce) -> list[float | None]:
        week = self.diary.week(date)
        teams = week.teams_on(date)
        overtime = sum(teams[team].minutes / 60 for _, team in plan.overtime if team in teams)
        return [round(plan.items), plan.hours, plan.cost, overtime, round(_items(plan.left))]

    def _actual(self, date: dt.date) -> list[float | None]:
        """The cost is that of the rota's duties, the agreed overtime and the agency order."""
        diary, record = self.diary, self.diary.on(date)
        mail, hours = (
            round(_items(record.arrived)) if record.arrived else None,
            sum(w.worker_hours for w in record.worked),
        )
        left = self._left(date)
        if close := record.close:
            mail, hours = mail or round(close.items), hours or close.hours or 0
        if not self.is_past(date) or record.rota is None or record.listed:
            return [mail, hours or None, None, None, left]
        teams = diary.week(date).teams_on(date)
        extra = [(duty.team, 1) for duty in self._agreed(date)] + list(record.ordered.items())
        cost = rota_cost(diary.week(date), date) + sum(
            n * teams[team].duty_cost for team, n in extra if team in teams
        )
        return [mail, hours or None, cost, self._overtime_hours(date, agreed_only=True), left]

    def _left(self, date: dt.date) -> float | None:
        """As it was counted at the start of the next date, or else as the day was closed."""
        for later in seven_from(date + dt.timedelta(days=1)):
            if (
                self.diary.last_before(later) == date
                and (waiting := self.diary.on(later).waiting) is not None
            ):
                return round(_items(waiting))
        return round(_items(close.left)) if (close := self.diary.on(date).close) else None

    def _agreed(self, date: dt.date) -> list[Duty]:
        return [d for d in self.diary.settled if d.date == date and self.diary.answers[d] is Answer.AGREED]

    def _overtime_hours(self, date: dt.date, agreed_only: bool) -> float:
        duties = self._agreed(date) if agreed_only else (*self.diary.settled, *self.diary.proposed)
        return sum(self.diary.week(date).hours(duty) for duty in duties if duty.date == date)

    @cached_property
    def _overtime(self) -> dict[tuple[str, dt.date], list[tuple[Duty, str]]]:
        diary, found = self.diary, dict[tuple[str, dt.date], list[tuple[Duty, str]]]()
        proposed = (duty for date in self.dates for duty in diary.to_tell(date).ask)
        for duty, stands in (dict.fromkeys(proposed, PROPOSED) | diary.answers).items():
            if duty.date in self.dates:
                found.setdefault((diary.id_of[duty.person], duty.date), []).append((duty, str(stands)))
        return found


def messages_on(diary: Diary, date: dt.date) -> Iterator[Message]:
    to_tell, when = diary.to_tell(date), short_date(date)
    for duty in to_tell.call_off:
        yield Message(f"{when}: tell {duty.person} that {times_of(diary, duty)} is off.", duty, is_off=True)
    for duty in to_tell.ask:
        yield Message(f"{when}: ask {duty.person} to work {times_of(diary, duty)} ({duty.team}).", duty)
    for order in to_tell.order:
        already = diary.on(date).ordered.get(order.team, 0)
        instead = f", in place of {already:,}" if already else ""
        yield Message(f"{when}: order {order.people:,} from {order.team}{instead}.", order)


def changes_sentence(changes: Iterable[str]) -> str:
    return f"Changed since this plan was made: {', '.join(changes)}."


def in_force_sentence(plan: InForce) -> str:
    by, when = f" by {plan.chosen_by}" if plan.chosen_by else "", dt.datetime.fromtimestamp(plan.chosen_at)
    return (
        f"In force for this day: {_name_of(plan)}, chosen{by} on {short_date(when.date())} at {when:%H:%M}."
    )


def waiting_sentence(diary: Diary, date: dt.date) -> str:
    items, before = round(_items(diary.waiting(date))), diary.last_before(date)
    waiting = f"Waiting at the start: {counted(items, 'item') if items else 'nothing'}"
    if diary.on(date).waiting is not None:
        return f"{waiting}, as counted."
    if before and diary.on(before).close:
        return f"{waiting}, as {short_date(before)} was closed."
    return (
        f"{waiting}, by the plan for {short_date(before)}."
        if before and diary.on(before).plan
        else f"{waiting}."
    )


def _name_of(plan: InForce) -> str:
    return plan.name if plan.from_time is None else f"{plan.name}, from {clock_text(plan.from_time)}"


def whom_to_tell(messages: list[Message]) -> pd.DataFrame:
    return pd.DataFrame({"Whom to tell": [message.text for message in messages] or ["Nobody."]})


def calendar_excel(calendar: Calendar, centre: str) -> bytes:
    book, diary, dates = new_book(), calendar.diary, calendar.dates
    days = [
        (
            short_date(d),
            calendar.status(d),
            *(
                ", ".join(lines(d))
                for lines in (calendar.mail_lines, calendar.people_lines, calendar.plan_lines)
            ),
        )
        for d in dates
    ]
    sheet = add_table(
        book,
        "The week",
        pd.DataFrame(days, columns=["Day", "How it stands", "Mail", "People", "Plan in force"]),
    )
    add_notes(sheet, [calendar.headline(), *calendar.troubles()])
    add_table(book, "Planned and actual", calendar.planned_and_actual())
    add_table(book, "Whom to tell", whom_to_tell(calendar.messages))
    people = [
        (str(diary.person[i]), *("\n".join(calendar.cell_lines(i, d)) for d in dates))
        for i in calendar.people
    ]
    give_each_line_room(
        add_table(book, "People", pd.DataFrame(people, columns=["Name", *map(short_date, dates)]))
    )
    agency = [
        (short_date(order.date), order.team, order.people, ordered) for order, ordered in calendar.agency()
    ]
    add_table(book, "Agency order", pd.DataFrame(agency, columns=["Day", "Team", "Needed", "Ordered"]))
    add_table(book, ROTA.name, calendar.rota())
    for sheet in book.worksheets:
        head_every_page(sheet, f"{centre} · Week from {short_date(dates[0])} {dates[0].year}")
    return to_bytes(book)


def _items(deliveries: Iterable[Delivery]) -> float:
    return sum(delivery.items for delivery in deliveries)
