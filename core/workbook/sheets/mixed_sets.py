"""Notice a Forecast that is really several: two sites, forecast and actual, or two tables on a sheet."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from operator import attrgetter

from ...domain.centre import Delivery
from ...domain.clock import clock_text
from ..cells import shown
from ..layout import titles_above
from ..leftovers import REMARKS, column_name, unread_columns
from ..table import Table
from ..values.names import name_key
from ..values.numbers import number_in
from ..values.stamps import split_stamp
from .working_day import Found

_SET_HEADINGS = re.compile(
    r"\b(site|cent(re|er)|depot|plant|facility|hub|office|region|scenario|version|measure|series|status|case"
    r"|actual|weekday|day)s?\b",
    re.IGNORECASE,
)
_MOST_QUOTED = 4
_TITLE_ROWS = 3  # how far above its header a title may stand
_Key = Callable[[Delivery], Hashable]
_date: _Key = attrgetter("date")
_slot: _Key = attrgetter("date", "stream", "area", "time")


def warn_of_repeats(table: Table, found: Found) -> None:
    counts = Counter(delivery for row, delivery in found if delivery.items and row not in table.spoilt)
    for row, d in found:
        if counts[d] > 1:
            message = (
                f'The delivery of {d.items:,.0f} "{d.stream}" at {clock_text(d.time)} is listed more than '
                "once, and each counts."
            )
            table.warn([(row, None)], message, "Delete any that is a duplicate.", "repeat")


def warn_of_sets(table: Table, found: Found) -> None:
    """Of each column that is not read, but sorts the rows of a day into sets."""
    for column, cells in sorted(unread_columns(table).items()):
        labels = {row: shown(cells.get(row)) for row, _ in found}
        has_words = any(number_in(cell) is None for cell in cells.values())  # numbers have their own warning
        if has_words and _splits_the_rows(table.heading(column), found, labels):
            message = (
                f"{column_name(table, column)} is ignored, so its sets of rows "
                f"({_quoted(label or 'blank' for label in labels.values())}) are added together."
            )
            remedy = "If they are different sites, days or versions, keep only the rows to be planned."
            table.warn([(table.layout.row, column)], message, remedy, "sets")


def check_for_second_table(table: Table, found: Found) -> None:
    """A title or a repeated header among the rows starts another table, unless it is only a page break."""
    if not found:
        return
    first, last = found[0][0], table.rows[-1]
    breaks = sorted(row for row in (*table.notes, *table.repeated_headers) if first < row < last)
    part = {row: bisect_left(breaks, row) for row, _ in found}
    if not breaks or _is_decided_by(_date, found, part):
        return
    titles = [table.notes[row] for row in breaks if row in table.notes]
    titles += _titles_beside(table, breaks)
    if not titles and _is_decided_by(_slot, found, part):
        return
    titles = [*titles_above(table.sheet, table.layout.row), *titles]
    named = f" ({_quoted(titles)})" if titles else ""
    spots, remedy = [(row, None) for row in breaks], "Keep one table, and put the dates in a Date column."
    if len({parts[0] for title in titles if (parts := split_stamp(title))}) > 1 and not found[0][1].date:
        message = f"The sheet has tables for several dates{named}, which would be added together."
        table.findings.errors.add(table.sheet.name, spots, message, remedy)
    else:
        # Where the rows below cannot be read, this is the likely cause, and belongs in the refusal.
        is_refused = any(row > breaks[0] for row in table.spoilt)
        notes = table.findings.errors if is_refused else table.findings.warnings
        message = f"The sheet seems to have more than one table{named}, and they are added together."
        notes.add(table.sheet.name, spots, message, remedy)


def _titles_beside(table: Table, breaks: list[int]) -> list[str]:
    """What stands just above a repeated header, and is no part of the table."""
    taken = {*table.rows, *table.totals, *table.notes, *table.repeated_headers}
    above = (row for start in breaks for row in range(start - _TITLE_ROWS, start))
    rows = [row for row in above if row in table.sheet.rows and row > table.layout.row and row not in taken]
    return [shown(cell) for row in rows for cell in table.sheet.rows[row] if re.search(r"\w", shown(cell))]


def _splits_the_rows(heading: str, found: Found, labels: dict[int, str]) -> bool:
    labels = {row: name_key(text) for row, text in labels.items()}
    if _is_decided_by(_date, found, labels):
        return False
    if _SET_HEADINGS.search(heading) or not _is_decided_by(_slot, found, labels):
        return True
    # Remarks and references are about single rows. A stream's type or a time's shift adds nothing.
    if REMARKS.search(heading) or 2 * len(set(labels.values())) > len(labels):
        return False
    is_shift = "shift" in heading.casefold() and _is_decided_by(lambda d: d.time, found, labels)
    return not is_shift and not _is_decided_by(lambda d: (d.stream, d.area), found, labels)


def _is_decided_by(key: _Key, found: Found, labels: Mapping[int, Hashable]) -> bool:
    """Whether deliveries with the same key always have the same label."""
    seen: dict[Hashable, Hashable] = {}
    return all(seen.setdefault(key(delivery), labels[row]) == labels[row] for row, delivery in found)


def _quoted(texts: Iterable[str]) -> str:
    different = list(dict.fromkeys(texts))
    more = " and others" if len(different) > _MOST_QUOTED else ""
    return ", ".join(f'"{text[:60]}"' for text in different[:_MOST_QUOTED]) + more
