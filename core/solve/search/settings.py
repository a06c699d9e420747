"""The search's tuning, set with benchmarks/ on the samples and on generated centres."""

from typing import NamedTuple


class Moves(NamedTuple):
    """The chances with which each kind of move is drawn."""

    near_late_area: float = 0.2  # lateness is mended where it is, or a few links away
    another_link: float = 0.5
    cut_over: float = 0.03  # of a tethered area's moves: they are large, and seldom kept
    adding: float = 0.4  # under a half, since most gains come from taking units away
    # One draw decides what goes with the change. Between the last two, both things do.
    nothing_below: float = 0.12
    trade_above: float = 0.4
    other_time_below: float = 0.75
    longer_span: float = 0.25  # for each further period
    flat_layer: float = 0.6  # the run at one level, without the hills on it
    whole_layer: float = 0.3  # or else one end of it, which moves a step and adds none
    whole_other_layer: float = 0.1
    farthest: float = 0.6  # in days: how far work may move, though it is usually near
    trade_tries: int = 8
    matching_partner: float = 0.8  # of trades that follow steps: where all are busy, few others can be kept
    partners_seen: int = 32
    trade_with_neighbour: float = 0.2  # areas that share mail tend to need workers in turn
    longest_cut_over_move: float = 0.25  # in days
    slide: float = 0.1  # of the moves that follow steps: a whole layer starts earlier or later
    slack_lasts: int = 6  # in replays of the whole day, after which it is worked out again
    # On a rostered day.
    on_people: float = 0.2  # of all moves. Most of these move a break, which is quick.
    rebooking: float = 0.05  # of those
    only_book_below: float = 0.25  # between these two, one person goes and another comes
    only_let_go_above: float = 0.75
    next_slot: float = 0.5  # a break moves by one period, and otherwise anywhere in its window
    slot_noise: float = 0.01  # so that slots which are as good take turns


class Prices(NamedTuple):
    """How a cooling reprices what stays broken."""

    work_per_cell: int = 200  # between two adjustments
    most_work: int = 20_000_000  # so that a large centre still notices its deadline
    reorder_every: int = 45  # adjustments; it takes as long as ten
    landing_haste: float = 20.0  # how much faster prices rise by the end of a cooling that must land
    least_landing: float = 8.0  # their rises then add up to at least this, however short it is
    dearest: float = 1e4  # times the preset's price, for late mail
    dearest_over: float = 30.0  # the same for workers over target
    typical_over: float = 1.5  # the median is held to this: rising together, prices would freeze the walk
    easing: float = 0.25  # a price falls this much as fast as it rises
    leeway_ends: float = 0.75  # how far through a cooling
    change_range: tuple[float, float] = (0.01, 20.0)  # of a price that is steered
    late_area: float = 2.0  # a late area is as far from the target as this many worker-periods
    focus: float = 5.0  # moves are drawn up to this much more often from a team that is over target
    half_focus: float = 10.0  # in crews over target
    # Where a walk may delay mail, one price holds for all of it.
    first_late: float = 8.0  # for the items of a worker-period, against a worker over target
    spending_rise: float = 0.03  # while the walk delays more than it may
    pressure_step: float = 0.02
    pressure_until: float = 0.5  # how far through a cooling; then the price on workers takes over
    screened_if_spending: float = 0.9  # slack.py cannot see that a move makes other mail less late
    # What a person's period costs, against a worker over the room for one.
    paid: float = 0.05
    over_budget: float = 0.3  # at the least. It rises until whoever is least needed is let go.
    budget_rise: float = 0.05


class Targets(NamedTuple):
    """How the numbers of people that walks aim at are chosen."""

    boldness: float = 0.7  # the share of the gap to the bound that a round tries to close
    levelling_rounds: int = 5  # with no relaxation; after them, every other walk levels
    rounds_before_levelling: int = 4  # with one; after them, every third does
    fresh_start_every: int = 4  # walks, in the search for the fewest changes
    capped_boldness: float = 0.25  # with changes capped, when the bound says less
    budget_boldness: float = 0.4  # on a rostered day
    worth_carrying_on: float = 1.15  # times the cost of a guide that came late
    budget_landing: float = 0.7  # how far through a cooling the budget begins to give way
    tight_cap: float = 1.3  # times the fewest changes: it must be kept to, where a loose one can be aimed at
    least_cap: float = 1.03
    need_under_tight_cap: float = 0.9  # of the plan's own people: the relaxation is far below them
    some_room: float = 1.025  # times the bound on cost: with this to spend, one walk can smooth gently,
    ample_room: float = 1.05  # and with this all can
    margin_power: float = 0.3  # larger teams lose more to rounding, though not in proportion
    wide_miss: float = 0.4  # workers over, on average: the team needs more than was thought
    retry_hope: float = 0.75  # a target that was missed is about as near as this share of the miss,
    retry_doubt: float = 0.1  # and this much further for each try
    late_price_step: float = 2.5  # between the prices of late mail that are tried side by side


class Levelling(NamedTuple):
    """How a walk's targets move from team to team."""

    every: int = 3  # adjustments of the prices, so that the walk has time to answer
    step: float = 0.015  # of all the workers, at first
    settled: float = 0.4  # how far through a cooling the split stops moving, if the total is fixed
    full_period: float = 0.3  # the pressure of a period that is just full, against one that is over
    little_pressure: float = 5.0  # differences in much less than this are noise
    leeway: float = 0.015  # of all the workers: how far under the walk's reach the total is set, at first
    landing: float = 0.8  # how far through a cooling that runs out
    total_step: float = 0.1


MOVES, PRICES, TARGETS, LEVELLING = Moves(), Prices(), Targets(), Levelling()
