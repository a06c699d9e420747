"""The names that the other sheets refer to."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...domain.centre import COMPLETION, Shift, Stream, WorkArea
from ..cells import shown
from ..schema import AREAS, SHIFTS, STREAMS
from ..table import Reader
from ..values.names import Names

_COMPLETION_WORDS = dict.fromkeys(("completed", "complete", "done", "finished"), COMPLETION)


@dataclass(frozen=True)
class Known:
    """Where a defining sheet is unusable any name passes, so that one fault is one message."""

    shift: Reader[str]
    area: Reader[str]
    area_or_completion: Reader[str]
    stream: Reader[str]

    @classmethod
    def of(cls, shifts: Sequence[Shift], areas: Sequence[WorkArea], streams: Sequence[Stream]) -> "Known":
        area_names = [area.name for area in areas]
        return cls(
            Names([shift.name for shift in shifts], SHIFTS.name) if shifts else shown,
            Names(area_names, AREAS.name) if areas else shown,
            Names([*area_names, COMPLETION], AREAS.name, _COMPLETION_WORDS) if areas else shown,
            Names([stream.name for stream in streams], STREAMS.name) if streams else shown,
        )
