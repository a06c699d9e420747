"""Compile the search ahead of its first use: `python -m core.solve.warm_up`."""

from functools import cache

from ..domain.centre import COMPLETION, Centre, Delivery, Mapping, Shift, Stream, WorkArea, Workbook
from ..domain.timetable import lay_out_day
from ..model.network import build_network
from ..model.simulation import prompt_flow
from .bounds.steps import fewest_changes
from .bounds.workload import workload
from .replays import best_replay


@cache
def warm_up() -> None:
    """Call each compiled function once, on the smallest of centres."""
    centre = Centre(
        (Shift("", 0, 60),), (WorkArea("", 1, 1.0, 1),), (Stream(""),), (Mapping("", "", COMPLETION),)
    )
    day = lay_out_day(Workbook(centre, (Delivery("", "", 0, 1.0),)))
    network = build_network(day)
    fewest_changes(workload(network, day.max_units, 0.0), 0)
    best_replay(prompt_flow(network, day.max_units), day.max_units)


if __name__ == "__main__":
    warm_up()
