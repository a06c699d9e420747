"""Tables in a web page, which many systems export under the name .xls."""

import email
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from .. import limits
from ..cells import Cell, Merge, Sheet
from .text import text_cell

_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)
_STRUCK = re.compile("line-through", re.IGNORECASE)
_CLASS_RULE = re.compile(r"\.([\w-]{1,100})\s*\{([^{}]*)\}")
_LINE_ENDS = ("p", "div", "br", "caption", "h1", "h2", "h3", "h4", "h5", "h6")


def read_web_page(text: str, name: str) -> Sheet:
    """Every table, one under another and with the text between them, as Excel opens such a file."""
    reader = _Reader(Sheet(name))
    reader.feed(_page_in_archive(text) if is_web_archive(text) else text)
    reader.close()
    reader.end_row()
    reader.sheet.fill_merged(reader.merges)
    return reader.sheet


def is_web_archive(text: str) -> bool:
    return text.lstrip()[:13].casefold() == "mime-version:"


def _page_in_archive(text: str) -> str:
    pages = []
    for part in email.message_from_bytes(text.lstrip().encode("utf-8")).walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(content, bytes):
            pages.append(content.decode(part.get_content_charset("utf-8"), "replace"))
    return "".join(pages)


@dataclass
class _Row:
    """The row that is being read. The text so far belongs to its last cell."""

    number: int = 1
    cells: list[Cell] = field(default_factory=list)
    text: list[str] = field(default_factory=list)
    in_cell: bool = False
    width: int = 1  # of the last cell
    struck: bool = False


class _Reader(HTMLParser):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet, self.merges, self._row = sheet, list[Merge](), _Row()
        self._covered_until: dict[int, int] = {}  # by column, the last row of a cell that spans rows
        self._classes: dict[str, str] = {}
        self._unseen = ""  # the open tag whose text is not on the page
        self._in_hidden_group = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        class_styles = [self._classes.get(name, "") for name in given.get("class", "").split()]
        style = given.get("style", "") + "".join(class_styles)
        is_hidden = "hidden" in given or bool(_HIDDEN.search(style))
        if tag in ("script", "style", "title", "xml"):
            self._unseen = tag
        elif tag in ("table", "tbody"):
            self.end_row()
            self._in_hidden_group = is_hidden or (tag == "tbody" and self._in_hidden_group)
        elif tag == "tr":
            self.end_row()
            self._row.struck = bool(_STRUCK.search(style))
            if is_hidden or self._in_hidden_group:
                self.sheet.hidden_rows.add(self._row.number)
        elif tag in ("td", "th"):
            self._start_cell(_span(given.get("rowspan", "")), _span(given.get("colspan", "")))
            if is_hidden:
                self.sheet.hidden_columns.add(len(self._row.cells))
        elif tag in _LINE_ENDS:
            self._end_line()
        if self._row.in_cell and (self._row.struck or tag in ("s", "del", "strike") or _STRUCK.search(style)):
            self.sheet.struck.add((self._row.number, len(self._row.cells)))

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row()
            if tag == "table":
                self._covered_until.clear()
        elif tag in _LINE_ENDS:
            self._end_line()

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._classes.update(_CLASS_RULE.findall(data))
        elif not self._unseen:
            self._row.text.append(data)

    def end_row(self) -> None:
        self._end_cell()
        if self._row.cells:
            self.sheet.add_row(self._row.number, self._row.cells)
            self._row = _Row(self._row.number + 1)

    def _end_line(self) -> None:
        if self._row.in_cell or self._row.cells:
            self._row.text.append(" ")
        else:
            self.end_row()

    def _start_cell(self, height: int, width: int) -> None:
        self._end_cell()
        row = self._row
        while self._covered_until.get(len(row.cells), 0) >= row.number:
            row.cells.append(None)
        row.in_cell, row.width, left = True, width, len(row.cells)
        if left > limits.MOST_COLUMNS:
            raise limits.too_many_cells(self.sheet.name)
        if height * width > 1:
            bottom = row.number + height - 1
            self.merges.append((row.number, left, bottom, left + width - 1))
            self._covered_until |= dict.fromkeys(range(left, left + width), bottom)

    def _end_cell(self) -> None:
        row = self._row
        text = " ".join("".join(row.text).split())
        if row.in_cell or (text and not row.cells):
            row.cells += [text_cell(text), *[None] * (row.width - 1)]
        row.text, row.in_cell, row.width = [], False, 1


def _span(text: str) -> int:
    return max(1, int(text)) if re.fullmatch("[0-9]{1,4}", text) else 1
