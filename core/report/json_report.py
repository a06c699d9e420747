"""The JSON that `plan --json` prints. Keys may be added, but never changed or removed."""

from typing import Any

from ..domain.plan import Plan, Result


def to_json(result: Result) -> dict[str, Any]:
    """A result as plain data, ready for `json.dumps`."""
    return {
        "date": result.date.isoformat() if result.date else None,
        "period_minutes": result.period_minutes,
        "warnings": [str(warning) for warning in result.warnings],
        "plans": [plan_json(plan) for plan in result.plans],
    }


def plan_json(plan: Plan) -> dict[str, Any]:
    return {
        "approach": str(plan.approach),
        "status": str(plan.status),
        "seconds": round(plan.seconds, 2),
        "delayed": plan.delayed,
        "uncompleted": plan.uncompleted,
        "workers": plan.workers,
        "changes": plan.changes,
        "workers_by_shift": dict(plan.workers_by_shift),
        "stages": [
            {"objective": str(s.objective), "value": s.value, "bound": s.bound, "seconds": s.seconds}
            for s in plan.stages
        ],
        "broken_rules": list(plan.broken_rules),
        "units": {area: list(units) for area, units in plan.units.items()},
    }
