"""Staffings that are only scored: the baseline, Own plan, and a re-plan's earlier plan."""

from concurrent.futures import Future
from functools import cached_property, partial

from ...domain.arrays import Ints
from ...domain.plan import Approach, Plan
from ...evaluate.baseline import baseline_units, own_units
from ...evaluate.score import NO_SHORTCUTS, Evaluation, Shortcuts, estimate, evaluate
from ...model.program import Program
from ...model.simulation import prompt_flow
from ...model.situation import Situation
from ...system.deadline import Deadline
from ...system.threads import Background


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

    def start(self) -> None:
        for approach in self._staffings:
            if approach not in self._scoring:
                self._scoring[approach] = self._background.start(approach, partial(self._score, approach))

    def plan(self, approach: Approach) -> Plan:
        self.start()
        return self._scoring[approach].result()

    def as_it_stands(self, approach: Approach) -> Plan:
        """Quickly, as a start for a search."""
        return estimate(*self._staffings[approach]).plan(approach)

    def scored(self) -> list[Plan]:
        return [self.plan(approach) for approach in self._staffings]

    def so_far(self) -> list[Plan]:
        done = {approach: future.result() for approach, future in self._scoring.items() if future.done()}
        return list((self._estimates | done).values())

    @cached_property
    def _estimates(self) -> dict[Approach, Plan]:
        """Only of those whose people take no solver to book, which would hold the search up."""
        return {
            approach: estimate(now, units).plan(approach, with_mail=False)
            for approach, (now, units) in self._staffings.items()
            if now.rest.labour.plain_booking(now.day.crew @ units)
        }

    def _score(self, approach: Approach) -> Plan:
        return evaluate(*self._staffings[approach], shortcuts=self._shortcuts).plan(approach)
