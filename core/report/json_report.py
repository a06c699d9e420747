"""The JSON that `plan --json` prints. Keys may be added, but never changed or removed."""

from dataclasses import asdict
from typing import Any

from ..domain.day import Day
from ..domain.plan import Plan, Result
from ..domain.roster import BookedTeam, Card
from ..people.roster import make_roster


def to_json(result: Result, roster: bool = False) -> dict[str, Any]:
    """A result as plain data, ready for `json.dumps`. `roster` adds who stands where."""
    return {
        "date": result.date.isoformat() if result.date else None,
        "period_minutes": result.period_minutes,
        "input": result.day.fingerprint,
        "forced": max((plan.forced for plan in result.plans), default=0.0),
        "warnings": [str(warning) for warning in result.warnings],
        **(_overtime_json(result.day, result.plans[0]) if result.plans else {}),
        "plans": [
            plan_json(plan) | _overtime_json(result.day, plan) | _people_json(result, plan, roster)
            for plan in result.plans
        ],
    }


def _overtime_json(day: Day, plan: Plan) -> dict[str, Any]:
    groups = {name: group for name, (_, group) in day.labour.groups.items() if group.is_overtime}
    if not (groups and day.date and plan.booked):
        return {}
    overtime = [
        {"name": name, "date": day.date.isoformat(), "team": team}
        | ({"agreed": True} if team in groups and name in groups[team].names[: groups[team].least] else {})
        for name, team in plan.booked.overtime
    ]
    return {"overtime": overtime}


def plan_json(plan: Plan) -> dict[str, Any]:
    return {
        "approach": str(plan.approach),
        "status": str(plan.status),
        **({"draft": True} if plan.draft else {}),
        "seconds": round(plan.seconds, 2),
        "delayed": plan.delayed,
        "uncompleted": plan.uncompleted,
        "workers": plan.workers,
        "headcount": plan.headcount,
        "changes": plan.changes,
        "workers_by_shift": dict(plan.workers_by_shift),
        **_booked_json(plan),
        "stages": [
            {"objective": str(s.objective), "value": s.value, "bound": s.bound, "seconds": s.seconds}
            for s in plan.stages
        ],
        "broken_rules": list(plan.broken_rules),
        "notes": list(plan.notes),
        **_where_given(plan),
        "units": {area: list(units) for area, units in plan.units.items()},
    }


def _where_given(plan: Plan) -> dict[str, Any]:
    protection = plan.protection and asdict(plan.protection)
    further = {
        "caps": plan.caps and dict(plan.caps),
        "caps_met": plan.caps_met,
        "knee": plan.knee,
        "protection": protection and {key: value for key, value in protection.items() if value is not None},
        "is_the_level": plan.is_the_level,
        "odds": plan.odds and asdict(plan.odds),
        "edits": [list(edit) for edit in plan.edits] or None,
        "searched": None if plan.searched else False,
        "input": plan.made_for,
    }
    return {key: value for key, value in further.items() if value is not None}


def _booked_json(plan: Plan) -> dict[str, Any]:
    if not plan.booked:
        return {}
    people = {"people_by_team": plan.people_by_team and dict(plan.people_by_team)}
    cost = {"cost": plan.cost, "cost_is_hours": plan.booked.cost_is_hours} if plan.booked.is_priced else {}
    return {**people, **cost, "duties": [_duty_json(duty) for duty in plan.booked.duties]}


def _duty_json(duty: BookedTeam) -> dict[str, Any]:
    """So that a re-plan knows a team that has since been renamed or deleted."""
    hours = {"from": duty.hours[0], "to": duty.hours[1]} if duty.hours else {}
    return {"team": duty.team, **hours, "cost": duty.cost, "skills": list(duty.skills)}


def _people_json(result: Result, plan: Plan, roster: bool) -> dict[str, Any]:
    """A re-plan always has its roster, so that the next re-plan can keep to it."""
    if not (roster or plan.past):
        return {}
    lines = [_line_json(line) for line in make_roster(result.day, plan)]
    return {"roster": lines, "from_period": plan.past.now} if plan.past else {"roster": lines}


def _line_json(line: Card) -> dict[str, Any]:
    spells = [{"area": spell.area, "from": spell.start, "to": spell.end} for spell in line.spells]
    data: dict[str, Any] = {"shift": line.shift, "worker": line.worker, "spells": spells}
    if line.team is not None:
        data |= {"team": line.team, "breaks": [{"from": start, "to": end} for start, end in line.breaks]}
    data |= {"arrives": line.arrives} if line.arrives else {}
    return data if line.left is None else data | {"left": line.left}
