"""Numbers, also as text with thousands separators or a decimal comma."""

import math
import re
import unicodedata
from collections.abc import Iterable

from ..cells import BLANKS, Cell
from .fault import Doubt, Fault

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
    """Reads a column of counts. 30,250 and 30.250 are thousands unless the column shows decimals.

    They are decimals too if thousands would be more than is `believable`. In a column of `whole` numbers,
    that holds only for the likes of 4.000.
    """

    def __init__(self, column: Iterable[Cell], believable: float = math.inf, whole: bool = False) -> None:
        self.assumed: dict[str, str] = {}  # by mark
        self._decimal: set[str] = set()
        self._grouping: set[str] = set()
        self._either_way: set[str] = set()
        self._has_fractions = False
        for cell in column:
            if isinstance(cell, str):
                self._learn(tidy(cell))
            elif isinstance(cell, float) and math.isfinite(cell):
                self._has_fractions |= not cell.is_integer()
        self._guessed = self._marks_of_too_many(believable, whole) - self._decimal - self._grouping
        self._decimal |= self._guessed

    def __call__(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return _finite(cell)
        text = tidy(cell)
        if either := _EITHER_WAY.fullmatch(text):
            return self._settle(text, either[1])
        if grouped := _GROUPED.fullmatch(text):
            return decimal(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
        return decimal(text)

    def doubt(self, cell: Cell) -> Doubt | None:
        either = _EITHER_WAY.fullmatch(tidy(cell)) if self._guessed and isinstance(cell, str) else None
        if not either or either[1] not in self._guessed:
            return None
        reading = f"is read as {self(cell):.10g}, because thousands would be too many"
        return Doubt("decimals", reading, "If you do mean thousands, type them with no separator.")

    def _marks_of_too_many(self, believable: float, whole: bool) -> set[str]:
        texts = self._either_way
        if whole and not all(t.endswith(".000") or (t.endswith(",000") and len(texts) > 1) for t in texts):
            return set()
        return {text[-4] for text in texts if int(text[:-4] + text[-3:]) > believable}

    def _learn(self, text: str) -> None:
        if text.isdigit():
            return
        if _EITHER_WAY.fullmatch(text):
            self._either_way.add(text)
        elif grouped := _GROUPED.fullmatch(text):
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
        if mark in self._guessed:
            return value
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
