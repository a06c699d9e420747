"""A saved centre's date on the first screen. What is given there goes in its diary when it is planned."""

import datetime as dt
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.diary.given import Given
from core.diary.record import Listed
from core.domain.centre import Workbook
from core.report.calendar import in_force_sentence
from core.runs.in_force import from_the_diary
from core.runs.job import Job

from . import choices, diary, in_force, navigation, services
from .intake import Intake
from .messages import lines
from .waiting import waiting_mail


class DiaryDay:
    def __init__(self, given: Intake, centre_id: str, date: dt.date) -> None:
        self._given, self._centre_id, self._date = given, centre_id, date
        self._new = Given.of(given.workbook, given.source.removeprefix("Read from "), date)
        diary.follow(centre_id)
        self._seen = services.diary(centre_id, date, *self._new.dates)
        self._trial = self._new.step(self._seen).diary

    def with_all_that_is_known(self, notes: DeltaGenerator) -> Intake | None:
        """None if the date has no forecast."""
        date, read, record = self._date, self._given.workbook, self._trial.on(self._date)
        if not record.forecast:
            notes.text(f"There is no forecast for {choices.long_date(date)} yet.")
            return None
        with notes:
            self._say_what_the_diary_has()
        known = self._trial.workbook([date])
        workbook = replace(
            known, warnings=read.warnings + known.warnings, assumptions=read.assumptions + known.assumptions
        )
        return replace(
            self._given, workbook=workbook, source=self._given.source or f"From the diary ({record.source})"
        )

    def without_a_list(self, workbook: Workbook) -> Workbook:
        return replace(workbook, centre=self._trial.workbook([self._date], is_listed=False).centre)

    def start(self, ready: Intake, job: Job, name: str) -> None:
        """The run reads the diary, once that has all that was given."""

        def plan() -> None:
            planned = from_the_diary(job, services.diary(self._centre_id, self._date), self._date)
            read = ready.workbook
            workbook = replace(planned.workbook, warnings=read.warnings, assumptions=read.assumptions)
            navigation.open_run(ready.start(replace(planned, workbook=workbook), name))

        listed = Listed.if_changed(self._trial.workbook([self._date]).centre, ready.workbook.centre)
        diary.enter(self._centre_id, self._seen, self._new.action(self._date, listed), plan)

    def _say_what_the_diary_has(self) -> None:
        centre_id, seen, date = self._centre_id, self._seen, self._date
        diary.ask_about_agencies(centre_id, self._trial, date)
        if plan := seen.on(date).plan:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(in_force_sentence(plan), width="stretch")
                if st.button("Open the plan in force"):
                    in_force.open_the_plan(plan, date)
        lines(self._new.sentences(seen) if self._new.rota.people else self._new.replacing(seen))
        waiting_mail(centre_id, self._trial, date)
