"""Notice a day's total that is far from the centre's other days: often a unit or a paste gone wrong."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping
from statistics import median

from ...domain.centre import Workbook
from ...domain.problems import Problem

_FAR = 0.3  # of the usual total, unless the centre's days vary more than that anyway
_DAYS_COMPARED = 60


def unusual_total(workbook: Workbook, date: dt.date | None, earlier: Mapping[str, float]) -> Problem | None:
    """`earlier` has the totals of days planned before, by ISO date. The forecast's other dates count too."""
    totals = Counter[str]()
    for delivery in workbook.deliveries:
        totals.update({str(delivery.date or date): delivery.items})
    total, by_day = totals[str(date)], {**earlier, **totals}
    others = [by_day[day] for day in sorted(by_day) if day != str(date)][-_DAYS_COMPARED:]
    if not others or not (usual := median(others)):
        return None
    spread = median(abs(items - usual) for items in others) if len(others) >= 5 else 0
    if abs(total - usual) <= max(_FAR * usual, 5 * spread):
        return None
    size = f"{abs(total / usual - 1):.0%} {'above' if total > usual else 'below'}"
    message = f"The total of {total:,.0f} items is {size} this centre's usual {usual:,.0f}."
    return Problem("Forecast", "", message, "Check that the forecast is whole, and counts single items.")
