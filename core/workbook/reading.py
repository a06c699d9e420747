"""What was understood of a file, with what the manager needs to see how, and to point at the rest."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, TypeVar

from ..domain.centre import Centre
from ..domain.problems import InputError
from .cells import Sheet
from .findings import Findings
from .layout import Answers, Layout, is_needed
from .schema import Schema
from .table import Table

T = TypeVar("T")


class ReadSheet(NamedTuple):
    """A sheet, its layout if it has one, and the rows and the columns that were read."""

    sheet: Sheet
    layout: Layout | None = None
    rows: Collection[int] = ()
    columns: Collection[int] = ()

    @classmethod
    def of(cls, table: Table) -> "ReadSheet":
        return cls(table.sheet, table.layout, {table.layout.row, *table.rows}, table.used_columns)


@dataclass(frozen=True)
class Reading(Generic[T]):
    """Its sheets, statuses and unknown words are only ever to be shown, and never stored."""

    so_far: T
    summary: str
    kind: Schema
    sheets: Sequence[ReadSheet]
    findings: Findings
    statuses: Mapping[str, str | None] = field(default_factory=dict)  # None for one that needs an answer
    unknown: Sequence[str] = ()

    def checked(self) -> T:
        """Raises InputError with every problem found."""
        if problems := self.findings.problems():
            raise InputError(problems)
        return self.so_far


def with_layout_answers(centre: Centre, answers: Answers) -> Centre:
    return replace(centre, layout_answers=tuple((dict(centre.layout_answers) | dict(answers)).items()))


def warn_of_unread_sheets(
    name: str, sheets: Iterable[Sheet], kind: Schema, answers: Answers, findings: Findings
) -> None:
    """In a file about people."""
    if unread := [f'"{s.name}"{" (hidden)" * s.hidden}' for s in sheets if is_needed(s, kind, answers)]:
        message = f"{'These sheets are' if unread[1:] else 'This sheet is'} not read: {', '.join(unread)}."
        remedy = "If it changes who works, give it the template's name and headings, or move its rows."
        findings.warn_of_unread(name, [], message, remedy)
