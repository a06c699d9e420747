"""Staffings that are only scored: the baseline, Own plan, and a re-plan's earlier plan."""

from collections.abc import Iterable
from concurrent.futures import Future
from functools import cached_property, partial

from ..domain.arrays import Ints
from ..domain.plan import Approach, Plan
from ..evaluate.baseline import baseline_units
from ..evaluate.own_plan import own_units
from ..evaluate.score import NO_SHORTCUTS, Evaluation, Shortcuts, estimate, evaluate
from ..model.program import Program
from ..model.simulation import prompt_flow
from ..model.situation import Situation
from ..solve.background import Background
from ..system.deadline import Deadline


def baseline_to_draw(dawn: Situation) -> Plan:
    """Only its staffing is of use: it has no people yet, which take seconds to book."""
    units = baseline_units(dawn.network)
    unbooked = Evaluation(dawn, units, prompt_flow(dawn.network, units), None, is_exact=False)
    return unbooked.plan(Approach.UKMC, with_mail=False)


class GivenPlans:
    """Each is scored in the background."""

    def __init__(self, staffings: dict[Approach, tuple[Situation, Ints]]) -> None:
        self._shortcuts, self._background = NO_SHORTCUTS, Background(cores=len(staffings))
        self._staffings = staffings
        self._scoring: dict[Approach, Future[Plan]] = {}

    @classmethod
    def of_the_centre(cls, dawn: Situation) -> "GivenPlans":
        staffings = {Approach.UKMC: (dawn, baseline_units(dawn.network))}
        if own := dawn.workbook.own_plan:
            staffings[Approach.OWN] = dawn, own_units(dawn.day, own)
        return cls(staffings)

    def share(self, program: Program, background: Background, deadline: Deadline) -> None:
        """Use a solver's model, and take turns with its relaxations."""
        self._shortcuts, self._background = Shortcuts(program=program, deadline=deadline), background

    def start(self, approaches: Iterable[Approach]) -> None:
        for approach in approaches:
            if approach in self._staffings and approach not in self._scoring:
                self._scoring[approach] = self._background.start(approach, partial(self._score, approach))

    def plan(self, approach: Approach) -> Plan:
        self.start([approach])
        return self._scoring[approach].result()

    def scored(self) -> list[Plan]:
        self.start(self._staffings)
        return [self.plan(approach) for approach in self._staffings]

    def so_far(self) -> list[Plan]:
        done = {approach: future.result() for approach, future in self._scoring.items() if future.done()}
        return list((self._estimates | done).values())

    @cached_property
    def _estimates(self) -> dict[Approach, Plan]:
        """None on a rostered day, where even an estimate has to book people, and would hold the search up."""
        quick = {
            a: staffing for a, staffing in self._staffings.items() if not staffing[0].day.labour.is_rostered
        }
        return {a: estimate(*staffing).plan(a, with_mail=False) for a, staffing in quick.items()}

    def _score(self, approach: Approach) -> Plan:
        return evaluate(*self._staffings[approach], shortcuts=self._shortcuts).plan(approach)
