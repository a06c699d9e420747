"""What past days show, in words, tables and JSON."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd

from ..domain.actuals import Actuals, PastDay, is_believable_rate
from ..domain.centre import Centre
from ..domain.plan import whole_items
from ..domain.wording import counted
from ..learn.forecast import StreamError, stream_errors
from ..learn.throughput import FEWEST_DAYS, WORTH_CHANGING, Throughput, throughputs
from ..workbook.records import Records

IDLE_CAVEAT = (
    "Items ÷ hours includes time spent waiting for mail, so it understates an area that is often idle. "
    "Any breaks and start-up time in those hours lower it too, and plans allow for them already."
)
_MOST_NAMED = 4


def learnt_json(centre: Centre, actuals: Actuals) -> dict[str, Any]:
    streams = [
        {"stream": s.stream, "bias": round(s.bias, 6), "error": round(s.error, 6)}
        | {"days": s.days, "steady": s.is_steady}
        for s in stream_errors(centre, actuals.days)
    ]
    areas = [
        {"area": a.area, "stated": a.stated, "measured": round(a.measured, 3), "days": a.days}
        | {"flagged": a.flagged, "suggested": a.suggested if a.flagged else None}
        | {"margin": a.margin and round(a.margin, 3), "odd_days": [d.isoformat() for d in a.odd_days]}
        for a in throughputs(centre, actuals.worked)
    ]
    return {"days": len(actuals.days), "streams": streams, "areas": areas}


def streams_table(streams: Sequence[StreamError]) -> pd.DataFrame:
    rows = [
        (s.stream, _percent(s.bias), _percent(s.error), s.days, "Yes" if s.is_steady else "") for s in streams
    ]
    return pd.DataFrame(rows, columns=["Stream", "Bias (%)", "Usual error (%)", "Days", "Steady bias"])


def areas_table(areas: Sequence[Throughput]) -> pd.DataFrame:
    rows = [
        (
            a.area,
            a.stated,
            round(a.measured),
            _percent(a.measured / a.stated - 1),
            a.days,
            _sureness(a),
            _verdict(a),
        )
        for a in areas
    ]
    columns = ["Work area", "Stated", "Measured", "Difference (%)", "Days", "95% sure within", "Verdict"]
    return pd.DataFrame(rows, columns=columns)


def day_table(day: PastDay) -> pd.DataFrame:
    forecast, arrived, errors = dict(day.forecast), dict(day.arrived), day.errors
    rows = [
        (s, round(forecast.get(s, 0)), round(arrived.get(s, 0)), _percent(errors[s]) if s in errors else None)
        for s in forecast | arrived
    ]
    return pd.DataFrame(rows, columns=["Stream", "Forecast", "Arrived", "Error (%)"])


def day_sentence(day: PastDay) -> str:
    forecast, arrived = day.totals
    error = f" ({day.error_of_all():+.1%})" if forecast else ""
    return f"{arrived:,.0f} items arrived, against a forecast of {forecast:,.0f}{error}."


def hindsight_sentence(name: str, planned: float, real: float) -> str:
    late, expected = whole_items(real), whole_items(planned)
    return f"{name} would have delayed {late:,} of those items, against {expected:,} of the forecast."


def suggestion(area: Throughput) -> str:
    days, change = area.days - len(area.odd_days), area.usual / area.stated - 1
    said = (
        f"{area.area} is {abs(change):.0%} {'faster' if change > 0 else 'slower'} than stated: "
        f"{area.suggested:,.10g} an hour over {counted(days, 'day')}, against {area.stated:,.10g}."
    )
    if not is_believable_rate(area.usual / area.stated):
        said += " That is hard to believe, so check the unit of Worker hours first."
    return f"{said} That leaves out {_odd(area)}." if area.odd_days else said


def odd_days(area: Throughput) -> str:
    return (
        f"{area.area} has {_odd(area)}, far from its other days and perhaps mistyped. "
        f"It measures {area.measured:,.0f} with them, and {area.usual:,.0f} without."
    )


def gaps(days: Sequence[PastDay]) -> list[str]:
    """A stream that is missing from a day's record counts as an error of -100%."""
    dates = [str(day.date) for day in days if day.errors.keys() - dict(day.arrived).keys()]
    said = f"Arrived has no rows for some streams that were forecast on {_some(dates)}. They count as none."
    return [said] if dates else []


def correction_sentence(biases: Mapping[str, float], days: int) -> str:
    listed = [f"{stream} {bias:+.0%}" for stream, bias in sorted(biases.items(), key=lambda b: -abs(b[1]))]
    return (
        f"Over {counted(days, 'past day')}, "
        f"what arrived has differed steadily from the forecast: {_some(listed)}."
    )


def _odd(area: Throughput) -> str:
    count = len(area.odd_days)
    return f"{'one odd day' if count == 1 else f'{count} odd days'} ({_some(list(map(str, area.odd_days)))})"


def _some(texts: Sequence[str]) -> str:
    more = f" and {len(texts) - _MOST_NAMED} more" if texts[_MOST_NAMED:] else ""
    return ", ".join(texts[:_MOST_NAMED]) + more


def _percent(fraction: float) -> float:
    return round(100 * fraction, 1) + 0.0  # never "-0.0"


def _sureness(area: Throughput) -> str:
    return f"±{area.margin / area.usual:.1%}" if area.margin is not None and area.usual else ""


def _verdict(area: Throughput) -> str:
    if area.flagged:
        verdict = "Faster than stated" if area.usual > area.stated else "Slower than stated"
    elif area.days - len(area.odd_days) < FEWEST_DAYS:
        verdict = "Too few days"
    else:
        verdict = "Not sure yet" if abs(area.usual / area.stated - 1) > WORTH_CHANGING else "About as stated"
    return f"{verdict}, but for odd days" if area.odd_days else verdict


def records_sentences(records: Records, entered: Collection[tuple[str, str]]) -> list[str]:
    """`entered` has each kind and date that has an entry already."""
    sentences = []
    for kind, rows in records.by_kind.items():
        if dates := sorted({str(row.date) for row in rows}):
            when = f"{len(dates)} dates, from {dates[0]} to {dates[-1]}" if dates[1:] else dates[0]
            said = f"{kind}: {sum(row.items for row in rows):,.0f} items on {when}."
            if again := sum((kind, date) in entered for date in dates):
                said += f" It replaces the entry for {f'{again} of them' if dates[1:] else 'that date'}."
            sentences.append(said)
    return sentences


def dates_to_come(records: Records, today: dt.date) -> list[str]:
    dates = [d.date for d in records.arrived if d.date] + [row.date for row in records.worked]
    if (last := max(dates, default=today)) > today:
        return [f"There are rows for {last}, which is still to come. Check the order of day and month."]
    return []
