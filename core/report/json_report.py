"""The JSON that `plan --json` prints. Keys may be added, but never changed or removed."""

from typing import Any

from ..domain.plan import Plan, Result
from ..domain.roster import Duty
from ..people.lines import Line
from ..people.roster import make_roster


def to_json(result: Result, roster: bool = False) -> dict[str, Any]:
    """A result as plain data, ready for `json.dumps`. `roster` adds who stands where."""
    return {
        "date": result.date.isoformat() if result.date else None,
        "period_minutes": result.period_minutes,
        "input": result.day.fingerprint,
        "warnings": [str(warning) for warning in result.warnings],
        "plans": [plan_json(plan) | _people_json(result, plan, roster) for plan in result.plans],
    }


def plan_json(plan: Plan) -> dict[str, Any]:
    return {
        "approach": str(plan.approach),
        "status": str(plan.status),
        **({"draft": True} if plan.draft else {}),
        "seconds": round(plan.seconds, 2),
        "delayed": plan.delayed,
        "uncompleted": plan.uncompleted,
        "workers": plan.workers,
        "changes": plan.changes,
        "workers_by_shift": dict(plan.workers_by_shift),
        **_booked_json(plan),
        "stages": [
            {"objective": str(s.objective), "value": s.value, "bound": s.bound, "seconds": s.seconds}
            for s in plan.stages
        ],
        "broken_rules": list(plan.broken_rules),
        "notes": list(plan.notes),
        **plan.details,
        "units": {area: list(units) for area, units in plan.units.items()},
    }


def _booked_json(plan: Plan) -> dict[str, Any]:
    if not plan.booked:
        return {}
    people = {"people_by_team": plan.people_by_team and dict(plan.people_by_team)}
    cost = {"cost": plan.cost, "cost_is_hours": plan.booked.cost_is_hours} if plan.booked.is_priced else {}
    return {**people, **cost, "duties": [_duty_json(duty) for duty in plan.booked.duties]}


def _duty_json(duty: Duty) -> dict[str, Any]:
    """So that a re-plan knows a team that has since been renamed or deleted."""
    hours = {"from": duty.hours[0], "to": duty.hours[1]} if duty.hours else {}
    return {"team": duty.team, **hours, "cost": duty.cost, "skills": list(duty.skills)}


def _people_json(result: Result, plan: Plan, roster: bool) -> dict[str, Any]:
    """A re-plan always has its roster, so that the next re-plan can keep to it."""
    if not (roster or plan.past):
        return {}
    lines = [_line_json(line) for line in make_roster(result.day, plan)]
    return {"roster": lines, "from_period": plan.past.now} if plan.past else {"roster": lines}


def _line_json(line: Line) -> dict[str, Any]:
    spells = [{"area": spell.area, "from": spell.start, "to": spell.end} for spell in line.spells]
    data: dict[str, Any] = {"shift": line.shift, "worker": line.worker, "spells": spells}
    if line.team is not None:
        data |= {"team": line.team, "breaks": [{"from": start, "to": end} for start, end in line.breaks]}
    return data if line.left is None else data | {"left": line.left}
