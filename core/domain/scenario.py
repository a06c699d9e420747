"""The same centre under other conditions."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from .centre import Outage, Pin, Workbook
from .problems import refusal


def with_volume(workbook: Workbook, percent: float) -> Workbook:
    """Every delivery scaled. The r targets belong to the centre, and stay."""
    return replace(
        workbook, deliveries=tuple(replace(d, items=d.items * percent / 100) for d in workbook.deliveries)
    )


def with_letter_share(workbook: Workbook, percent: float) -> Workbook:
    """Letters and parcels each scaled, so that letters are this share of the same total."""
    is_letter = {stream.name: stream.is_letter for stream in workbook.centre.streams}
    totals = {
        kind: sum(d.items for d in workbook.deliveries if is_letter[d.stream] == kind)
        for kind in (True, False)
    }
    wanted = {True: sum(totals.values()) * percent / 100, False: sum(totals.values()) * (1 - percent / 100)}
    for kind, name in ((True, "letters"), (False, "parcels")):
        if wanted[kind] and not totals[kind]:
            raise refusal(
                "Forecast", f"The day has no {name} to scale up.", "Leave the share of letters as it is."
            )
    factor = {kind: wanted[kind] / (totals[kind] or 1) for kind in totals}
    return replace(
        workbook,
        deliveries=tuple(
            replace(d, items=d.items * factor[is_letter[d.stream]]) for d in workbook.deliveries
        ),
    )


def with_targets_scaled(workbook: Workbook, factors: Mapping[str, float]) -> Workbook:
    """Each area's r targets times its factor. None falls to 0, which would close the area."""
    priorities = tuple(
        replace(p, min_items=p.min_items * factors.get(p.area, 1.0) or None) if p.min_items else p
        for p in workbook.centre.priorities
    )
    return replace(workbook, centre=replace(workbook.centre, priorities=priorities))


def with_staff_available(workbook: Workbook, by_shift: Mapping[str, int | None]) -> Workbook:
    shifts = tuple(
        replace(s, staff_available=by_shift.get(s.name, s.staff_available)) for s in workbook.centre.shifts
    )
    return replace(workbook, centre=replace(workbook.centre, shifts=shifts))


def with_outage(workbook: Workbook, outage: Outage) -> Workbook:
    return replace(workbook, centre=replace(workbook.centre, outages=(*workbook.centre.outages, outage)))


def with_pins(workbook: Workbook, pins: Iterable[Pin]) -> Workbook:
    """In place of those that it had."""
    return replace(workbook, centre=replace(workbook.centre, pins=tuple(pins)))
