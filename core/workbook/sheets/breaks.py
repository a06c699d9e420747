"""The Breaks sheet, and whether each duty has room for its breaks."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...domain.centre import BreakRule, TeamTerms
from ...domain.clock import MINUTES_A_DAY, minutes_to_start
from ...domain.duties import breaks_of
from .. import limits
from ..cells import Cell, Percentage, shown
from ..table import Reader, Table
from ..values.fault import Fault
from ..values.numbers import decimal, tidy
from ..values.times import duration_in_hours, looks_like_time

_WITH_UNIT = re.compile(r"(?<=\d) ?(h|hrs?|hours?)$", re.IGNORECASE)
_TYPE_HOURS = "Type hours from the start of the duty, such as 3.5 or 3:30."
_QUARTERS_AS_MINUTES = (15, 30, 45)  # 3.30 is more often meant as 3:30 than as 3:18
_LONG_DUTY_HOURS = 12  # rules for longer duties are rare


class Misfit(NamedTuple):
    """Breaks that a duty has no room for."""

    rules: Sequence[BreakRule]
    message: str
    remedy: str
    kind: str


def read_breaks(table: Table, team: Reader[str], duties: Sequence[TeamTerms]) -> tuple[BreakRule, ...]:
    """`duties` are the teams, or else the shifts, whose hours can be relied on."""
    minutes = table.amounts("Minutes", least=1, most=MINUTES_A_DAY)
    rules = {
        row: BreakRule(
            minutes=table.required(row, "Minutes", minutes, 1.0),
            earliest_hours=table.required(row, "Earliest", _hours, 0.0),
            latest_hours=table.required(row, "Latest", _hours, 0.0),
            duties_over_hours=table.optional(row, "Duties over", _hours) or 0.0,
            team=table.optional(row, "Team", team),
        )
        for row in table.rows
    }
    for row, rule in rules.items():
        if row not in table.spoilt:
            _check_rule(table, row, rule, duties)
    sound = {row: rule for row, rule in rules.items() if row not in table.spoilt}
    for misfit in misfits(duties, list(sound.values())):
        rows = [row for row, rule in sound.items() if rule in misfit.rules]
        table.refuse_rows(rows, misfit.message, misfit.remedy, misfit.kind)
    if rules:
        table.assume(
            [],
            "Throughput per hour is taken as the rate while a unit runs. "
            "If it already allows for breaks, they are counted twice.",
        )
    return tuple(rules.values())


def misfits(duties: Sequence[TeamTerms], rules: Sequence[BreakRule]) -> Iterator[Misfit]:
    for duty in {(duty.name, duty.minutes): duty for duty in duties}.values():
        taken = breaks_of(duty, rules)
        if len(taken) > limits.MOST_BREAKS:
            message = f'"{duty.name}" has {len(taken):,} breaks, and the limit is {limits.MOST_BREAKS}.'
            yield Misfit(taken, message, "Combine some, or give each its Team.", "too many")
            continue
        for rule in taken:
            if duty.minutes - round(60 * rule.earliest_hours) < rule.minutes:
                message = (
                    f'The duty of "{duty.name}" lasts {duty.minutes / 60:.3g} hours, '
                    f"which leaves no room for the {_describe(rule)}."
                )
                remedy = (
                    "Earliest and Latest are hours from the start of the duty, not times of day. "
                    "Move the window, or use Duties over or Team to leave this duty out."
                )
                yield Misfit([rule], message, remedy, "past the duty")
        for first, second in itertools.pairwise(taken):
            if round(60 * second.earliest_hours) < round(60 * first.latest_hours):
                message = f'For "{duty.name}", the {_describe(first)} overlaps the {_describe(second)}.'
                remedy = "Let one window end before the next begins, or give each break its Team."
                yield Misfit([first, second], message, remedy, "overlap")


def _describe(rule: BreakRule) -> str:
    return (
        f"{rule.minutes:g}-minute break between hours {rule.earliest_hours:.4g} and {rule.latest_hours:.4g}"
    )


def _hours(cell: Cell) -> float:
    """A length of time. Excel keeps 3:30 as a time, and it is then three and a half hours."""
    text = _WITH_UNIT.sub("", tidy(shown(cell)))
    if (duration := duration_in_hours(text if isinstance(cell, str) else cell)) is not None:
        hours = duration
    elif isinstance(cell, Percentage):
        raise Fault("is a percentage", _TYPE_HOURS)
    else:
        try:
            hours = decimal(text)
        except Fault:
            problem = "looks like a time of day" if looks_like_time(cell) else "is not a number of hours"
            raise Fault(problem, _TYPE_HOURS) from None
    if hours < 0:
        raise Fault("is negative", _TYPE_HOURS)
    if hours > limits.MOST_DUTY_HOURS:
        problem = f"is more than {limits.MOST_DUTY_HOURS} hours, and looks like minutes or a time of day"
        raise Fault(problem, _TYPE_HOURS)
    return hours


def _check_rule(table: Table, row: int, rule: BreakRule, duties: Sequence[TeamTerms]) -> None:
    if round(60 * rule.latest_hours) - round(60 * rule.earliest_hours) < rule.minutes:
        remedy = "Latest is the hour of the duty by which the break has ended. Widen the window."
        table.refuse(row, "Latest", f"The window is too short for the {_describe(rule)}.", remedy, "short")
        return
    takers = [duty for duty in duties if breaks_of(duty, [rule])]
    if takers and _has_colon(table.cell(row, "Latest")):
        _check_for_times_of_day(table, row, rule, takers)
    if duties and not takers and (rule.team or rule.duties_over_hours > _LONG_DUTY_HOURS):
        message = f"Nobody takes this break, as it is for duties over {rule.duties_over_hours:.4g} hours."
        remedy = "Duties over is a length in hours, which the duty must exceed. Lower it, or delete the row."
        table.warn([table.spot(row, "Duties over")], message, remedy, "nobody")
    for column, hours in (("Earliest", rule.earliest_hours), ("Latest", rule.latest_hours)):
        hundredths = round(100 * (hours % 1), 6)
        if hundredths in _QUARTERS_AS_MINUTES and not _has_colon(table.cell(row, column)):
            message = f"{column} {hours:.2f} is read as {int(hours)} hours {60 * (hours % 1):.0f} minutes."
            remedy = f"If you mean {hundredths:.0f} minutes, type {int(hours)}:{hundredths:.0f}."
            table.warn([table.spot(row, column)], message, remedy, "decimal hours")


def _has_colon(cell: Cell) -> bool:
    return ":" in shown(cell)


def _check_for_times_of_day(table: Table, row: int, rule: BreakRule, takers: Sequence[TeamTerms]) -> None:
    """07:00–09:00 in a duty from 06:00 to 14:00 makes sense on the clock, and runs past its end as hours."""
    earliest, latest = round(60 * rule.earliest_hours), round(60 * rule.latest_hours)
    fits_on_the_clock = all(
        minutes_to_start(duty.start, earliest) + latest - earliest <= duty.minutes for duty in takers
    )
    if all(latest > duty.minutes for duty in takers):
        message = "Earliest and Latest look like times of day: as hours, they run past the end of the duty."
        table.refuse(row, "Latest", message, _TYPE_HOURS)
    elif fits_on_the_clock and any(duty.start for duty in takers):
        message = "Earliest and Latest are read as hours from the start of the duty, not as times of day."
        table.warn([table.spot(row, "Latest")], message, "Type plain hours, such as 3.5, to leave no doubt.")
