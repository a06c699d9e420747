"""Why one cell could not be read."""


class Fault(ValueError):
    """`problem` follows the quoted value, as in: "fast" is not a number."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy
