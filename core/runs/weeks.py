"""The runs of a week: planning one from a workbook or from a diary, and opening one of its days."""

import datetime as dt
import math
from collections import defaultdict
from dataclasses import replace

from ..diary.diary import Diary
from ..diary.record import SETTLED, InForce, overtime_key, person_and_team
from ..domain.actuals import Actuals
from ..domain.centre import Workbook
from ..domain.people import Duty
from ..domain.plan import Approach
from ..domain.problems import refusal
from ..domain.rota import DAYS_A_WEEK, seven_from
from ..domain.scenario import Uncertainty
from ..domain.teams import listed_teams
from ..domain.week import Week, WeekDay, one_day, week_dates
from ..model.situation import Situation
from ..planning.day.given import baseline_to_draw
from ..planning.request import SECONDS_A_DATE, Protection, Request, WeekRequest
from ..system.clocks import wall_clock
from ..system.processes import usable_cores
from .centres import saved_key
from .diaries import Diaries
from .history import History, Run, State
from .in_force import date_of, standing
from .job import Job, Kind, Outcome

_PROTECTED_SECONDS_A_DATE, _SECONDS_AGAIN = 50.0, 28.0
_SECONDS_PER_CELL, _PROTECTED_SECONDS_PER_CELL = 1.8e-3, 3.6e-3  # to mend one area and period of a day
_WEEKS_REMEMBERED = 12  # whose overtime counts towards a fair share


def week_job(workbook: Workbook, first: dt.date, period_minutes: int, against: Uncertainty | None) -> Job:
    """By Lex 1, and at the centre's service level if there is an error to protect it `against`."""
    first, dates = week_dates(workbook, first)
    protection = Protection(workbook.centre.service.percent, against) if against else None
    request = Request(
        (Approach.LEX1,), dates[0], period_minutes, _seconds(len(dates), protection), protection=protection
    )
    deliveries = tuple(d for d in workbook.deliveries if d.date in dates)
    workbook = replace(workbook, deliveries=deliveries, actuals=Actuals(workbook.actuals.before(dates[0])))
    return Job(Kind.WEEK, workbook, request, week=WeekRequest(first))


def dates_to_plan(diary: Diary, first: dt.date, today: dt.date, afresh: bool) -> list[dt.date]:
    """Those with a forecast and a rota that have not begun. A day's own plan stays while its facts hold."""
    dates = []
    for date in seven_from(first):
        record, plan = diary.on(date), diary.on(date).plan
        is_past = first <= date < today <= seven_from(first)[-1]
        has_its_own = (
            plan and plan.place is not None and not (plan.is_draft or diary.changes_since_its_plan(date))
        )
        stays = (
            record.has_begun
            or is_past
            or record.listed
            or record.staff_available
            or (has_its_own and not afresh)
        )
        if record.forecast and record.rota is not None and not stays:
            dates.append(date)
    return dates


def diary_week_job(
    diaries: Diaries,
    first: dt.date,
    period_minutes: int,
    against: Uncertainty | None,
    afresh: bool = False,
    today: dt.date | None = None,
) -> Job:
    """Unless it is planned `afresh`, as much as can be stays of the week that is in force."""
    diary = diaries.read([first])
    if not (dates := dates_to_plan(diary, first, today or wall_clock().date(), afresh)):
        message = "No date of it is left to plan: each needs a forecast and a rota, and must not have begun."
        raise refusal("The week", message, "Give those, or open a day to plan it on its own.")
    job = week_job(diary.workbook(dates), first, period_minutes, against)
    counted = (d for d in dates if diary.on(d).waiting is not None or diary.last_before(d) not in dates)
    job = replace(
        job, week=WeekRequest(first, tuple(_earlier_hours(diaries, diary, first).items()), tuple(counted))
    )
    before = None if afresh else _in_force(History(diaries.database), diary, job)
    if before is None:
        return job
    changed = sum(
        not diary.on(d).plan or bool(set(diary.changes_since_its_plan(d)) - {"the overtime"}) for d in dates
    )
    request = replace(job.request, time_limit=_seconds_again(job, changed), seed=diary.seen)
    return replace(job, request=request, week_before=before)


def keep(diaries: Diaries, run: Run, job: Job, outcome: Outcome) -> None:
    """A whole workbook's week becomes that of the centre as which the workbook has just been saved."""
    history, dates = History(diaries.database), job.workbook.dates
    history.give_to(run.id, saved_key(diaries.centre_id))
    action = standing(history, diaries.read(dates), run, job, outcome, owner=diaries.owner).choosing()
    diaries.take(action.step, dates, action.about)


def the_rest(job: Job, week: Week, diaries: Diaries | None = None) -> Job:
    """After Stop. The days that were finished stay, unless the centre's diary has changed since."""
    if diaries:
        latest = diaries.read(job.workbook.dates).workbook(job.workbook.dates)
        if (latest.centre, latest.deliveries, latest.carried) != (
            job.workbook.centre,
            job.workbook.deliveries,
            job.workbook.carried,
        ):
            protection = job.request.protection
            return diary_week_job(
                diaries, week.first, job.request.period_minutes, protection.against if protection else None
            )
    if not week.days:
        return job
    left = len(job.workbook.dates) - sum(day.is_finished(job.request.approaches[0]) for day in week.days)
    seconds = _seconds(max(1, left), job.request.protection)
    return replace(
        job, request=replace(job.request, time_limit=seconds, seed=job.request.seed + 1), week_before=week
    )


def day_job(job: Job, week: Week, date: dt.date) -> Job:
    """One day as a run of its own, in which only the baseline is still to be scored."""
    day = next(day for day in week.days if day.date == date)
    workbook = one_day(job.workbook, date, week.overtime, day.carried)
    scoring = Job(Kind.SCORE, workbook, replace(job.request, date=date, time_limit=60))
    baseline = baseline_to_draw(Situation.at_dawn(scoring.workbook, scoring.day))
    return replace(scoring, plans=(replace(day.plan, made_for=None), baseline))


def open_day(history: History, run: Run, date: dt.date, owner: str = "") -> str:
    """The id of the run that shows one day of a week. It is made once."""
    for child in history.children(run.id, Kind.SCORE):
        if child.date == str(date) and child.state in (State.QUEUED, State.RUNNING, State.FINISHED):
            return child.id
    job = history.job(run.id)
    week = history.outcome(run.id, job).week
    assert week
    name = f"{run.name.partition(', the week')[0]}, from the week"
    return history.add(day_job(job, week, date), name, run.centre, owner, run.id)


def open_the_plan(history: History, plan: InForce, date: dt.date, owner: str = "") -> str:
    """The id of the run that shows a plan in force."""
    if (run := history.get(plan.run)) is None:
        raise refusal("Diary", "That plan has just been deleted.", "Plan the day again.")
    return open_day(history, run, date, owner) if plan.place is None else run.id


def not_in_force_yet(history: History, centre: str, diary: Diary, first: dt.date) -> Run | None:
    """A centre's last run of a week, unless a plan has been put in force in that week since."""
    dates = seven_from(first)
    run = next((run for run in history.weeks() if run.centre == centre and date_of(run) in dates), None)
    plans = [plan for date in dates if (plan := diary.on(date).plan)]
    return run if run and all(plan.run != run.id and plan.chosen_at < run.created for plan in plans) else None


def _in_force(history: History, diary: Diary, job: Job) -> Week | None:
    """Those of the job's days that a week made, if they are most of them and were planned in the same way."""
    assert job.week and job.week.first
    plans = {
        date: plan for date in job.workbook.dates if (plan := diary.on(date).plan) and plan.place is None
    }
    days, overtime = list[WeekDay](), list[Duty]()
    for run_id in dict.fromkeys(plan.run for plan in plans.values()):
        then = history.job(run_id)
        week = history.outcome(run_id, then).week
        if not week or _manner(then) != _manner(job):
            continue
        for day in week.days:
            plan = plans.get(day.date)
            if plan and plan.run == run_id and plan.facts.centre == diary.facts(day.date).centre:
                days.append(day)
                overtime += (Duty(diary.person[i], day.date, team) for i, team in plan.overtime)
    people = set(job.workbook.centre.rota.people)
    week = Week(
        job.week.first,
        tuple(sorted(days, key=lambda day: day.date)),
        tuple(d for d in overtime if d.person in people),
    )
    return week if 2 * len(days) >= len(job.workbook.dates) else None


def _manner(job: Job) -> tuple[object, ...]:
    protection = job.request.protection
    return job.day.areas, job.day.grid, protection and protection.percent


def _seconds(dates: int, protection: Protection | None) -> float:
    return (_PROTECTED_SECONDS_A_DATE if protection else SECONDS_A_DATE) * dates


def _seconds_again(job: Job, changed_dates: int) -> float:
    """More than the usual only if many large days change, since a day that is rushed costs far more."""
    per_cell = _PROTECTED_SECONDS_PER_CELL if job.request.protection else _SECONDS_PER_CELL
    each = min(_SECONDS_AGAIN, per_cell * job.day.max_units.size)
    return max(_SECONDS_AGAIN, each * math.ceil(changed_dates / usable_cores()))


def _earlier_hours(diaries: Diaries, near: Diary, first: dt.date) -> dict[str, float]:
    """Overtime from before the dates that a run is given. A duty that was planned counts as worked."""
    since = first - dt.timedelta(days=DAYS_A_WEEK * _WEEKS_REMEMBERED)
    diary, hours = diaries.read_all(("overtime", "plan"), since, first), defaultdict[str, float](float)
    for date in diary.records.keys() - near.records.keys():
        record, teams = diary.on(date), listed_teams(diary.set_up.centre, date)
        planned = (overtime_key(*one) for one in (record.plan.overtime if record.plan else ()))
        for key in {*planned, *record.overtime}:
            person_id, team = person_and_team(key)
            if record.overtime.get(key) in (None, *SETTLED) and team in teams:
                hours[str(diary.person[person_id])] += teams[team].minutes / 60
    return dict(hours)
