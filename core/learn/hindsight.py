"""What a staffing would have delayed on the mail that really came."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..domain.centre import Delivery, Workbook
from ..domain.day import Day
from ..domain.plan import Plan
from ..domain.problems import refusal
from ..domain.routes import usable_steps
from ..domain.timetable import lay_out_day
from ..evaluate.score import least_delayed
from ..model.network import build_network
from ..model.situation import Situation


def delayed_on(workbook: Workbook, day: Day, plan: Plan, arrived: Sequence[Delivery]) -> float:
    """The least that its units allow, in the centre as it was when the plan was made.

    An r target shrinks with the mail through its area, since mail that never came is not delayed.
    """
    places = {(step.stream, step.source) for step in usable_steps(workbook.centre)}
    for d in arrived:
        if d.items and (d.stream, d.area) not in places:
            message = f'"{d.stream}" arrived at "{d.area}", where the plan had no route for it.'
            raise refusal("Arrived", message, "If that row is wrong, enter the day again.")
    real = replace(workbook, deliveries=tuple(replace(d, date=day.date) for d in arrived if d.items))
    dawn = Situation.at_dawn(real, lay_out_day(real, day.date, day.grid.period_minutes))
    share = np.minimum(1, (dawn.network.through + 1e-6) / (build_network(day).through + 1e-6))
    targets = tuple((area, j, float(items * share[area])) for area, j, items in dawn.day.volume_targets)
    return least_delayed(dawn.if_changed(replace(dawn.day, volume_targets=targets)), plan.table)
