"""Check a rostered day's people before it is planned: pins that nobody could cover, and gaps in the teams."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...domain.arrays import Flags, Ints
from ...domain.centre import Centre, Pin
from ...domain.day import Day
from ...domain.labour import MOST_ON_A_DAY, Labour
from ...domain.problems import InputError, Problem, refusal
from ...domain.rota import RULES, week_of
from ...domain.staffing import blocks
from ...domain.teams import in_doubt, listed_teams
from ...domain.working_time import SevenDays
from ...model.network import Network
from ...model.situation import Situation
from ...system.deadline import Deadline
from .pins import describe_pins, pinned_cells, pins_at_fault, pins_beyond

_MOST_NAMES = 8
Caution = tuple[str, str, str, str]  # sheet, kind, message, remedy


def refuse_too_many_people(day: Day) -> None:
    if (contracted := int(day.labour.least.sum())) > MOST_ON_A_DAY:
        message = f"{contracted:,} people are contracted on one day, and the limit is {MOST_ON_A_DAY:,}."
        raise refusal("Teams", message, "Check that each team's Contracted is a number of people.")


def refuse_uncovered_pins(now: Situation) -> None:
    """What is past of a pin needs nobody."""
    day = replace(now.rest, min_units=now.rest.min_units * ~now.is_past)
    if not day.min_units.any():
        return
    cells = {pin: held & ~now.is_past for pin, held in pinned_cells(now.workbook, day).items()}
    messages = list(_pins_beyond_everyone(day, cells))
    if not messages and not _can_be_covered(now.network, day.min_units):
        pins = describe_pins(pins_at_fault(cells, lambda units: not _can_be_covered(now.network, units)))
        messages = [f"The people available cannot cover these pins, given their skills and breaks: {pins}."]
    if messages:
        remedy = "Lower or shorten a pin, or make more people available."
        raise InputError(Problem("Pins", "", message, remedy) for message in messages)


def team_cautions(day: Day) -> Iterator[Caution]:
    labour = day.labour
    if not labour.is_priced:  # each shift is its own team
        return
    if hours := _hours_with_nobody(day):
        message = f"No team is on duty at {hours}, so no mail is processed then."
        yield "Teams", "nobody on duty", message, "If that is not meant, add a team or lengthen a duty."
    for skill in labour.skills:
        if not _most_on_duty(labour, skill).any():
            areas = ", ".join(f'"{area.name}"' for area in day.work_areas if area.skill == skill)
            message = f'Nobody who is in today has the skill "{skill}", so {areas} cannot be staffed.'
            yield "Teams", "no skill", message, "Add someone who has it, or route the mail elsewhere."
    for team, on_duty in zip(labour.teams, labour.on_duty, strict=True):
        for group in team.groups:
            if group.most and not (on_duty & _in_a_shift(day)).any():
                message = f'The duty of "{group.name}" has no whole period in the working day.'
                yield "Teams", "never on duty", message, "Check its Start and End against the Shifts."


def _in_a_shift(day: Day) -> Flags:
    return np.any([day.labour.during(shift.start, shift.end) for shift in day.shifts], axis=0)


def _most_on_duty(labour: Labour, skill: str | None = None) -> Ints:
    """In each period, if everyone with the skill were booked and nobody took a break."""
    has_skill = np.array([skill is None or skill in team.skills for team in labour.teams])
    return (labour.most * has_skill) @ labour.on_duty


def _hours_with_nobody(day: Day) -> str:
    empty = _in_a_shift(day) & (_most_on_duty(day.labour) == 0)
    return ", ".join(
        f"{day.grid.label(span.start)}–{day.grid.label(span.end)}" for span in blocks(empty.astype(np.int64))
    )


def _pins_beyond_everyone(day: Day, cells: dict[Pin, Flags]) -> Iterator[str]:
    """What a plain count shows, so that the message can say when and by how many."""
    for skill in (None, *day.labour.skills):
        counted = np.array([skill in (None, needed) for needed in day.labour.area_skills])
        needed, at_most = (day.crew * counted) @ day.min_units, _most_on_duty(day.labour, skill)
        t = int((needed - at_most).argmax())
        if needed[t] > at_most[t]:
            at_fault, workers = pins_beyond(cells, day.crew * counted, t, at_most[t])
            pins, who = describe_pins(at_fault), "1 worker" if workers == 1 else f"{workers} workers"
            if skill:
                who += f' with the skill "{skill}"'
            have = f"at most {at_most[t]}" if at_most[t] else "none"
            yield f"These pins need {who} at {day.grid.label(t)}, and {have} can be on duty: {pins}."
            if skill is None:
                return  # the same pins would be named again for their skills


def _can_be_covered(network: Network, units: Ints) -> bool:
    from ...evaluate.booking import cheapest_booking  # Pyomo is slow to import, and few days have pins

    return cheapest_booking(network, units, Deadline.after(0)) is not None


def rota_cautions(week: SevenDays) -> Iterator[Problem]:
    """People whose own Rota breaks a rule on working time."""
    for rule in RULES:
        if names := [str(person) for person in week.rota.people if rule in week.broken(person)]:
            more = f" and {len(names) - _MOST_NAMES:,} more" if names[_MOST_NAMES:] else ""
            message = f"It already breaks the limit on {rule} for {', '.join(names[:_MOST_NAMES])}{more}."
            yield Problem(
                "Rota", "", message, "They get no overtime. Check their duties, or the Working time sheet."
            )


def rota_gaps(centre: Centre, date: dt.date | None) -> Iterator[Caution]:
    rota = centre.rota
    if rota.people and date not in rota.dates:
        message = (
            f"It has no column for {date or 'a day with no date'}, so the Teams sheet's numbers are used."
        )
        yield "Rota", "no date", message, "Add that date to the Rota, or give the forecast its Date."
    elif rota.people and date:
        for team in sorted(
            {work.team for work in rota.by_date.get(date, ())} - listed_teams(centre, date).keys()
        ):
            yield (
                "Rota",
                "no team",
                f'"{team}" is not among the teams, so its people are left out.',
                "Add it to Teams.",
            )
        for team in in_doubt(centre):
            message = f'"{team}" is not booked, because it may be the team of someone who is away throughout.'
            yield (
                "Teams",
                "agency in doubt",
                message,
                "Give it Yes or No under Agency, or give that person's Team on Staff.",
            )
        if rota.offers is None and any(team.overtime_for for team in centre.teams):
            for problem in rota_cautions(SevenDays(centre, week_of(date, rota.first_weekday or 0))):
                yield problem.sheet, problem.message, problem.message, problem.remedy
