"""The Worked sheet: what each area got through, and in how many hours."""

from collections import Counter

from ...domain.actuals import Worked
from .. import limits
from ..table import Table
from ..values.dates import Dates
from .known import Known


def read_worked(table: Table, known: Known, dates: Dates) -> tuple[Worked, ...]:
    amount = table.amounts("Items", most=limits.MOST_ITEMS)
    hours, found = table.hours("Worker hours", most=limits.MOST_WORKER_HOURS), {}
    for row in table.rows:
        if table.cell(row, "Items") is None and table.cell(row, "Worker hours") is None:
            table.assume([(row, None)], "Rows with no Items and no Worker hours are passed over.")
            continue
        date = table.required(row, "Date", dates, None)
        area, shift = (
            table.required(row, "Work area", known.area, ""),
            table.optional(row, "Shift", known.shift),
        )
        figures = table.required(row, "Items", amount, 0.0), table.required(row, "Worker hours", hours, 0.0)
        if date and row not in table.spoilt:
            found[row] = Worked(date, area, *figures, shift)
    counts = Counter((one.date, one.area, one.shift) for one in found.values())
    for row, one in found.items():
        if counts[one.date, one.area, one.shift] > 1:
            message = f'"{one.area}" is listed more than once for {one.date}, and the rows are added up.'
            table.warn([(row, None)], message, "Delete any that is a duplicate.", "repeat")
    return tuple(found.values())
