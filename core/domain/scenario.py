"""The same centre under other conditions."""

from collections.abc import Mapping
from dataclasses import replace

from .centre import Outage, Workbook


def with_volume(workbook: Workbook, percent: float) -> Workbook:
    """Every delivery scaled. The r targets belong to the centre, and stay."""
    return replace(
        workbook, deliveries=tuple(replace(d, items=d.items * percent / 100) for d in workbook.deliveries)
    )


def with_staff_available(workbook: Workbook, by_shift: Mapping[str, int | None]) -> Workbook:
    shifts = tuple(
        replace(s, staff_available=by_shift.get(s.name, s.staff_available)) for s in workbook.centre.shifts
    )
    return replace(workbook, centre=replace(workbook.centre, shifts=shifts))


def with_outage(workbook: Workbook, outage: Outage) -> Workbook:
    return replace(workbook, centre=replace(workbook.centre, outages=(*workbook.centre.outages, outage)))
