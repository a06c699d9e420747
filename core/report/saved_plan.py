"""Read one plan back from the JSON that `plan --json` printed."""

import datetime as dt
import json
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field, NonNegativeInt

from ..domain.clock import MINUTES_A_DAY
from ..domain.day import Day
from ..domain.plan import Approach, Plan, Status
from ..domain.problems import InputError, Problem, refusal
from ..domain.roster import Booked, Card, Duty, Past, Spell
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


class _Duty(BaseModel):
    team: str
    cost: _Cost
    start: _Period | None = Field(None, alias="from")
    end: _Period | None = Field(None, alias="to")
    skills: list[str] = []

    def as_duty(self) -> Duty:
        hours = None if self.start is None or self.end is None else (self.start, self.end)
        return Duty(self.team, self.cost, hours, tuple(self.skills))


class _Plan(BaseModel):
    approach: str
    delayed: float = 0.0
    draft: bool = False
    units: dict[str, list[NonNegativeInt]]
    people_by_team: dict[str, Annotated[int, Field(ge=0, le=1_000_000)]] | None = None
    cost: _Cost | None = None
    duties: list[_Duty] = []
    roster: list[_Line] = []
    from_period: NonNegativeInt = 0


class _Report(BaseModel):
    date: dt.date | None = None
    period_minutes: int
    input: str | None = None
    plans: list[_Plan]


@dataclass(frozen=True)
class SavedPlan:
    name: str
    report: _Report
    chosen: _Plan

    def on(self, day: Day) -> Plan:
        """With the delay that it claimed. An area that it leaves out has no units."""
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
        units = {area: tuple(self.chosen.units.get(area, [0] * day.periods)) for area in day.areas}
        table = np.array(list(units.values()))
        peaks = shift_peaks(day, table)
        figures = self.chosen.delayed, 0.0, sum(peaks.values()), count_changes(day, table), peaks
        return Plan(
            Approach.EARLIER,
            Status.GIVEN,
            *figures,
            units,
            details={"input": self.report.input},
            estimated=True,
            share_searched=0 if self.chosen.draft else 1,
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
