"""Collect problems as they are found, and tell each mistake once however often it recurs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from ..domain.problems import InputError, Problem

_SPELT_OUT = 8  # different values with the same fault, before the rest are only counted
_RANGES_SHOWN = 4
Spot = tuple[int, int | None]  # row, and column unless the whole row is meant


class Located(NamedTuple):
    """A problem, and the rows of its sheet that it is about."""

    problem: Problem
    rows: tuple[int, ...] = ()

    @property
    def by_row(self) -> Problem:
        """For a table whose columns have no letters."""
        return replace(self.problem, cells=_where([(row, None) for row in self.rows]))


class Notes:
    """Problems of one severity."""

    def __init__(self) -> None:
        self._found: dict[tuple[str, str], dict[tuple[str, str], list[Spot]]] = defaultdict(dict)

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, sheet: str, spots: Iterable[Spot], message: str, remedy: str = "", kind: str = "") -> None:
        """Problems of one `kind` are the same mistake with different values."""
        self._found[sheet, kind or message].setdefault((message, remedy), []).extend(spots)

    def take_in(self, other: "Notes", placed: Callable[[Spot], Spot] = lambda spot: spot) -> None:
        for (sheet, kind), variants in other._found.items():
            for text, spots in variants.items():
                self.add(sheet, map(placed, spots), *text, kind)

    def problems(self) -> tuple[Problem, ...]:
        return tuple(found.problem for found in self.located())

    def located(self) -> tuple[Located, ...]:
        found = []
        for (sheet, _), variants in self._found.items():
            if len(variants) > _SPELT_OUT:
                message, remedy = next(iter(variants))
                more = f"{message} There are {len(variants) - 1:,} more like it."
                variants = {(more, remedy): [spot for spots in variants.values() for spot in spots]}
            for text, spots in variants.items():
                rows = tuple(sorted({row for row, _ in spots}))
                found.append(Located(Problem(sheet, _where(spots), *text), rows))
        return tuple(found)


@dataclass(frozen=True)
class Findings:
    errors: Notes = field(default_factory=Notes)
    warnings: Notes = field(default_factory=Notes)
    assumptions: Notes = field(default_factory=Notes)
    unread: Notes = field(default_factory=Notes)  # those warnings that are of what is not read about people

    def take_in(self, other: "Findings", placed: Callable[[Spot], Spot] = lambda spot: spot) -> None:
        for name, notes in vars(self).items():
            notes.take_in(getattr(other, name), placed)

    def warn_of_unread(self, sheet: str, spots: Sequence[Spot], message: str, remedy: str) -> None:
        self.warnings.add(sheet, spots, message, remedy)
        self.unread.add(sheet, spots, message, f"{remedy} This may be the cause of the other problems.")

    def problems(self) -> tuple[Problem, ...]:
        """A refusal shows no warnings, so it has what is not read beside the faults that this may cause."""
        return (*self.errors.problems(), *self.unread.problems()) if self.errors else ()

    def notes(self) -> tuple[tuple[Problem, ...], tuple[Problem, ...]]:
        return self.warnings.problems(), self.assumptions.problems()

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(self.problems())


def _where(spots: list[Spot]) -> str:
    """Such as "E3", "E3–E40, E52" or "rows 14–16"."""
    runs: list[list[int]] = []
    for column, row in sorted({(-1 if column is None else column, row) for row, column in spots}):
        if runs and runs[-1][0] == column and runs[-1][2] == row - 1:
            runs[-1][2] = row
        else:
            runs.append([column, row, row])
    parts = []
    for column, first, last in runs[:_RANGES_SHOWN]:
        letter = get_column_letter(min(column + 1, 18278)) if column >= 0 else ""
        parts.append(f"{letter}{first}" + (f"–{letter}{last}" if last > first else ""))
    hidden = sum(last - first + 1 for _, first, last in runs[_RANGES_SHOWN:])
    text = ", ".join(parts) + (f" and {hidden:,} more" if hidden else "")
    if runs and runs[0][0] < 0:
        return ("row " if text.isdigit() else "rows ") + text
    return text
