"""The Breaks sheet, and whether each duty has room for its breaks."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...domain.centre import BreakRule
from ...domain.clock import minutes_to_start
from ...domain.duties import breaks_of
from ...domain.people import Team
from .. import limits
from ..cells import Cell, shown
from ..schema import BREAKS
from ..table import Table
from ..values.lists import all_but, names_listed
from ..values.names import Names, name_key, names_in_list
from ..values.words import EVERYONE

_TYPE_HOURS = BREAKS.quantities["Latest"].remedy
_LONG_DUTY_HOURS = 12  # rules for longer duties are rare


class Misfit(NamedTuple):
    """Breaks that a duty has no room for."""

    rules: Sequence[BreakRule]
    message: str
    remedy: str
    kind: str


def read_breaks(table: Table, teams: Names, duties: Sequence[Team]) -> tuple[BreakRule, ...]:
    """A row for several `teams` is a rule for each. `duties` are those whose hours can be relied on."""
    table.drop_guess("Team", lambda cell: _are_among(cell, teams))
    minutes, earliest, latest, over = map(table.numbers, ("Minutes", "Earliest", "Latest", "Duties over"))
    rules = []
    for row in table.rows:
        rule = BreakRule(
            minutes=table.required(row, "Minutes", minutes, 1.0),
            earliest_hours=table.required(row, "Earliest", earliest, 0.0),
            latest_hours=table.required(row, "Latest", latest, 0.0),
            duties_over_hours=table.optional(row, "Duties over", over) or 0.0,
            row=row,
        )
        for name in table.optional(row, "Team", lambda cell: _takers(cell, teams)) or [None]:
            rules.append(replace(rule, team=table.value(name, row, "Team", teams if teams.names else shown)))
            if row not in table.spoilt:
                _check_rule(table, row, rules[-1], duties)
    for misfit in misfits(duties, [rule for rule in rules if rule.row not in table.spoilt]):
        table.refuse_rows([rule.row for rule in misfit.rules], misfit.message, misfit.remedy, misfit.kind)
    if rules:
        table.assume(
            [],
            "Throughput per hour is taken as the rate while a unit runs. "
            "If it already allows for breaks, they are counted twice.",
        )
    return tuple(rules)


def _are_among(cell: Cell, teams: Names) -> bool:
    """Whether a break's Team has only these names, or none."""
    return all(name is None or name in teams for name in _takers(cell, teams))


def _takers(cell: Cell, teams: Names) -> Sequence[str | None]:
    """None stands for everyone. A team that is really called All comes first."""
    if cell in EVERYONE and cell not in teams:
        return [None]
    listed = all_but(cell, teams) or names_in_list(shown(cell), teams)
    names = [name for part in listed for name in ([part] if part in teams else names_listed(part, teams))]
    return list({name_key(name): name for name in names}.values())


def misfits(duties: Sequence[Team], rules: Sequence[BreakRule]) -> Iterator[Misfit]:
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


def _check_rule(table: Table, row: int, rule: BreakRule, duties: Sequence[Team]) -> None:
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


def _has_colon(cell: Cell) -> bool:
    return ":" in shown(cell)


def _check_for_times_of_day(table: Table, row: int, rule: BreakRule, takers: Sequence[Team]) -> None:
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
