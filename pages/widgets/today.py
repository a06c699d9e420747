"""A saved centre's day as one window has it, with what is slow to work out kept between drawings."""

import datetime as dt
from dataclasses import dataclass

import streamlit as st

from core.diary.actions import Action
from core.diary.diary import Diary
from core.diary.record import InForce, Record
from core.domain.centre import MailRecord
from core.domain.roster import Card
from core.runs import sample_day
from core.runs.centres import saved_key
from core.runs.job import Job
from core.runs.today import PlanInForce, floor_of, load_plan_in_force
from core.samples import SAMPLE_DAY
from core.system import clocks
from core.today.floor import Floor
from core.today.moment import Moment

from . import diary, gate, navigation, services

SAMPLE_RUN = "the sample's run"


@dataclass(frozen=True)
class Today:
    """There is no `floor` until a plan is in force. `changed` are the cards that its re-plan altered."""

    centre_id: str
    name: str
    diary: Diary
    moment: Moment
    floor: Floor | None
    changed: tuple[Card, ...]

    @classmethod
    def of(cls, centre_id: str, date: dt.date, clock: dt.datetime) -> "Today":
        stamp, name = services.diaries(centre_id).stamp(), services.centres().names()[centre_id]
        read = services.diary(centre_id, date)
        moment = Moment.of(read.grid, date, clock)
        if not (plan := read.on(date).plan):
            return cls(centre_id, name, read, moment, None, ())
        in_force = _in_force(plan, plan.run, plan.place, date)
        floor = _floor(read, moment, in_force, centre_id, (stamp, read.seen), date, moment.minutes)
        return cls(centre_id, name, read, moment, floor, in_force.changed)

    @property
    def date(self) -> dt.date:
        return self.moment.date

    @property
    def record(self) -> Record:
        return self.diary.on(self.date)

    def enter(self, action: Action) -> None:
        diary.enter(self.centre_id, self.diary, action)

    def start(self, job: Job, what: str = "") -> None:
        name = f"{self.name}, {what}" if what else self.name
        services.history().add(job, name, saved_key(self.centre_id), gate.user())


def offer_the_sample() -> None:
    hint = "Saves a small synthetic centre with a rota of 18 people, so that you can run its shift."
    if st.button("Try a sample day under way", icon=":material/schedule:", help=hint):
        started = sample_day.start(services.history(), SAMPLE_DAY, clocks.wall_clock(), gate.user())
        centre_id, st.session_state[SAMPLE_RUN] = started
        navigation.open_today(centre_id)


def forget_what_was_decoded() -> None:
    for cached in (_in_force, _floor, _past):
        cached.clear()


@st.cache_resource(show_spinner=False, max_entries=4)
def _in_force(_plan: InForce, run_id: str, place: int | None, date: dt.date) -> PlanInForce:
    return load_plan_in_force(services.history(), _plan, date)


@st.cache_resource(show_spinner=False, max_entries=4)
def _floor(
    _diary: Diary,
    _moment: Moment,
    _in_force: PlanInForce,
    centre_id: str,
    stamp: tuple[object, ...],
    date: dt.date,
    minutes: int,
) -> Floor | None:
    return floor_of(
        _diary, _moment, _in_force, _past(centre_id, date, services.looking_back(centre_id).stamp())
    )


@st.cache_resource(show_spinner=False, max_entries=4)
def _past(centre_id: str, date: dt.date, stamp: tuple[object, ...]) -> MailRecord:
    return services.looking_back(centre_id).mail_before(date)
