"""The Own plan sheet: workers by area, with a column for each period."""

from collections.abc import Sequence

from ...domain.centre import OwnPlan, WorkArea
from .. import limits
from ..quantities import Kind, Quantity
from ..table import Table
from .known import Known


def read_own_plan(table: Table, known: Known, areas: Sequence[WorkArea]) -> OwnPlan | None:
    starts, crews = table.time_headers(), {area.name: area.crew for area in areas}
    seen = set()
    for column, time in starts.items():
        if time in seen:
            message = "This time heads more than one column."
            table.refuse(table.layout.row, column, message, "Keep one column for each time.")
        seen.add(time)
    count = table.numbers(*starts, holding=Quantity(Kind.AMOUNT, most=limits.MOST_UNITS * 100))
    names = {row: table.required(row, "Work area", known.area, "") for row in table.rows}
    table.refuse_repeats({row: name for row, name in names.items() if name}, lambda name: f'"{name}"')
    plan = []
    for row, name in names.items():
        workers = {column: table.optional(row, column, count) or 0 for column in starts}
        crew = crews.get(name, 1)
        if odd := [(row, column) for column, number in workers.items() if number % crew]:
            message = f'"{name}" works in crews of {crew}, so these counts are rounded down.'
            table.warn(odd, message, f"Use multiples of {crew}.", "crews")
        plan.append((name, tuple(map(int, workers.values()))))
    return OwnPlan(tuple(starts.values()), tuple(plan)) if plan and starts else None
