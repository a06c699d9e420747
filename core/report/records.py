"""What a file of past days holds, said before it is recorded."""

import datetime as dt
from collections.abc import Collection

from ..workbook.records import Records


def records_sentences(records: Records, entered: Collection[tuple[str, str]]) -> list[str]:
    """`entered` has each kind and date that has an entry already."""
    sentences = []
    for kind, rows in records.by_kind.items():
        if dates := sorted({str(row.date) for row in rows}):
            when = f"{len(dates)} dates, from {dates[0]} to {dates[-1]}" if dates[1:] else dates[0]
            said = f"{kind}: {sum(row.items for row in rows):,.0f} items on {when}."
            if again := sum((kind, date) in entered for date in dates):
                said += f" It replaces the entry for {f'{again} of them' if dates[1:] else 'that date'}."
            sentences.append(said)
    return sentences


def dates_to_come(records: Records, today: dt.date) -> list[str]:
    dates = [d.date for d in records.arrived if d.date] + [row.date for row in records.worked]
    if (last := max(dates, default=today)) > today:
        return [f"There are rows for {last}, which is still to come. Check the order of day and month."]
    return []
