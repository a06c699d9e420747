"""Compile the search ahead of its first use: `python -m core.solve.warm_up`."""

from functools import cache

from ..domain.centre import COMPLETION, Centre, Delivery, Mapping, Shift, Stream, WorkArea, Workbook
from ..domain.scenario import Uncertainty
from ..domain.timetable import lay_out_day
from ..model.sampled_days import sample_days
from ..model.simulation import prompt_flow
from ..model.situation import Situation
from .bounds.steps import fewest_changes
from .bounds.workload import workload
from .odds import late_on
from .replays import best_replay


@cache
def warm_up() -> None:
    """Call each compiled function once, on the smallest of centres."""
    centre = Centre(
        (Shift("", 0, 60),), (WorkArea("", 1, 1.0, 1),), (Stream(""),), (Mapping("", "", COMPLETION),)
    )
    workbook = Workbook(centre, (Delivery("", "", 0, 1.0),))
    now = Situation.at_dawn(workbook, lay_out_day(workbook))
    day, network = now.day, now.network
    fewest_changes(workload(network, day.max_units, 0.0), 0)
    flow = best_replay(prompt_flow(network, day.max_units), day.max_units).flow
    late_on(sample_days(now, Uncertainty(), 2, [0]), flow, day.max_units)


if __name__ == "__main__":
    warm_up()
