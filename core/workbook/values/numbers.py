"""Numbers, also as text with thousands separators or a decimal comma."""

import math
import re
import unicodedata
from collections.abc import Iterable

from ..cells import BLANKS, Cell
from .fault import Fault

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(
    r"([+-]?[1-9]\d{0,2}([., '’_])(?:\d{3}\2|\d{2}\2)*\d{3})(?:(?!\2)([.,])(\d+))?", re.ASCII
)
_NOT_A_NUMBER = "is not a number", "Type a number, such as 1200."


def tidy(text: str) -> str:
    """Without stray spaces, the apostrophe that marks text, or a typographic minus."""
    return unicodedata.normalize("NFKC", text.strip(BLANKS)).removeprefix("'").replace("\u2212", "-")


class Counts:
    """Reads a column of counts. 30,250 and 30.250 are thousands unless the column shows decimals."""

    def __init__(self, column: Iterable[Cell]) -> None:
        self.assumed: dict[str, str] = {}  # by mark
        self._decimal: set[str] = set()
        self._grouping: set[str] = set()
        self._has_fractions = False
        for cell in column:
            if isinstance(cell, str):
                self._learn(tidy(cell))
            elif isinstance(cell, float) and math.isfinite(cell):
                self._has_fractions |= not cell.is_integer()

    def __call__(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return _finite(cell)
        text = tidy(cell)
        if either := _EITHER_WAY.fullmatch(text):
            return self._settle(text, either[1])
        if grouped := _GROUPED.fullmatch(text):
            return decimal(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
        return decimal(text)

    def _learn(self, text: str) -> None:
        if text.isdigit() or _EITHER_WAY.fullmatch(text):
            return
        if grouped := _GROUPED.fullmatch(text):
            self._grouping.add(grouped[2])
            self._decimal.update(grouped[3] or "")
        elif _PLAIN.fullmatch(text.replace(",", ".")):
            self._decimal.update(mark for mark in ".," if mark in text)

    def _settle(self, text: str, mark: str) -> float:
        is_decimal, is_grouping = mark in self._decimal, mark in self._grouping
        if is_decimal and is_grouping or (self._has_fractions and not self._decimal and not is_grouping):
            problem = "could be thousands or a decimal, and the column has both kinds of number"
            raise Fault(problem, "Type it with no thousands separator.")
        value = decimal(text if is_decimal else text.replace(mark, ""))
        why = ", because the column has other decimals" if is_decimal else ""
        role = "a decimal point" if is_decimal else "a thousands separator"
        self.assumed.setdefault(mark, f'"{mark}" is read as {role}, so "{text}" is {value:.10g}{why}.')
        return value


def number_in(cell: Cell) -> float | None:
    """A cell's number, read without the help of its column. None if it has none."""
    try:
        return Counts([cell])(cell)
    except Fault:
        return None


def decimal(cell: Cell) -> float:
    """A number in which a comma or a point can only be the decimal mark."""
    if not isinstance(cell, str):
        return _finite(cell)
    text = tidy(cell).replace(",", ".")
    if not _PLAIN.fullmatch(text):
        raise Fault(*_NOT_A_NUMBER)
    return _finite(float(text))


def _finite(cell: Cell) -> float:
    if isinstance(cell, bool) or not isinstance(cell, int | float) or not abs(cell) < 1e300:
        raise Fault(*_NOT_A_NUMBER)
    return float(cell)
