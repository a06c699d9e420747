"""The steps that change a diary. Each gives a new one, and says what it would override."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from ..domain.centre import Delivery, Workbook
from ..domain.clock import clock_text, short_date
from ..domain.people import Duty, Order, Person, any_order
from ..domain.problems import refusal
from ..domain.rota import AWAY, OTHER_WORK, RULES, Rota
from ..domain.teams import listed_teams
from .diary import Diary
from .record import SETTLED, Answer, Cell, InForce, overtime_key


class Change(NamedTuple):
    """Someone must say yes to the `questions` before it is kept."""

    diary: Diary
    questions: tuple[str, ...] = ()


Step = Callable[[Diary], Change]


def diary_of(workbook: Workbook) -> Diary:
    """The one that a whole workbook's sheets make."""
    set_up = Workbook(replace(workbook.centre, rota=Rota()), (), workbook.own_plan)
    diary = take_in(Diary(set_up), workbook.deliveries, "the workbook", workbook.centre.rota).diary
    return order(diary, workbook.centre.rota.ordered).diary


def take_in(diary: Diary, forecast: Iterable[Delivery], source: str, rota: Rota | None = None) -> Change:
    """A forecast, a rota or both. They change only the dates that they have."""
    by_date = defaultdict(list)
    for delivery in forecast:
        if delivery.date:
            by_date[delivery.date].append(delivery)
    for date, mail in by_date.items():
        if tuple(mail) != diary.on(date).forecast:
            diary = with_facts(diary, date, forecast=tuple(mail), source=source)
    return _take_in_a_rota(diary, rota) if rota and rota.people else Change(diary)


def mark(diary: Diary, person_id: str, dates: Iterable[dt.date], cell: Cell | None) -> Change:
    """In place of what the rota says. None goes back to that."""
    changed = diary
    for date in dates:
        record = diary.on(date)
        if record.rota is None:
            raise refusal("Rota", f"There is none for {short_date(date)}.", "Give a rota with that date.")
        is_the_rotas = cell == record.rota.get(person_id)
        changed = with_subject(changed, date, "marks", person_id, None if is_the_rotas else cell)
    return checked(diary, changed)


def answer(diary: Diary, keys: Iterable[tuple[dt.date, str]], given: Answer | None) -> Change:
    """For overtime duties, by date and `overtime_key`. None takes an answer back."""
    changed = diary
    for date, key in keys:
        was_known = diary.on(date).overtime.get(key) in SETTLED
        stands = Answer.CALLED_OFF if given is Answer.WITHDRAWN and not was_known else given
        changed = with_subject(changed, date, "overtime", key, stands)
    return checked(diary, changed)


def order(diary: Diary, orders: Iterable[Order]) -> Change:
    """Each is the number that the agency has been asked for, in all."""
    for date, team, people in orders:
        diary = with_subject(diary, date, "ordered", team, people or None)
    return Change(diary)


def with_plans(diary: Diary, plans: Mapping[dt.date, InForce]) -> Diary:
    """Whatever their predecessors had only proposed goes with those."""
    for date, plan in plans.items():
        diary = with_facts(diary, date, plan=plan)
    return diary


def put_in_force(diary: Diary, plans: Mapping[dt.date, InForce]) -> Change:
    changed = with_plans(diary, plans)
    for date in plans:
        if changes := changed.changes_since_its_plan(date):
            message = f"Since it was made, this has changed for {short_date(date)}: {', '.join(changes)}."
            raise refusal("This plan", message, "Plan again, from what the diary says now.")
    return Change(changed)


def with_facts(diary: Diary, date: dt.date, **facts: Any) -> Diary:
    """By the names of a record's fields."""
    return replace(diary, records={**diary.records, date: replace(diary.on(date), **facts)})


def with_subject(diary: Diary, date: dt.date, field: str, key: str, value: object) -> Diary:
    """Of a field whose keys are each entered on their own. None takes the key out."""
    values = {**getattr(diary.on(date), field), key: value}
    return with_facts(diary, date, **{field: {k: v for k, v in values.items() if v is not None}})


def checked(before: Diary, after: Diary, trusts_new_answers: bool = False) -> Change:
    """Overtime that someone knows of, and can no longer work, is withdrawn, but never unasked."""
    known = {(duty.date, before.key_of(duty)): duty for duty in before.settled}
    questions, changed = [], after
    for duty in (duty for duty in after.settled if duty in after.faults):
        key, fault = after.key_of(duty), after.faults[duty]
        why = f"it would break the limit on {fault}" if fault in RULES else f"they are marked as {fault}"
        what = f"{times_of(after, duty)} on {short_date(duty.date)}"
        if (was := known.get((duty.date, key))) is None:
            if not trusts_new_answers:
                raise refusal("Overtime", f"{duty.person} cannot work {what}: {why}.", "Plan again.")
        elif was not in before.faults:
            has = "has agreed" if after.answers[duty] is Answer.AGREED else "has been asked"
            questions.append(f"{duty.person} {has} to work {what}. That is withdrawn, because {why}.")
            changed = with_subject(changed, duty.date, "overtime", key, Answer.WITHDRAWN)
    if questions:  # a duty may have been lawful only because one of those joined it to the person's own
        changed, more = checked(after, changed, trusts_new_answers)
        questions += more
    return Change(changed, tuple(questions))


def times_of(diary: Diary, duty: Duty) -> str:
    team = diary.week(duty.date).teams_on(duty.date).get(duty.team)
    return f"{clock_text(team.start)}–{clock_text(team.end)}" if team else duty.team


def cell_text(cell: Cell) -> str:
    return " + ".join(cell) or "Off"


def _take_in_a_rota(diary: Diary, rota: Rota) -> Change:
    """Overtime that it names has been agreed. A mark stays, unless the rota's own cell has changed."""
    centre = diary.set_up.centre
    teams = {date: listed_teams(centre, date) for date in rota.dates}
    overtime = dict.fromkeys(
        d for d in rota.duties if d.team in teams[d.date] and teams[d.date][d.team].overtime_for
    )
    regular = replace(rota, duties=tuple(duty for duty in rota.duties if duty not in overtime))
    people, id_of = _with_people(diary.people, regular)
    cells: dict[dt.date, dict[str, Cell]] = {date: dict.fromkeys(id_of.values(), ()) for date in rota.dates}
    for duty in regular.duties:
        cells[duty.date][id_of[duty.person]] += (duty.team,)
    for what, days in ((OTHER_WORK, rota.other_work), (AWAY, rota.away)):
        for day in (day for day in days if day.date in cells):
            cells[day.date][id_of[day.person]] = (what,)
    changed, questions = replace(diary, people=people), []
    for date, new in cells.items():
        record = diary.on(date)
        differing = [i for i, cell in new.items() if record.rota and cell != record.rota.get(i, cell)]
        for i in differing:
            if (was := record.cells[i]) != new[i] and (was == (AWAY,) or i in record.marks):
                when = f"{diary.person[i]} is {cell_text(was)} on {short_date(date)}"
                questions.append(f"{when}. The new rota has {cell_text(new[i])} instead.")
        marks = {i: cell for i, cell in record.marks.items() if i not in differing}
        agreed = {overtime_key(id_of[d.person], d.team): Answer.AGREED for d in overtime if d.date == date}
        agreed = {key: a for key, a in agreed.items() if record.overtime.get(key) in (None, *SETTLED)}
        changed = with_facts(changed, date, rota=new, marks=marks, overtime={**record.overtime, **agreed})
    changed, more = checked(diary, changed, trusts_new_answers=True)
    return Change(changed, (*questions, *more))


def _with_people(known: Mapping[str, Person], rota: Rota) -> tuple[dict[str, Person], dict[Person, str]]:
    """The diary's people with the rota's among them, and the id of each of those."""
    people, id_of = dict(known), dict[Person, str]()
    by_number, by_name = {p.number: i for i, p in known.items() if p.number}, defaultdict(list)
    for person_id, person in known.items():
        by_name[any_order(person.name)].append(person_id)
    new_ids = (f"p{number}" for number in count(1) if f"p{number}" not in known)
    for person in rota.people:
        alike = [i for i in by_name[any_order(person.name)] if people[i].could_be(person)]
        if alike[1:] and person.number not in by_number:
            message = (
                f'The diary has two people called "{person.name}", and the rota does not say which this is.'
            )
            raise refusal("Rota", message, "Give it a column for Staff number.")
        person_id = id_of[person] = by_number.get(person.number) or next(iter(alike), None) or next(new_ids)
        people[person_id] = _brought_up_to_date(
            people.get(person_id, Person("", "")), person, rota.teams_of(person)
        )
    return people, id_of


def _brought_up_to_date(known: Person, given: Person, teams: Counter[str]) -> Person:
    """What a rota does not say of someone stays as it was."""
    return Person(
        given.name,
        "",
        team=next((team for team, _ in teams.most_common()), known.team),
        number=given.number or known.number,
        max_weekly_hours=known.max_weekly_hours if given.max_weekly_hours is None else given.max_weekly_hours,
        takes_overtime=known.takes_overtime if given.takes_overtime is None else given.takes_overtime,
    )
