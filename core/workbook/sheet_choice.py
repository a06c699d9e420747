"""Which of a file's sheets holds a table. One that the manager can see comes before a hidden one."""

from collections.abc import Callable, Sequence

from .cells import Sheet
from .schema import LAYOUTS, RECORDS, ROTA, Layout, heading_key

_OUR_OWN_SHEETS = {"instructions", "lists"}


def is_named(sheet: Sheet, layout: Layout) -> bool:
    return heading_key(sheet.name) in layout.sheet.keys


def describes_centre(sheets: Sequence[Sheet]) -> bool:
    return any(is_named(sheet, layout) for sheet in sheets if not sheet.separator for layout in LAYOUTS[1:])


def unknown_titles(sheets: Sequence[Sheet]) -> list[str]:
    known = _OUR_OWN_SHEETS.union(*(layout.sheet.keys for layout in (*LAYOUTS, *RECORDS, ROTA)))
    return [sheet.name for sheet in sheets if heading_key(sheet.name) not in known]


def named_sheets(sheets: Sequence[Sheet], layout: Layout) -> list[Sheet]:
    """Those whose names fit best."""
    named = _visible_first([sheet for sheet in sheets if is_named(sheet, layout)])
    return [sheet for sheet in named if heading_key(sheet.name) == heading_key(layout.name)] or named


def lone_sheets(sheets: Sequence[Sheet], layout: Layout, fits: Callable[[Sheet], bool]) -> list[Sheet]:
    """In a file that is read for only one table, which may call its sheet anything."""
    named = named_sheets(sheets, layout)
    if named and (not named[0].hidden or describes_centre(sheets)):
        return named
    filled = [sheet for sheet in sheets if sheet.rows]
    fitting = [sheet for sheet in filled if fits(sheet)]
    return [sheet for sheet in fitting if not sheet.hidden] or named or fitting or _visible_first(filled)[:1]


def _visible_first(sheets: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if not sheet.hidden] or sheets
