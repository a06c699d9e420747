"""Weeks in the history: starting one, planning it again, and opening one of its days."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from ..domain.actuals import Actuals
from ..domain.centre import Workbook
from ..domain.plan import Approach
from ..domain.problems import refusal
from ..domain.rota import DAYS_A_WEEK, PersonDay, Work
from ..domain.scenario import Uncertainty
from ..domain.week import Week, agency_order, one_day, week_dates, with_placed
from ..domain.working_time import SevenDays
from ..model.situation import Situation
from ..planning.given import baseline_to_draw
from ..planning.request import SECONDS_A_DATE, Protection, Request, WeekRequest
from ..system.machine import usable_cores
from .history import History, State
from .job import Job, Kind

_PROTECTED_SECONDS_A_DATE, _SECONDS_AGAIN = 50.0, 28.0
_SECONDS_PER_CELL, _PROTECTED_SECONDS_PER_CELL = 1.8e-3, 3.6e-3  # to mend one area and period of a day
_WEEKS_REMEMBERED = 12  # whose overtime counts towards a fair share


def week_job(
    history: History, centre: str, workbook: Workbook, first: dt.date, period_minutes: int,
    against: Uncertainty | None,
) -> Job:  # fmt: skip
    """By Lex 1, and at the centre's service level if there is an error to protect it `against`."""
    first, dates = week_dates(workbook, first)
    protection = Protection(workbook.centre.service.percent, against) if against else None
    seconds = (_PROTECTED_SECONDS_A_DATE if against else SECONDS_A_DATE) * len(dates)
    request = Request((Approach.LEX1,), dates[0], period_minutes, seconds, protection=protection)
    wanted = WeekRequest(first, tuple(_earlier_hours(history, centre, workbook, first).items()))
    return Job(Kind.WEEK, _only(workbook, dates), request, week=wanted)


def again(
    job: Job, week: Week, workbook: Workbook, agreed: Collection[Work] = (), away: Collection[PersonDay] = (),
    declined: Collection[PersonDay] = (),
) -> Job:  # fmt: skip
    """`workbook` may have a new forecast for any days. What is `agreed` goes on the rota, unless away."""
    _, given = week_dates(workbook, week.first)
    unchanged = tuple(one for one in job.workbook.deliveries if one.date not in given)
    workbook = replace(workbook, deliveries=(*unchanged, *workbook.deliveries))
    _, dates = week_dates(workbook, week.first)
    if clash := next((work for work in (*agreed, *_agreed(job)) if (work.name, work.date) in declined), None):
        message = (
            f"{clash.name} is marked both as having agreed to overtime on {clash.date}, and as saying no."
        )
        raise refusal(
            "Overtime", message, "Keep one. Overtime that is on the rota is taken off by editing the rota."
        )
    rota = workbook.centre.rota.with_agreed(agreed).with_away(away).with_declined(declined)
    changed = _only(replace(workbook, centre=replace(workbook.centre, rota=rota)), dates)
    new_mail = set(changed.deliveries).symmetric_difference(job.workbook.deliveries)
    seconds = _seconds_again(job, len({one.date for one in new_mail} | {one.date for one in away}))
    request = replace(job.request, date=dates[0], time_limit=seconds, seed=job.request.seed + 1)
    return replace(job, workbook=changed, request=request, week_before=week)


def with_order(job: Job, week: Week, is_placed: bool) -> Job:
    """Once the `week`'s agency order is placed, planning again may add to it, and cancels nobody."""
    assert job.week
    if not is_placed:
        return replace(job, week=replace(job.week, placed=()))
    orders = agency_order(SevenDays(job.workbook.centre, week.first), week)
    planned = {day.date for day in week.days}
    of_other_days = (order for order in job.week.placed if order.date not in planned)
    return replace(job, week=replace(job.week, placed=(*orders, *of_other_days)))


def afresh(job: Job) -> Job:
    """The whole week again, keeping only what is on the rota and any order that is placed."""
    return _with_time_for(len(job.workbook.dates), replace(job, week_before=None))


def the_rest(job: Job, week: Week) -> Job:
    """After Stop. The days that were finished stay."""
    if not week.days:
        return job
    finished = sum(day.is_finished(job.request.approaches[0]) for day in week.days)
    return _with_time_for(max(1, len(job.workbook.dates) - finished), replace(job, week_before=week))


def day_job(job: Job, week: Week, date: dt.date) -> Job:
    """One day as a run of its own, in which only the baseline is still to be scored."""
    plan = next(day.plan for day in week.days if day.date == date)
    plan = replace(plan, details={key: value for key, value in plan.details.items() if key != "input"})
    workbook = one_day(with_placed(job.workbook, job.week.placed if job.week else ()), date, week.overtime)
    scoring = Job(Kind.SCORE, workbook, replace(job.request, date=date, time_limit=60))
    return replace(scoring, plans=(plan, baseline_to_draw(Situation.at_dawn(scoring.workbook, scoring.day))))


def _seconds_again(job: Job, changed_dates: int) -> float:
    """More than the usual only if many large days change, since a day that is rushed costs far more."""
    per_cell = _PROTECTED_SECONDS_PER_CELL if job.request.protection else _SECONDS_PER_CELL
    each = min(_SECONDS_AGAIN, per_cell * job.day.max_units.size)
    return max(_SECONDS_AGAIN, each * math.ceil(changed_dates / usable_cores()))


def _with_time_for(dates: int, job: Job) -> Job:
    each = _PROTECTED_SECONDS_A_DATE if job.request.protection else SECONDS_A_DATE
    return replace(job, request=replace(job.request, time_limit=each * dates, seed=job.request.seed + 1))


def _only(workbook: Workbook, dates: Collection[dt.date]) -> Workbook:
    deliveries = tuple(d for d in workbook.deliveries if d.date in dates)
    return replace(workbook, deliveries=deliveries, actuals=Actuals(workbook.actuals.before(min(dates))))


def _agreed(job: Job) -> list[Work]:
    days = SevenDays(job.workbook.centre, job.request.date or dt.date.today())
    return [work for work in days.rota.duties if days.is_overtime(work)]


def _earlier_hours(history: History, centre: str, workbook: Workbook, first: dt.date) -> Counter[str]:
    """From the latest plan for each earlier date. The overtime that the rota itself shows is left out."""
    since = str(first - dt.timedelta(days=DAYS_A_WEEK * _WEEKS_REMEMBERED))
    hours, dates_seen, on_the_rota = Counter[str](), set[dt.date](), set(workbook.centre.rota.duties)
    for run in history.weeks():
        if (run.centre, run.state) == (centre, State.FINISHED) and since <= (run.date or "") < str(first):
            job = history.job(run.id)
            if week := history.outcome(run.id, job).week:
                days = SevenDays(job.workbook.centre, week.first)
                dates = {
                    day.date for day in week.days if day.date < first and not day.plan.draft
                } - dates_seen
                for work in (*week.overtime, *_agreed(job)):
                    if work.date in dates and work not in on_the_rota:
                        hours[work.name] += days.hours(work)  # type: ignore[assignment]
                dates_seen |= dates
    return hours
