"""How each kind of walk is weighted. Tuned with benchmarks/, on samples and generated centres."""

import math
from dataclasses import replace

from .climb import Style

# Fewer workers.
SQUEEZE = Style(
    hot=0.35, cold=0.08, stepwise=0.3, late=50, change=0.04, worker_period=0.1, late_rise=0.1, over_rise=0.015
)
# Fewer workers, with changes at or near their least.
TRIM = Style(
    hot=1.5,
    cold=0.1,
    stepwise=0.95,
    late=200,
    over=0.5,
    change=10,
    worker_period=0.05,
    change_rise=0.1,
    late_rise=0.1,
)
# Fewer changes.
SMOOTH = Style(
    hot=0.8,
    cold=0.2,
    stepwise=1.0,
    late=0.3,
    change=1,
    over=0.3,
    remainder=1,
    late_rise=0.15,
    patience=math.inf,
)
# Fewer changes under a cap on workers.
SMOOTH_BOLDLY = Style(
    hot=0.27,
    cold=0.05,
    stepwise=0.7,
    late=80,
    change=0.15,
    worker_period=0.1,
    late_rise=0.1,
    change_rise=0.015,
    leeway=0.25,
)
SMOOTH_SAFELY = Style(
    hot=1.2,
    cold=0.25,
    stepwise=0.85,
    late=1000,
    over=12,
    change=1,
    worker_period=0.25,
    remainder=0.5,
    late_rise=0.1,
    over_rise=0.05,
)
# Less delay.
RESCUE = Style(
    hot=0.35,
    cold=0.03,
    stepwise=0.3,
    late=5,
    over=3,
    change=0.02,
    worker_period=0.02,
    remainder=0,
    late_rise=0,
    over_rise=0.08,
    patience=math.inf,
)
# In a re-plan: fewer workers, and then less departure from the earlier plan.
SQUEEZE_NEARBY = replace(SQUEEZE, hot=0.25, cold=0.06, worker_period=0.03, departure=0.15)
RETURN = replace(SMOOTH_SAFELY, hot=0.7, cold=0.12, stepwise=0.4, change=0.08, worker_period=0, departure=1)
