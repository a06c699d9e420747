"""Read a plan back from its JSON: one that `plan --json` printed, or one in the history."""

import datetime as dt
import json
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field, NonNegativeInt

from ..domain.clock import MINUTES_A_DAY
from ..domain.day import Day
from ..domain.plan import Approach, Odds, Plan, Stage, Status, Verdict
from ..domain.problems import InputError, Problem, refusal
from ..domain.roster import Booked, BookedTeam, Card, Past, Spell
from ..domain.staffing import shift_peaks
from ..domain.terms import count_changes
from ..domain.wording import counted
from ..workbook.files.source import Source, load
from ..workbook.limits import MOST_UNITS

_Cost = Annotated[float, Field(ge=0, allow_inf_nan=False)]
_Period = Annotated[int, Field(ge=0, le=2 * MINUTES_A_DAY)]


class _Span(BaseModel):
    start: NonNegativeInt = Field(alias="from")
    end: NonNegativeInt = Field(alias="to")


class _Spell(_Span):
    area: str


class _Line(BaseModel):
    shift: str
    worker: str
    spells: list[_Spell]
    team: str | None = None
    breaks: list[_Span] = []
    left: NonNegativeInt | None = None
    arrives: _Period = 0


class _Duty(BaseModel):
    team: str
    cost: _Cost
    start: _Period | None = Field(None, alias="from")
    end: _Period | None = Field(None, alias="to")
    skills: list[str] = []

    def as_duty(self) -> BookedTeam:
        hours = None if self.start is None or self.end is None else (self.start, self.end)
        return BookedTeam(self.team, self.cost, hours, tuple(self.skills))


class PlanData(BaseModel):
    """A program that makes a plan of its own need give only the approach and the units."""

    approach: str
    status: Status = Status.GIVEN
    delayed: float = 0.0
    uncompleted: float = 0.0
    workers: int = 0
    stages: tuple[Stage, ...] = ()
    broken_rules: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    caps: dict[str, int | float] | None = None
    caps_met: bool | None = None
    knee: bool | None = None
    protection: Verdict | None = None
    is_the_level: bool | None = None
    odds: Odds | None = None
    edits: tuple[tuple[str, int, int, int], ...] = ()
    searched: bool = True
    input: str | None = None
    draft: bool = False
    units: dict[str, list[NonNegativeInt]]
    people_by_team: dict[str, Annotated[int, Field(ge=0, le=1_000_000)]] | None = None
    cost: _Cost | None = None
    duties: list[_Duty] = []
    roster: list[_Line] = []
    from_period: NonNegativeInt = 0

    def on(self, day: Day, approach: Approach) -> Plan:
        """With the delay that it claimed. An area that it leaves out has no units."""
        units = {area: tuple(self.units.get(area, [0] * day.periods)) for area in day.areas}
        table = np.array(list(units.values()))
        peaks = shift_peaks(day, table)
        return Plan(
            approach=approach,
            status=self.status,
            delayed=self.delayed,
            uncompleted=self.uncompleted,
            workers=self.workers or sum(peaks.values()),
            changes=count_changes(day, table),
            workers_by_shift=peaks,
            units=units,
            stages=self.stages,
            broken_rules=self.broken_rules,
            notes=self.notes,
            caps=self.caps,
            caps_met=self.caps_met,
            knee=self.knee,
            protection=self.protection,
            is_the_level=self.is_the_level,
            odds=self.odds,
            edits=self.edits,
            searched=self.searched,
            made_for=self.input,
            share_searched=0 if self.draft or not self.searched else 1,
        )


class _Report(BaseModel):
    date: dt.date | None = None
    period_minutes: int
    input: str | None = None
    forced: _Cost = 0.0
    plans: list[PlanData]


@dataclass(frozen=True)
class SavedPlan:
    name: str
    report: _Report
    chosen: PlanData

    def on(self, day: Day) -> Plan:
        """As the earlier plan, whose day may have changed since."""
        remedy = "Use a plan made for this centre and these shifts."
        areas = [*self.chosen.units, *(spell.area for line in self.chosen.roster for spell in line.spells)]
        faults = [
            f'"{area}" is not on the Work areas sheet.'
            for area in dict.fromkeys(areas)
            if area not in day.areas
        ]
        rows = self.chosen.units.values()
        faults += [
            f"It has {counted(n, 'period')}, and the day has {day.periods}."
            for n in {len(row) for row in rows} - {day.periods}
        ]
        if any(max(row, default=0) > MOST_UNITS for row in rows):
            faults.append("It has more units than any area can.")
        if faults:
            raise InputError(Problem(self.name, "", fault, remedy) for fault in faults)
        return replace(
            self.chosen.on(day, Approach.EARLIER),
            status=Status.GIVEN,
            stages=(),
            made_for=self.report.input,
            forced=self.report.forced,
            estimated=True,
            booked=self._booked(day) if day.labour.is_rostered else None,
            past=self._past(day) if self.chosen.roster else None,
        )

    def _booked(self, day: Day) -> Booked:
        duties = tuple(duty.as_duty() for duty in self.chosen.duties)
        return Booked(self.chosen.people_by_team, day.labour.is_priced, self.chosen.cost, duties=duties)

    def _past(self, day: Day) -> Past:
        cards = (
            Card(
                line.shift,
                line.worker,
                tuple(Spell(s.area, s.start, s.end) for s in line.spells),
                line.team,
                tuple((b.start, b.end) for b in line.breaks),
                line.left,
                arrives=line.arrives,
            )
            for line in self.chosen.roster
        )
        return Past(min(self.chosen.from_period, day.periods), tuple(cards))


def read_saved_plan(source: Source, approach: str | None) -> SavedPlan:
    """Of a trade-off's plans, the key `tradeoff` gives the first."""
    upload = load(source)
    try:
        # Through json, which also takes the UTF-16 that PowerShell's > writes.
        report = _Report.model_validate(json.loads(upload.data))
    except (ValueError, RecursionError):
        raise refusal(
            upload.name,
            "This is not the JSON of a plan.",
            "Save what the command plan prints with --json, and give that file.",
        ) from None
    chosen = next(
        (plan for plan in report.plans if approach is None or plan.approach == approach.lower()), None
    )
    if chosen is None:
        held = ", ".join(dict.fromkeys(plan.approach for plan in report.plans))
        raise refusal(upload.name, f'It has no plan by the approach "{approach}".', f"Choose from: {held}.")
    return SavedPlan(upload.name, report, chosen)
