"""How each kind of walk is weighted. Tuned with benchmarks/, on samples and generated centres."""

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Preset:
    """Costs are for the centre's smallest crew. `late` prices the items of one worker-period."""

    hot: float
    cold: float
    stepwise: float  # the share of moves that follow the plan's steps rather than single periods
    late: float
    over: float = 1.0  # for a worker over target for a period
    change: float = 0.0
    worker_period: float = 0.0
    departure: float = 0.0
    remainder: float = 0.1  # in worker-periods' worth of items
    patience: float = 60  # adjustments for which the walk may stay late
    late_rise: float = 0.05
    over_rise: float = 0.03
    change_rise: float = 0.0
    # If set, the price of a change is steered so that the walk misses its targets by about
    # this many worker-periods for each period of the day at first, and by none near the end.
    leeway: float = 0.0
    # If set, prices on workers over target ease less and less, and from this far through a cooling only rise.
    landing: float = 0.0
    # If set, the price of late mail is scaled so that a worker over target comes to cost this, on average.
    pressure: float = 0.0
    moves_people: bool = True
    reorders: bool = False  # whether the order in which mail is served adapts to the staffing
    screened: float = 0.98  # the share of moves that slack.py may turn down without a replay


# fmt: off
# Fewer workers; and the same with changes at their least, or under a looser cap.
SQUEEZE = Preset(hot=0.3, cold=0.07, stepwise=0.3, late=500, change=0.04, worker_period=0.1,
                 late_rise=0.1, over_rise=0.015)
TRIM = Preset(hot=1.5, cold=0.1, stepwise=0.95, late=200, over=0.5, change=10, worker_period=0.05,
              late_rise=0.1, change_rise=0.1)
TRIM_BOLDLY = Preset(hot=0.27, cold=0.05, stepwise=0.7, late=80, change=0.15, worker_period=0.1,
                     late_rise=0.1, change_rise=0.015, leeway=0.25)
# Fewer changes; and the same under a cap on workers, keeping to it or straying over it and landing.
SMOOTH = Preset(hot=0.7, cold=0.2, stepwise=1.0, late=0.4, over=0.3, change=1, remainder=1,
                late_rise=0.08, patience=math.inf, moves_people=False, reorders=True, screened=0)
SMOOTH_SAFELY = Preset(hot=1.2, cold=0.25, stepwise=0.85, late=1000, over=12, change=1, worker_period=0.25,
                       remainder=0.5, late_rise=0.1, over_rise=0.05, reorders=True)
SMOOTH_BOLDLY = Preset(hot=1.6, cold=0.25, stepwise=0.9, late=400, over=2, change=1,
                       late_rise=0.1, over_rise=0.04, landing=0.6, reorders=True)
SMOOTH_GENTLY = Preset(hot=0.7, cold=0.25, stepwise=0.9, late=400, over=0.5, change=1,
                       late_rise=0.1, over_rise=0.005, landing=0.8)  # where there is room to land
# Less delay; and the same where every worker is needed, with few changes.
RESCUE = Preset(hot=0.35, cold=0.03, stepwise=0.3, late=5, over=3, change=0.02, worker_period=0.02,
                remainder=0, late_rise=0, over_rise=0.08, patience=math.inf, screened=0)
RATION = Preset(hot=0.8, cold=0.05, stepwise=0.7, late=50, over=8, change=0.16,
                over_rise=0.005, landing=0.7, pressure=16, reorders=True)
# fmt: on
# Where people can be booked for a few hours, or a change loses start-up time, idle work is what costs.
SQUEEZE_STEADILY = replace(SQUEEZE, stepwise=0.6, late=20, change=0.12, worker_period=0.4, remainder=0.3)
# The same to fit a plan to the people there are, who are often short of one skill.
FIT_IN = replace(SQUEEZE_STEADILY, over_rise=0.06)
# From a plan for a similar day.
MEND = replace(SMOOTH_SAFELY, hot=0.4, cold=0.2, over=1, over_rise=0.02, reorders=False)
# In a re-plan: fewer workers, and then less departure from the earlier plan.
SQUEEZE_NEARBY = replace(SQUEEZE, hot=0.25, cold=0.06, worker_period=0.03, departure=0.15)
RETURN = replace(SMOOTH_BOLDLY, hot=0.35, cold=0.13, stepwise=0.1, over=0.5, over_rise=0.02, landing=0.7,
                 change=0.01, departure=1)  # fmt: skip
FIT_IN_NEARBY = replace(FIT_IN, hot=0.3, cold=0.06, worker_period=0.05, departure=0.3)
