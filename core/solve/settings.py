"""How the solver spends its time. The schedules in planning/ share it among the stages."""

from typing import NamedTuple


class Settings(NamedTuple):
    most_threads: int = 2  # more gain little, and a server has other runs
    exact_cells: int = 450  # branch and bound is tried up to this many units to decide
    rounds_per_branching: int = 3
    first_nodes: int = 2000  # of branch and bound,
    nodes_growth: int = 5  # and so many times more at each try
    branching_share: float = 0.7
    simplex_columns: int = 15_000  # up to this size, HiGHS's own branching outruns interior point

    # A round's work for each cell. It grows, so that early rounds give a plan soon and late ones cool slowly.
    first_work: int = 24_000
    first_work_if_small: int = 6_000  # branch and bound may then finish the job
    usual_work: int = 90_000
    slow_work: int = 500_000  # after its first round, for a search that must cool slowly
    mending_work: int = 5_000  # on a plan for a similar day
    work_per_second: float = 8e7  # a guess, until a stage has timed a round
    last_round_stretch: float = 1.7  # a round takes all the time left, if that is under so many times its own
    delay_rounds: int = 3  # between two looks at the cut-overs
    most_stalls: int = 2  # looks with no gain, after which the delay is left; twice as many if people are few
    gain_items: float = 0.1

    # A relaxation's time, by the columns of its model.
    reference_columns: int = 40_000
    reference_seconds: float = 5.0
    growth_power: float = 1.3
    slower_with_changes: float = 1.6
    slower_with_people: float = 1.5
    # A relaxation is attempted only with so many times that in hand, when its turn comes.
    time_for_guide: float = 0.9
    time_for_changes_guide: float = 3.0  # the search does nearly as well without it
    time_for_bound: float = 1.2
    time_for_capped_bound: float = 3.5  # it is weak, and so the first to go
    delay_branching_share: float = 0.45
    only_guide_gap: float = 3e-4  # for a rostered day's one relaxation: it saves a third of the time
    guide_gap: float = 1e-3  # for a guide that is no bound
    items_per_person: float = 20.0  # in that guide: so few that no delay is traded for cost
    cut_over_share: float = 0.1  # of the time left, for those of one guide

    rebooking_seconds: float = 1.0  # for the cheapest people for one plan, during the search
    rebooking_share: float = 0.1

    none_spare: float = 1e-3  # of a team, in a relaxed plan
    few_spare: float = 0.2  # then the plan with the fewest changes is much like that with the fewest workers
    departure_weight: float = 0.002  # in workers: it only breaks ties in a re-plan's guide


SOLVER = Settings()
