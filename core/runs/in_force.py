"""Between a diary and its centre's runs: how a result stands, and what a new run starts from."""

import datetime as dt
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..diary.actions import Action
from ..diary.diary import Diary
from ..diary.outline import OF_A_WEEK, day_outline, week_outlines
from ..diary.record import InForce
from ..diary.steps import Change, put_in_force, with_plans
from ..domain.centre import Workbook
from ..domain.clock import short_date
from ..domain.scenario import with_streams_scaled
from ..domain.timetable import carried_to, deliveries_on
from ..domain.week import is_same_mail
from ..domain.wording import counted
from ..report.words import plan_names
from .history import History, Run, day_of
from .job import Job, Kind, Outcome


@dataclass(frozen=True)
class Standing:
    """A result's plans beside the diary. `trial` is the diary as it would be with them in force."""

    plans: Mapping[dt.date, InForce]
    diary: Diary
    trial: Diary

    @property
    def is_in_force(self) -> bool:
        return all(_is_the_same(self.diary.on(date).plan, plan) for date, plan in self.plans.items())

    @property
    def changes(self) -> list[str]:
        """What is no longer as its plans took it to be."""
        return list(
            dict.fromkeys(one for date in self.plans for one in self.trial.changes_since_its_plan(date))
        )

    def is_superseded(self, run: Run) -> bool:
        """Whether a plan of another run has been put in force since this one was made."""
        in_force = ((self.diary.on(date).plan, own) for date, own in self.plans.items())
        return any(
            plan and plan.run not in (own.run, run.id, run.parent) and plan.chosen_at > run.created
            for plan, own in in_force
        )

    def choosing(self) -> Action:
        def step(diary: Diary) -> Change:
            return put_in_force(
                diary, {date: replace(plan, chosen_at=time.time()) for date, plan in self.plans.items()}
            )

        (date, plan), *others = self.plans.items()
        when = f"{counted(len(self.plans), 'day')} from" if others else "for"
        return Action("", f"Put in force: {plan.name}, {when} {short_date(date)}", step, list(self.plans))


def place_in_force(history: History, diary: Diary, run: Run) -> int | None:
    """Among a day's run's plans."""
    if not (plan := diary.on(date_of(run)).plan):
        return None
    if plan.place is None:
        return 0 if plan.run == run.parent and _is_a_day_of_a_week(history, run) else None
    return plan.place if plan.run == run.id else None


def date_of(run: Run) -> dt.date:
    return dt.date.fromisoformat(day_of(run))


def standing(
    history: History, diary: Diary, run: Run, job: Job, outcome: Outcome, place: int = 0, owner: str = ""
) -> Standing:
    """Of a week, or else of the plan at this `place` among a day's."""
    plans = outlines(diary, run, job, outcome, place)
    if not outcome.week and place == 0 and run.parent and _is_a_day_of_a_week(history, run):
        plans = {
            date: replace(plan, run=run.parent, place=None, name=OF_A_WEEK) for date, plan in plans.items()
        }
    chosen = {date: replace(plan, chosen_by=owner) for date, plan in plans.items()}
    for date, plan in plans.items():
        if (in_force := diary.on(date).plan) and _is_the_same(in_force, plan):
            chosen[date] = in_force
        elif not (
            job.workbook.facts
            or is_same_mail(deliveries_on(job.workbook, job.day.date and date), diary.mail(date))
        ):
            chosen[date] = replace(
                chosen[date], facts=plan.facts._replace(mail="")
            )  # it is older than the diary
    return Standing(chosen, diary, with_plans(diary, chosen))


def outlines(diary: Diary, run: Run, job: Job, outcome: Outcome, place: int) -> dict[dt.date, InForce]:
    if outcome.week:
        return week_outlines(diary, job.workbook, job.day, outcome.week, run.id)
    date, plan, name = date_of(run), outcome.plans[place], plan_names(outcome.result(job))[place]
    outline = day_outline(diary, job.workbook, job.day, date, plan, carried_to(job.workbook, job.day.date))
    from_time = job.day.grid.time(plan.past.now) if plan.past else None
    return {date: replace(outline, run=run.id, place=place, name=name, from_time=from_time)}


def _is_a_day_of_a_week(history: History, run: Run) -> bool:
    parent = history.get(run.parent) if run.parent and run.kind == Kind.SCORE else None
    return bool(parent and parent.kind == Kind.WEEK)


def with_the_latest_facts(job: Job, diary: Diary, date: dt.date, is_begun: bool = False) -> Workbook:
    """The diary's day, with what belongs to the run alone: its pins, its targets and its corrections.

    Once the day `is_begun`, the overtime of its plan in force stands.
    """
    latest, own = diary.workbook([date], is_begun), job.workbook
    now, then = latest.facts[0], next((facts for facts in own.facts if facts.date == date), None)
    centre, areas = latest.centre, {area.name for area in latest.centre.areas}
    if then and then.centre == now.centre:
        centre = replace(
            centre, pins=own.centre.pins, priorities=own.centre.priorities, streams=own.centre.streams
        )
    else:
        centre = replace(
            centre, pins=tuple(dict.fromkeys(p for p in (*centre.pins, *own.centre.pins) if p.area in areas))
        )
    latest = replace(latest, centre=centre)
    if own.corrections and then and then.mail == now.mail:
        latest = replace(with_streams_scaled(latest, dict(own.corrections)), corrections=own.corrections)
    return latest


def from_the_diary(job: Job, diary: Diary, date: dt.date) -> Job:
    """A whole day that is planned again. Earlier plans are a start only if their facts still hold."""
    workbook = with_the_latest_facts(job, diary, date)
    plans = job.plans if set(workbook.facts) <= set(job.workbook.facts) else ()
    return replace(job, workbook=workbook, plans=plans, request=replace(job.request, date=date))


def _is_the_same(one: InForce | None, other: InForce) -> bool:
    return bool(one and (one.run, one.place) == (other.run, other.place))
