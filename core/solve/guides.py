"""Which relaxations a run has time for. Each gives a guide or a bound, and the search waits for neither."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ..domain.plan import CHANGES, COST, DELAYED, Caps, Objective
from ..model.cutovers import choose_cut_overs, cut_overs_of
from ..system.deadline import Deadline
from .background import Background
from .guide import Guide
from .pool import Origin
from .relaxations import Relaxations
from .search.cooling import is_small
from .settings import SOLVER

_THE_ONLY_GUIDE, _BY_AREAS = "the only guide", "bounds by area"


class Guides:
    """`end` is the run's deadline: a relaxation may outlast the stage that asked for it."""

    def __init__(
        self,
        relaxations: Relaxations,
        background: Background,
        end: Deadline,
        origin: Callable[[], Origin],
    ) -> None:
        self._relaxations, self._background, self._origin = relaxations, background, origin
        self._pool, self._day, self._is_small = relaxations.pool, relaxations.day, is_small(relaxations.day)
        self._end = replace(end, pointless=lambda: self._pool.is_closed)
        self.found: dict[Objective, Guide] = {}
        self._suited: dict[Objective, list[list[int]]] = {}
        # On such a day a relaxation takes much of the run, so one serves every stage.
        labour = self._day.labour
        self.has_only_one = labour.is_rostered and labour.is_limited and not self._is_small

    def seconds_for(self, *objectives: Objective) -> float:
        """A rough forecast of the time of one relaxation that measures these objectives."""
        size = self._relaxations.program.size / SOLVER.reference_columns
        seconds = float(SOLVER.reference_seconds * size**SOLVER.growth_power)
        if self._day.labour.is_rostered:
            seconds *= SOLVER.slower_with_people
        return seconds * SOLVER.slower_with_changes if CHANGES in objectives else seconds

    def is_coming(self, objective: Objective) -> bool:
        return self._background.is_running(_THE_ONLY_GUIDE if self.has_only_one else objective)

    def nearest(self, objective: Objective, caps: Caps) -> Guide | None:
        """By whether a stage's plans are more like those with the fewest workers or the fewest changes."""
        found, nearest = dict(self.found), objective
        if caps:
            start = self._pool.best([objective], caps)
            excess = {o: (start.figures[o] + 1) / (self._pool.least(o) + 1) for o in (COST, CHANGES)}
            nearest = CHANGES if CHANGES in found and excess[CHANGES] < excess[COST] else COST
        return found.get(nearest) or next(reversed(found.values()), None)

    def start_the_only_one(self, cut_overs: list[int]) -> None:
        def find() -> None:
            if self._has_time(SOLVER.time_for_guide) and (
                guide := self._relaxations.only_guide(cut_overs, self._end)
            ):
                self.found = dict.fromkeys((DELAYED, COST, CHANGES), guide)
                self._relaxations.bound_by_only_guide()

        self._background.start(_THE_ONLY_GUIDE, find)

    def start_for_delay(self, cut_overs: list[int]) -> None:
        until = self._until_proven(DELAYED, {})
        self._background.start(DELAYED, partial(self._find, DELAYED, {}, [cut_overs], self._origin(), until))

    def start_for(self, objectives: Sequence[Objective], proving: bool) -> None:
        """A guide and a bound for each objective that leads an order."""
        relaxations, pool = self._relaxations, self._pool
        held = relaxations.conditions(COST, {})
        by_areas = partial(relaxations.bound_by_areas, (COST, CHANGES), held)
        if self.has_only_one:  # while that guide is compiled, these would hold the search up for seconds
            self._background.start_at_once((_BY_AREAS, tuple(held.items())), by_areas)
            relaxations.bound_by_only_guide()
            return
        by_areas()
        # In a re-plan the guide also keeps near the earlier plan, so it is needed regardless.
        wanted = [o for o in objectives if self._day.reference is not None or not pool.is_proven(o)]
        # A lack of people holds the delay above its bound, so relaxed plans are no guide.
        is_short = self._day.labour.is_limited and pool.delay_gap > 1 and not self._is_small
        unguided = [] if is_short else [o for o in wanted if o not in self.found]
        for objective in unguided:
            self._background.start(objective, partial(self._find_suited, objective, held, self._origin()))
        for objective in wanted if proving else ():
            if objective not in unguided or not relaxations.guide_bounds(objective):
                self.start_bound(objective, {}, branching_share=1 / len(objectives) ** 2)

    def start_bound(self, objective: Objective, caps: Caps, branching_share: float = 0) -> None:
        """It goes on to branch on the cut-overs, for that share of the time that is left."""
        held, until = self._relaxations.conditions(objective, caps), self._until_proven(objective, caps)
        times = SOLVER.time_for_capped_bound if caps else SOLVER.time_for_bound

        def prove() -> None:
            if objective is DELAYED or self._has_time(times, objective, *caps):
                branches = branching_share and not self._is_small and objective is not COST
                self._relaxations.bound(
                    objective, held, until, until.share(branching_share) if branches else None
                )

        self._background.start((objective, tuple(held.items())), prove, pressing=False)

    def suited_cut_overs(self, objective: Objective) -> list[list[int]]:
        """Those that suit the objective, and then those known to allow the least delay."""
        if objective not in self._suited:
            known = cut_overs_of(self._day, self._pool.best([DELAYED]).units)
            cuts = self._relaxations.cuts(self._pool.most_delayed)
            network = self._relaxations.program.network.on(self._day)
            prices = cuts.tether_changes if objective is CHANGES else ()
            suited = choose_cut_overs(network, self._end.share(SOLVER.cut_over_share), known, prices)
            self._suited[objective] = [suited, known] if suited != known else [known]
        return self._suited[objective]

    def _find_suited(self, objective: Objective, held: Caps, origin: Origin) -> None:
        times = SOLVER.time_for_changes_guide if objective is CHANGES else SOLVER.time_for_guide
        if self._has_time(times, objective):
            self._find(objective, held, self.suited_cut_overs(objective), origin, self._end)

    def _find(
        self, objective: Objective, held: Caps, choices: list[list[int]], origin: Origin, until: Deadline
    ) -> None:
        for cut_overs in choices:
            if not until.passed and (
                guide := self._relaxations.guide(objective, held, cut_overs, origin, until)
            ):
                self.found = self.found | {objective: guide}
                return

    def _has_time(self, times: float, *objectives: Objective) -> bool:
        return self._end.remaining > times * self.seconds_for(*objectives)

    def _until_proven(self, objective: Objective, caps: Caps) -> Deadline:
        return replace(
            self._end, pointless=lambda: self._pool.is_closed or self._pool.is_proven(objective, caps)
        )
