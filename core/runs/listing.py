"""The history as a table, and plans from several runs as one set."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd

from ..domain.day import Day
from ..domain.plan import Plan
from .database import moment_text
from .history import Run


def history_table(runs: Sequence[Run], chosen: Collection[str]) -> pd.DataFrame:
    table = pd.DataFrame([
        {
            "Name": run.name,
            "Day": run.date or "",
            "Items": round(run.items),
            "State": run.state.capitalize(),
            "People/changes": run.headline,
            "Chosen": run.id in chosen,
            "Planned": planned_at(run),
            "By": run.owner,
        }
        for run in runs
    ])  # fmt: skip
    return table if any(run.owner for run in runs) else table.drop(columns="By")


def planned_at(run: Run) -> str:
    return moment_text(run.created)


def lettered(plans_by_run: Sequence[Mapping[str, Plan]]) -> dict[str, Plan]:
    """Plans named after their run's place in the list: A, B and so on."""
    return {
        f"{chr(65 + i)}: {name}": plan for i, plans in enumerate(plans_by_run) for name, plan in plans.items()
    }


def line_up(days: Sequence[Day]) -> bool:
    """Whether these days' plans can be drawn on the same axes."""
    return (
        len({(day.areas, day.grid, day.crew.tobytes(), day.items_per_unit_period.tobytes()) for day in days})
        == 1
    )
