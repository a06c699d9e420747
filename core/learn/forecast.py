"""How wrong each stream's forecast has been, and whether it leans one way."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from scipy.special import bdtr

from ..domain.actuals import ENOUGH_DAYS, PastDay
from ..domain.centre import Centre

_WORTH_CORRECTING = 0.03
_MOST_CORRECTED = 0.5  # a larger bias is more likely a gap in the records
_BY_CHANCE = 0.01  # of so lopsided a count of heavy and light days
_LATELY_DAYS = 10


@dataclass(frozen=True)
class StreamError:
    """Fractions of the forecast. `bias` is the median error, and `error` the median of its size."""

    stream: str
    bias: float
    error: float
    days: int
    is_steady: bool


def stream_errors(centre: Centre, days: Sequence[PastDay]) -> list[StreamError]:
    """Of each stream that has been forecast on any of these days, which are in order."""
    by_day, found = [day.errors for day in days], []
    for stream in centre.streams:
        if errors := [day[stream.name] for day in by_day if stream.name in day]:
            size = median(map(abs, errors))
            found.append(StreamError(stream.name, median(errors), size, len(errors), _is_steady(errors)))
    return found


def steady_biases(centre: Centre, days: Sequence[PastDay]) -> dict[str, float]:
    return {one.stream: one.bias for one in stream_errors(centre, days) if one.is_steady}


def _is_steady(errors: Sequence[float]) -> bool:
    """Beyond chance by the sign test, large enough to matter, and still there lately."""
    bias = median(errors)
    if len(errors) < ENOUGH_DAYS or not _WORTH_CORRECTING <= abs(bias) <= _MOST_CORRECTED:
        return False
    against = sum(error * bias <= 0 for error in errors)
    is_still_there = median(errors[-_LATELY_DAYS:]) / bias >= 0.5
    return bool(2 * bdtr(against, len(errors), 0.5) <= _BY_CHANCE and is_still_there)
