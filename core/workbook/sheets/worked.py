"""The Worked sheet: what each area got through, and in how many hours."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median

from ...domain.actuals import Worked, is_believable_rate
from ...domain.centre import WorkArea
from ..table import Table
from ..values.dates import Dates
from ..values.words import NOTHING
from .known import Known

# What the hours may really be in, by how many times the stated rate that makes an area seem to work at.
_OTHER_UNITS = {24: "days, as Excel keeps 7:30", 8: "whole duties", 1 / 60: "minutes", 1 / 3600: "seconds"}
_NEAR_A_UNIT = 1.6  # as a factor either way
_IMPOSSIBLY_FAST = 8  # times the stated rate, even for one row


def read_worked(table: Table, known: Known, dates: Dates, areas: Sequence[WorkArea]) -> tuple[Worked, ...]:
    amount = table.numbers("Items")
    hours, found = table.numbers("Worker hours"), {}
    for row in table.rows:
        if all(
            cell is None or cell in NOTHING
            for cell in (table.cell(row, "Items"), table.cell(row, "Worker hours"))
        ):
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
    _warn_of_unbelievable_rates(table, found, {area.name: area for area in areas})
    return tuple(found.values())


def _warn_of_unbelievable_rates(table: Table, found: dict[int, Worked], areas: dict[str, WorkArea]) -> None:
    """One slow row may be an idle day. An area that is always far out has its hours in another unit."""
    ratios: dict[str, dict[int, float]] = defaultdict(dict)
    for row, one in found.items():
        if one.items and one.worker_hours and (area := areas.get(one.area)):
            ratios[one.area][row] = area.crew * one.items / one.worker_hours / area.items_per_unit_hour
    odd = {}
    for by_row in ratios.values():
        is_usually_sound = is_believable_rate(median(by_row.values()))
        for row, ratio in by_row.items():
            if ratio > _IMPOSSIBLY_FAST or not (is_usually_sound or is_believable_rate(ratio)):
                odd[row] = ratio
    if not odd:
        return
    row = sorted(odd, key=odd.__getitem__)[len(odd) // 2]
    size = f"{odd[row]:,.0f} times" if odd[row] > 1 else f"1/{1 / odd[row]:,.0f} of"
    units = [
        unit for ratio, unit in _OTHER_UNITS.items() if 1 / _NEAR_A_UNIT < odd[row] / ratio < _NEAR_A_UNIT
    ]
    hint = f"They may be in {units[0]}. " if units else ""
    message = f'By these Items and Worker hours, "{found[row].area}" worked at {size} its stated throughput.'
    remedy = f"Was that meant? {hint}Type everyone's hours added up, like 7.5 or 7:30."
    table.warn([table.spot(one, "Worker hours") for one in odd], message, remedy)
