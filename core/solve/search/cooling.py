"""One cooling of a walk, from hot to cold. This is the whole of the search's control."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...domain.day import Day
from ...domain.plan import CHANGES, Objective
from ...domain.terms import MailTerm
from ...model.flow import ROUNDING_ITEMS
from ...system.deadline import Deadline, now
from ..settings import STEERING, Preset
from .caution import Caution
from .levelling import Levelling
from .penalties import Penalties
from .queue_rules import serve_urgent_first
from .walk import Aim, Found, Walk

_FEWEST_CELLS, _MOST_CELLS = 200, 100_000  # so that rounds are not all overhead, and notice their deadline
_FEWEST_ADJUSTMENTS, _WORK_PER_SECOND = 100, 2e7
_LOOK_EVERY, _LEARN_EVERY = 10, 3  # adjustments, between two looks at the best plan, or at the skills
_LONGEST_ADVANCE = 0.02  # of a cooling. A pause, as to measure a plan, must not jolt the penalties.
_TRIES_TO_LAND, _NEARLY_COVERED = 10, 2  # the second is in worker-periods
_SHOWING = 0.25  # of what is left of a cooling, between two offers of the walk as it stands


class Reading(NamedTuple):
    """How a walk stood at one moment, for those who want to see why a run went as it did."""

    progress: float
    temperature: float
    kept_share: float  # of the moves tried since the last reading
    over: int
    leeway: float
    over_penalty: float
    late_penalty: float
    caution: float
    figures: dict[Objective, float]
    best: float


@dataclass(frozen=True, slots=True)
class Effort:
    """A cooling lasts to the deadline, or for an amount of `work` if that is given and there is time."""

    deadline: Deadline
    work: int | None = None

    def between_adjustments(self, day: Day) -> int:
        usual = STEERING.work_per_cell * min(_MOST_CELLS, free_cells(day))
        whole = self.work or self.deadline.remaining * _WORK_PER_SECOND
        return int(min(usual, whole / _FEWEST_ADJUSTMENTS + 1))

    def progress(self, chunk: int) -> Iterator[float]:
        began, seconds, done = now(), self.deadline.remaining, 0
        while not self.deadline.passed and done < (self.work or np.inf):
            elapsed = min(1.0, (now() - began) / seconds)
            # Counted work makes a run repeat, so the clock takes over only once time is plainly short.
            yield max(done / self.work, 2 * elapsed - 1) if self.work else elapsed
            done += chunk


def free_cells(day: Day) -> int:
    """The size of the search, which its efforts are in proportion to."""
    return max(_FEWEST_CELLS, int(np.count_nonzero(day.max_units > day.min_units)))


def cool(
    walk: Walk,
    aim: Aim,
    preset: Preset,
    levelling: Levelling,
    effort: Effort,
    offer: Callable[[Found], bool],
    caution: Caution | None,
) -> list[Reading]:
    """Anneal, and `offer` each better plan, which says whether the plan was taken.

    At first the walk is steered to have more workers on the floor than people, by a leeway. That shrinks
    to nothing, and the walk repairs what is left.
    """
    day = walk.network.day
    chunk = effort.between_adjustments(day)
    penalties, readings = Penalties(walk, aim, preset), list[Reading]()
    sound, astray_for = walk.staffing.units.copy() if walk.is_on_time else None, 0
    is_at_fewest = CHANGES in aim.at_their_least
    patience = STEERING.patience_at_fewest if is_at_fewest else STEERING.patience
    over_at_first, before, next_showing = walk.over, 0.0, _SHOWING
    in_reach: Found | None = None  # its latest plan that would keep the caps, given people enough
    for count, progress in enumerate(effort.progress(chunk), start=1):
        hot = preset.hot * penalties.warmth**aim.boldness
        walk.weights.temperature = day.crew.min() * preset.cold * (hot / preset.cold) ** (1 - progress)
        walk.run(chunk)
        if walk.cover.is_learning and not caution:
            _land(walk, chunk // (2 * _TRIES_TO_LAND), offer)

        left = max(0, 1 - progress / STEERING.repair_from)
        for_the_gain = _leeway(walk, aim, preset, caution) * left
        leeway = for_the_gain + over_at_first * left**6  # a start that is far over comes down early
        penalties.adjust(min(progress - before, _LONGEST_ADVANCE), leeway)
        levelling.adjust(progress, for_the_gain, leeway)
        before = progress
        if is_at_fewest:
            walk.keep_to_its_best(CHANGES)

        if walk.is_on_time and (walk.is_within(CHANGES) or not is_at_fewest):
            sound, astray_for = walk.staffing.units.copy(), 0
        elif sound is not None and not aim.trades_delay and (astray_for := astray_for + 1) > patience:
            walk.set_units(sound)  # some lateness, or a last change, takes several moves at once to mend
            astray_for = 0
        if walk.is_on_time and walk.is_within(CHANGES):
            in_reach = walk.as_it_stands
        if count % STEERING.reorder_every == 0:
            serve_urgent_first(walk)
        if count % _LEARN_EVERY == 0:
            walk.learn_the_skills_that_are_short()
        if progress >= next_showing and in_reach and (not caution or caution.is_due):
            next_showing = progress + _SHOWING * (1.05 - progress)
            walk.hand_over_topped_up(in_reach, offer)
            in_reach = None
        if count % _LOOK_EVERY == 0:
            if not caution:
                walk.hand_over_best(offer)
            elif caution.is_due or caution.has_news:
                walk.hand_over_best(offer)
                caution.adjust(progress)
            readings.append(_reading(walk, aim, progress, leeway, penalties, caution))
    walk.hand_over_best(offer)
    if in_reach:
        walk.hand_over_topped_up(in_reach, offer)
    return readings


def _land(walk: Walk, work: int, offer: Callable[[Found], bool]) -> None:
    """With many skills, mending one short set makes another short. Quick turns catch up with them."""
    walk.hand_over_best(offer)
    for _ in range(_TRIES_TO_LAND):
        if walk.over > _NEARLY_COVERED or not walk.learn_the_skills_that_are_short():
            return
        walk.run(work)
        walk.hand_over_best(offer)


def _leeway(walk: Walk, aim: Aim, preset: Preset, caution: Caution | None) -> float:
    """In worker-periods, as a walk begins. One on late mail has none while there is nothing to gain."""
    is_late = caution.is_late if caution else walk.delayed > aim.least_delayed + ROUNDING_ITEMS
    if isinstance(walk.terms[aim.objective], MailTerm) and not is_late:
        return 0
    return preset.leeway * aim.boldness**2 * walk.worker_periods


def _reading(
    walk: Walk, aim: Aim, progress: float, leeway: float, penalties: Penalties, caution: Caution | None
) -> Reading:
    tally = walk.tally
    kept_share, tally.kept, tally.tried = tally.kept / max(1, tally.tried), 0, 0
    return Reading(
        progress=progress,
        temperature=float(walk.weights.temperature),
        kept_share=float(kept_share),
        over=walk.over,
        leeway=leeway,
        over_penalty=penalties.level,
        late_penalty=float(walk.queues.areas["late_price"].max()),
        caution=caution.level if caution else 0,
        figures={objective: walk.figure(objective) for objective in walk.terms},
        best=walk.best(aim.objective),
    )
