"""A day in outline: each area's work and the people for it, without the mail's routes.

Every plan fits its day's outline, so the outline's least cost is a bound. It is several times as quick to
solve as the whole model, and so there is time for every day of a week.
"""

from typing import NamedTuple

import numpy as np
import pyomo.environ as pyo

from ..domain.arrays import Floats, Ints
from ..domain.day import Day
from . import people
from .constraints import Expression

_NEGLIGIBLE = 0.01  # unit-periods of work


class Outline(NamedTuple):
    """Work is in unit-periods. `least_done` and `most_done` are running totals before each period."""

    day: Day
    max_units: Ints
    least_done: Floats
    most_done: Floats
    least_in_shift: Floats  # [area, shift]


def add_outline(block: pyo.Block, outline: Outline) -> Expression:
    """Gives the day's cost."""
    day, most_done = outline.day, outline.most_done
    least_done = np.minimum(outline.least_done, most_done)
    may_soon_have_mail = np.pad(most_done[:, 2:], ((0, 0), (0, 1)), mode="edge") > 0
    may_have_work_left = least_done[:, :-1] < most_done[:, -1:] - _NEGLIGIBLE
    is_of_use = (outline.max_units > 0) & may_soon_have_mail & may_have_work_left
    cells = [(area, t) for area, t in np.argwhere(is_of_use | (day.min_units > 0)).tolist()]
    low, high = day.min_units.tolist(), np.maximum(day.min_units, outline.max_units).tolist()
    least, most = least_done.tolist(), most_done.tolist()
    block.units = pyo.Var(cells, bounds=lambda _, area, t: (low[area][t], high[area][t]))
    block.done = pyo.Var(cells, bounds=lambda _, area, t: (least[area][t + 1], most[area][t + 1]))
    _do_the_work(block, outline)
    people.add_people_variables(block, day.labour)
    people.take_breaks(block, day.labour)
    people.cover_the_floor(block, day)
    return pyo.quicksum(team.cost * block.people[j] for j, team in enumerate(day.labour.teams))


def _do_the_work(block: pyo.Block, outline: Outline) -> None:
    day, units, so_far = outline.day, dict(block.units.items()), dict[int, pyo.Var]()
    block.work = pyo.ConstraintList()
    for (area, t), done in block.done.items():
        work, loss = done - so_far.get(area, 0), float(day.start_up_loss[area])
        may_stand_idle = loss or day.min_units[area, t]
        block.work.add(work <= units[area, t] if may_stand_idle else work == units[area, t])
        if loss and t:
            block.work.add(work <= (1 - loss) * units[area, t] + loss * units.get((area, t - 1), 0))
        so_far[area] = done
    for area, j in np.argwhere(outline.least_in_shift > _NEGLIGIBLE).tolist():
        shift = day.shifts[j]
        if staffed := [units[area, t] for t in range(shift.start, shift.end) if (area, t) in units]:
            block.work.add(pyo.quicksum(staffed) >= float(outline.least_in_shift[area, j]) - _NEGLIGIBLE)
