"""What is entered after a day's run, and the job that follows. A saved centre's goes in its diary."""

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from ..diary.diary import Diary
from ..diary.record import Listed
from ..diary.steps import Change, with_facts
from ..domain.centre import Delivery, Workbook
from ..domain.clock import clock_text, short_date
from ..domain.plan import Plan
from . import follow_ups
from .diaries import Diaries
from .in_force import with_the_latest_facts
from .job import Job


@dataclass(frozen=True)
class ChangedDay:
    """For a centre with no diary, whose facts are all in the job."""

    job: Job
    plans: tuple[Plan, ...]
    plan: Plan  # that is being worked to

    @property
    def workbook(self) -> Workbook:
        """The day as it stands. Each change is given as a workbook made `after` this one."""
        return self.job.workbook

    @property
    def without_a_list(self) -> Workbook:
        return self.job.workbook

    def plan_again(self, after: Workbook) -> Job:
        return follow_ups.plan_again(self.job, after, self.plans)

    def replan(self, after: Workbook, now: int, gone_home: Collection[str] = ()) -> Job:
        return follow_ups.replan_without(self.job, self.plan, after, now, gone_home)


@dataclass(frozen=True)
class ChangedDiaryDay(ChangedDay):
    """`diary` is as it would be with the plan in force. Nothing is entered unless its job can be made."""

    diaries: Diaries
    diary: Diary
    date: dt.date

    @cached_property
    def workbook(self) -> Workbook:
        return with_the_latest_facts(self.job, self.diary, self.date, is_begun=True)

    @cached_property
    def without_a_list(self) -> Workbook:
        return with_the_latest_facts(self.job, self.diary, self.date, is_begun=True, is_listed=False)

    def plan_again(self, after: Workbook) -> Job:
        workbook = with_the_latest_facts(self.job, self._with(self.diary, after), self.date)
        job = super().plan_again(workbook)
        self._enter(after, f"A change to {short_date(self.date)}")
        return job

    def replan(self, after: Workbook, now: int, gone_home: Collection[str] = ()) -> Job:
        diary = self._with(self.diary, after, now, gone_home)
        workbook = with_the_latest_facts(self.job, diary, self.date, is_begun=True)
        job = super().replan(
            replace(workbook, backlog=after.backlog, warnings=()), now, diary.on(self.date).gone_home
        )
        gone = f". Gone home: {', '.join(gone_home)}" if gone_home else ""
        self._enter(after, f"A change to {short_date(self.date)} at {clock_text(now)}{gone}", now, gone_home)
        return job

    def _enter(
        self, after: Workbook, about: str, now: int | None = None, gone_home: Collection[str] = ()
    ) -> None:
        self.diaries.take(
            lambda diary: Change(self._with(diary, after, now, gone_home)),
            [self.date],
            about,
            self.diary.seen,
        )

    def _with(
        self, diary: Diary, after: Workbook, now: int | None = None, gone_home: Collection[str] = ()
    ) -> Diary:
        """With whatever differs from the day as it stands. `now` is a re-plan's time."""
        date, record = self.date, diary.on(self.date)
        old, new = self.workbook.centre, after.centre
        if _rounded(after.deliveries) != _rounded(self.workbook.deliveries):
            mail = tuple(replace(d, date=date) for d in after.deliveries)
            whole_day = {"forecast": mail, "source": "a change to the day", "expected": ()}
            diary = with_facts(diary, date, **(whole_day if now is None else {"expected": mail}))
        if outages := [replace(outage, date=date) for outage in new.outages if outage not in old.outages]:
            diary = with_facts(diary, date, outages=tuple(dict.fromkeys((*record.outages, *outages))))
        if new.shifts != old.shifts:
            diary = with_facts(diary, date, staff_available={s.name: s.staff_available for s in new.shifts})
        if listed := Listed.if_changed(old, new):
            diary = with_facts(diary, date, listed=listed)
        if now is not None:
            gone = dict.fromkeys(gone_home, now) | dict(record.gone_home)
            diary = with_facts(diary, date, gone_home=gone, counts=after.backlog)
        return diary


def _rounded(deliveries: Collection[Delivery]) -> list[tuple[str, str, int, float]]:
    return sorted((d.stream, d.area, d.time, round(d.items, 3)) for d in deliveries)
