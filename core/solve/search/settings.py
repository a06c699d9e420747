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
    trade_with_neighbour: float = 0.2  # areas that share mail tend to need workers in turn
    longest_cut_over_move: float = 0.25  # in days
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
    dearest: float = 1e4  # times the preset's price, for late mail
    dearest_over: float = 30.0  # the same for workers over target
    typical_over: float = 1.5  # the median is held to this: rising together, prices would freeze the walk
    easing: float = 0.25  # a price falls this much as fast as it rises
    landing: float = 0.75  # how far through a cooling the leeway runs out
    change_range: tuple[float, float] = (0.01, 20.0)  # of a price that is steered
    late_area: float = 2.0  # a late area is as far from the target as this many worker-periods
    focus: float = 5.0  # moves are drawn up to this much more often from a team that is over target
    half_focus: float = 10.0  # in crews over target
    # What a person's period costs, against a worker over the room for one.
    paid: float = 0.05
    over_budget: float = 0.3  # at the least. It rises until whoever is least needed is let go.
    budget_rise: float = 0.05


class Targets(NamedTuple):
    """How the numbers of people that walks aim at are chosen."""

    boldness: float = 0.7  # the share of the gap to the bound that a round tries to close
    capped_boldness: float = 0.25  # with changes capped, when the bound says less
    budget_boldness: float = 0.4  # on a rostered day
    worth_carrying_on: float = 1.15  # times the cost of a guide that came late
    budget_landing: float = 0.7  # how far through a cooling the budget begins to give way
    tight_cap: float = 1.3  # times the fewest changes: it must be kept to, where a loose one can be aimed at
    least_cap: float = 1.03
    need_under_tight_cap: float = 0.9  # of the plan's own people: the relaxation is far below them
    margin_power: float = 0.3  # larger teams lose more to rounding, though not in proportion
    wide_miss: float = 0.4  # workers over, on average: the team needs more than was thought
    retry_hope: float = 0.75  # a target that was missed is about as near as this share of the miss,
    retry_doubt: float = 0.1  # and this much further for each try
    most_bold_misses: int = 6  # after so many rounds without a win, bold walks get only
    bold_every: int = 3  # one round in this many
    transfer_share: float = 0.01  # of the workers, moved between teams to try another split
    late_price_step: float = 2.5  # between the prices of late mail that are tried side by side


MOVES, PRICES, TARGETS = Moves(), Prices(), Targets()
