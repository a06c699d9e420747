"""A linear or integer program as matrices."""

from dataclasses import dataclass, replace

from scipy import sparse

from ..domain.arrays import Flags, Floats, Ints

ABSENT = -1  # in a table of columns, where a variable has none


@dataclass(frozen=True, eq=False)
class Rows:
    """lower <= matrix @ x <= upper."""

    matrix: sparse.csr_array
    lower: Floats
    upper: Floats

    def take(self, rows: Flags) -> "Rows":
        return Rows(self.matrix[rows], self.lower[rows], self.upper[rows])


@dataclass(frozen=True, eq=False)
class Formulation:
    """Minimise cost @ x + offset. The objective's figure is that times `scale`."""

    cost: Floats
    offset: float
    scale: float
    rows: tuple[Rows, ...]
    lower: Floats
    upper: Floats
    integer: Flags

    def adding(self, *rows: Rows) -> "Formulation":
        return replace(self, rows=self.rows + rows)

    def bounding(self, columns: Ints, lower: Floats | Ints, upper: Floats | Ints) -> "Formulation":
        """With new bounds on a table of columns."""
        present, lowest, highest = columns != ABSENT, self.lower.copy(), self.upper.copy()
        lowest[columns[present]], highest[columns[present]] = lower[present], upper[present]
        return replace(self, lower=lowest, upper=highest)
