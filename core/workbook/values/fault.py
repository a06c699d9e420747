"""Why one cell could not be read, or may have been misread."""

from typing import NamedTuple


class Fault(ValueError):
    """`problem` follows the quoted value, as in: "fast" is not a number."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy


class Doubt(NamedTuple):
    """`reading` follows the quoted value too. Doubts of one `kind` in a column make one warning."""

    kind: str
    reading: str
    remedy: str
