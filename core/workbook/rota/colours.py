"""Colour is never read, so warn of the cells where it seems to say something."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from ..cells import shown
from ..table import Table
from .entries import Entry


def warn_of_colours(table: Table, entries: Sequence[Entry]) -> None:
    """Of cells filled unlike their row, their column and, unless blank, the others with their text."""
    fills = table.sheet.fills
    seen: dict[Hashable, Counter[object]] = defaultdict(Counter)

    def groups(entry: Entry) -> list[Hashable]:
        return [("row", entry.spot[0]), ("column", entry.spot[1]), shown(entry.cell).casefold()]

    for entry in entries:
        for group in groups(entry):
            seen[group][fills.get(entry.spot)] += 1

    def stands_out(entry: Entry) -> bool:
        fill, (row, column, text) = fills.get(entry.spot), (seen[group] for group in groups(entry))
        is_shading = any(2 * line[fill] > line.total() and len(line) == 1 for line in (row, column))
        return fill is not None and not is_shading and (entry.cell is None or len(text) > 1)

    if spots := [entry.spot for entry in entries if stands_out(entry)]:
        message = "These cells are coloured unlike the rest, and colour is not read."
        table.warn(spots, message, "If it means leave or another duty, type that in.")
