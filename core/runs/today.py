"""Between Today and the history: the plan in force, and the runs that a manager starts from there."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

from ..diary.diary import Diary
from ..diary.record import InForce
from ..domain.actuals import Actuals
from ..domain.centre import MailRecord
from ..domain.past_days import usual_uncertainty
from ..domain.plan import Plan
from ..domain.roster import Card
from ..domain.timetable import fitting_periods, lay_out_day, usual_period
from ..domain.week import one_day
from ..model.situation import Situation
from ..planning.request import ON_THE_DASHBOARD, Protection, Request
from ..today.floor import Floor, as_it_now_is, expected_mail, with_named_cards
from ..today.moment import Moment
from ..today.people import changed_cards
from .history import History, Run
from .in_force import with_the_latest_facts
from .job import Job, Kind, planning_job

_PLANNING_SECONDS = 60.0
_FRESH_MINUTES = 10  # for which a re-plan can still be put in force, after the time from which it starts


class PlanInForce(NamedTuple):
    """`plan` has its own cards. `changed` are those that it altered, if it is a re-plan."""

    job: Job
    plan: Plan
    changed: tuple[Card, ...] = ()


def load_plan_in_force(history: History, in_force: InForce, date: dt.date) -> PlanInForce:
    job = history.job(in_force.run)
    outcome = history.outcome(in_force.run, job)
    if week := outcome.week:
        day = next(day for day in week.days if day.date == date)
        workbook = one_day(job.workbook, date, week.overtime, day.carried)
        job, plan = Job(Kind.PLAN, workbook, replace(job.request, date=date)), day.plan
    else:
        plan = outcome.plans[in_force.place or 0]
    plan, before = with_named_cards(job.day, plan), job.worked_to and job.worked_to.past
    if not (before and plan.past):
        return PlanInForce(job, plan)
    return PlanInForce(job, plan, tuple(changed_cards(before.cards, plan.past.cards, plan.past.now)))


def floor_of(diary: Diary, moment: Moment, in_force: PlanInForce, past: MailRecord) -> Floor | None:
    """None if the plan no longer fits the centre's areas or shifts, or if nobody could work it."""
    date, then = moment.date, in_force.job.day
    has_people = in_force.plan.people_by_team is not None
    if not (
        has_people
        and diary.on(date).forecast
        and fitting_periods(diary.set_up.centre, [then.grid.period_minutes])
    ):
        return None
    mail = expected_mail(diary, date, past)
    workbook = as_it_now_is(
        with_the_latest_facts(in_force.job, diary, date, True), diary, date, mail.deliveries
    )
    day = lay_out_day(workbook, date, then.grid.period_minutes)
    if (day.areas, day.grid) != (then.areas, then.grid):
        return None
    return Floor(diary, moment, Situation.at_dawn(workbook, day), in_force.plan, mail)


def choices_job(floor: Floor) -> Job:
    return Job(
        Kind.CHOICES, floor.dawn.workbook, floor.request, (floor.worked_to,), worked_to=floor.worked_to
    )


def day_job(diary: Diary, date: dt.date, actuals: Actuals) -> Job:
    """As Plan a day makes it, when no option is changed."""
    workbook, centre = diary.workbook([date]), diary.set_up.centre
    protection = Protection(centre.service.percent, usual_uncertainty(actuals, workbook, date))
    request = Request(
        ON_THE_DASHBOARD,
        date,
        usual_period(centre),
        _PLANNING_SECONDS,
        protection=protection,
        offers_calmer=True,
    )
    return planning_job(workbook, request)


def undecided_run(history: History, centre: str, diary: Diary, date: dt.date) -> Run | None:
    """The date's latest, unless a plan has been put in force since it began."""
    plan, kinds = diary.on(date).plan, (Kind.PLAN, Kind.CHOICES)
    run = next((run for run in history.of_day(centre, date) if run.kind in kinds), None)
    return run if run and not (plan and (plan.run == run.id or plan.chosen_at > run.created)) else None


def is_still_on_offer(job: Job, diary: Diary, moment: Moment, is_being_worked: bool = True) -> bool:
    """While its facts hold. People cannot work to a re-plan that began long before they heard of it."""
    if job.workbook.facts != (diary.facts(moment.date),) or moment.is_over:
        return False
    if job.request.now is None:
        return not (is_being_worked and moment.has_begun)
    grid = job.day.grid
    return moment.minutes <= grid.workable_from(job.request.now) * grid.period_minutes + _FRESH_MINUTES
