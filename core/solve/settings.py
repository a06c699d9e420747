"""The solver's main tuning. Change it only on the evidence of `python -m benchmarks`."""

from typing import NamedTuple


class Timing(NamedTuple):
    """How the solver spends its time. A cell is an area in a period, where there is something to decide."""

    most_threads: int = 2  # more gain little, and a server has other runs
    small_cells: int = 450  # up to this size, branch and bound takes turns with the search
    simplex_columns: int = 15_000  # up to this size, the linear programs are quick
    seconds_per_cell: float = 3e-4  # the first round of a stage, on a large day
    work_per_cell: int = 6_000  # the same on a small day, where work is counted so that runs repeat
    sound_work_per_cell: int = 5_000  # for each stage. With less, a plan is a draft: see benchmarks.drafts.
    first_nodes: int = 2000  # of branch and bound
    most_nodes: int = 10**9
    branching_share: float = 0.7  # of a stage's time, for one go of branch and bound
    growth: int = 4  # each round is this many times as long as the last
    most_growths: int = 10
    protected_growths: int = 2  # on a small day, where no proof would ever end the stage
    last_round_within: float = 3  # with less than this many rounds' time left, one round takes it all
    idle_rounds: int = 2  # a stage ends after this many that gain nothing
    least_gain: float = 0.1
    far_behind: float = 0.05  # first plans that delay this share of the mail are not worth mending
    far_dearer: float = 1.15  # times its bound: a stage on cost that is no nearer never gives up
    in_hand_under_caps: float = 10  # times a relaxation's seconds, before one under caps is started
    seconds_per_relaxation: float = 5.0  # for 40,000 columns. It only says whether one is worth starting.
    booking_seconds: float = 0.4  # to find people for a walk that ends with too few
    relaxation_gap: float = 1e-4  # how near its optimum a large relaxation stops


class Moves(NamedTuple):
    """The chances of each kind of move. Any other choice is made evenly."""

    adding: float = 0.4  # under a half, since most gains come from taking units away
    sometimes: float = 0.2  # for moving a break, starting near a late area, and trading with a neighbour
    rarely: float = 0.1  # for sliding a layer, taking a whole second layer, and changing one span alone
    cut_over: float = 0.03  # of a tethered area's moves: they are large, and seldom kept
    partners_seen: int = 32  # areas that are looked at, for one whose steps suit a trade
    unscreened: float = 0.02  # the moves that slack.py may not turn down
    slack_lasts: int = 6  # in replays of the whole day, after which it is worked out again


class Steering(NamedTuple):
    """How a walk's penalties and people are adjusted as it cools."""

    work_per_cell: int = 200  # between two adjustments
    reorder_every: int = 45  # adjustments; it takes as long as ten
    patience: int = 60  # adjustments for which a walk may stay late, before it goes back
    patience_at_fewest: int = 8  # the same, while it holds the fewest changes found, or has lost them
    repair_from: float = 0.75  # how far through a cooling the leeway runs out
    speed: float = 15.0  # a steered penalty can change by a factor of e to this power, in one cooling
    scarcest: float = 15.0  # the most that a worker over the people usually costs, in changes
    late_rise: float = 0.1  # of the penalty at an area, each time that it is found late
    over_rise: float = 0.02  # the same, for a period with more workers than people
    easing: float = 0.25  # those two fall this much as fast as they rise
    dearest_over: float = 30.0  # times the usual penalty
    levelling: float = 0.05  # the share of a team that can move to others in one adjustment
    whole_people_from: float = 0.6  # how far through a cooling they begin to move one at a time
    just_full: float = 0.2  # the pressure of a period with nobody spare, against one that is over
    budgeting: float = 0.03  # the share of the people who are missing, or spare, that one adjustment mends
    caution: float = 0.05  # the least boldness of a walk, where the most is 1
    ample_room: float = 0.1  # a cap that is this share above the least found allows the most boldness
    well_behind: float = 1.01  # times the bound on delay: beyond this, people are taken to be too few
    far_better: float = 1.12  # a walk that fails to land this far ahead of the best plan is worth rescuing


class Protecting(NamedTuple):
    """How a walk works to a service level. Margins are in standard deviations of an area's mail."""

    days: int = 4000  # that the search samples
    days_in_a_hurry: int = 2000  # for a re-plan's choices. A large day has half as many.
    work_per_replay: float = 2  # for each queue-period of a sampled day, before a walk is measured again
    within: float = 0.02  # how far inside its cap on risk a walk aims, so that most of its plans are taken
    probing: float = 0.1  # a step of the margins, when there is no measure of how far to go
    over_speed: float = 30.0  # as `Steering.speed`, for the penalty on a period with too many workers
    heavier: float = 1.0  # the further margin of a second design day
    heavier_share: float = 0.15  # what a late item costs on that day, against one on the first
    spare_people: float = 1.04  # times those that the work suggests. A walk sheds them faster than it adds.
    people_to_mend: float = 1.01  # times those of an earlier protected plan


class Preset(NamedTuple):
    """The weights of a walk. Temperatures are for the centre's smallest crew."""

    hot: float
    cold: float
    stepwise: float  # the share of moves that follow the plan's steps rather than single periods
    late: float  # the penalty for as many late items as one worker handles in a period
    distance: float  # for a worker of each distance term that is neither the objective nor capped
    working: float  # for each worker on the floor in each period, which clears away idle work
    leeway: float  # the share of the worker-periods that may have nobody to work them, as a bold walk begins
    remainder: float = 0.3  # in worker-periods of mail: up to about this much, a late item costs extra
    late_follows_level: bool = True  # whether `late` rises and falls with the penalty on workers over


LESS_DELAY = Preset(
    hot=1.5, cold=0.1, stepwise=0.5, late=20, distance=0.3, working=0.1, leeway=0.01, late_follows_level=False
)
# For the last few items, which would otherwise not be worth a crew.
LAST_ITEMS = LESS_DELAY._replace(late=200)
# Where some mail must be late, whole crews have to move, and no area gains by being clear of it.
FORCED_DELAY = LESS_DELAY._replace(hot=10, cold=0.3, distance=0.08, stepwise=0.3, remainder=0)
# From the relaxation, rounded. Heat would lose its choice of which mail to leave.
GUIDED = FORCED_DELAY._replace(hot=0.5, cold=0.1, leeway=0.0015)
FEWER_PEOPLE = Preset(hot=0.3, cold=0.07, stepwise=0.6, late=20, distance=0.12, working=0.25, leeway=0.025)
FEWER_CHANGES = Preset(hot=0.6, cold=0.15, stepwise=0.7, late=40, distance=0.01, working=0.1, leeway=0.04)
# For fewer people under a tight cap on changes, where any heat would lose what was gained.
NO_MORE_CHANGES = FEWER_CHANGES._replace(hot=0.12, cold=0.01, stepwise=1, leeway=0.4)
SAFER_FOR_FREE = NO_MORE_CHANGES._replace(late_follows_level=False)
# For fewer changes where people are short and mail may wait. Whole steps move, and delay pays for them.
SPENDING_DELAY = Preset(
    hot=0.4,
    cold=0.2,
    stepwise=1,
    late=4,
    distance=0.01,
    working=0.05,
    leeway=0.003,
    remainder=0,
    late_follows_level=False,
)
LESS_DEPARTURE = FEWER_CHANGES._replace(hot=0.35, stepwise=0.1, working=0.02)

TIMING, MOVES, STEERING, PROTECTING = Timing(), Moves(), Steering(), Protecting()
