"""The Mappings sheet: shares that add up, and routes that reach Completion."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...domain.centre import ALL_STREAMS, COMPLETION, Mapping, Stream
from ...domain.routes import dead_ends, onward_from, route_graph
from ..cells import Cell, shown
from ..table import Table
from ..values.fault import Fault
from ..values.names import Names, name_key, names_in_list
from ..values.numbers import decimal
from .known import Known

_ROUNDED_SHARE = 0.0005  # one given to a tenth of a percent is off by no more than this


class _Whose(NamedTuple):
    """A stream, or All. The name is empty if it could not be read."""

    stream: str
    is_for_all: bool = False


Rows = dict[int, Mapping]  # of one stream, or of All, by row
_ALL, _UNREAD = _Whose(ALL_STREAMS, True), _Whose("")


def read_mappings(table: Table, known: Known, streams: Sequence[Stream]) -> tuple[Mapping, ...]:
    """A row with a list of streams gives a mapping for each."""
    routes: dict[_Whose, Rows] = defaultdict(dict)
    names, in_order, bare = Names([stream.name for stream in streams], ""), [], set[int]()
    for row in table.rows:
        listed = _listed_streams(table, row, known, names)
        source = table.required(row, "From", known.area, "")
        target = table.required(row, "To", known.area_or_completion, "")
        share = table.optional(row, "Share", _share)
        if share is not None and not shown(table.cell(row, "Share")).endswith("%"):
            bare.add(row)
        for whose in listed:
            step = Mapping(whose.stream, source, target, 1.0 if share is None else share, whose.is_for_all)
            routes[whose][row] = step
            in_order.append((whose, row))
    faulty = set(table.spoilt)
    for route in routes.values():
        steps = {row: (m.stream, m.source, m.target) for row, m in route.items() if row not in faulty}
        table.refuse_repeats(steps, lambda step: 'The step of "{}" from "{}" to "{}"'.format(*step))
    for whose, route in routes.items():
        unread = _unread_sources(table, route, routes.get(_UNREAD, {}))
        if whose != _UNREAD and "" not in unread:
            route |= _with_shares_checked(table, route, bare, unread)
    for whose in routes:
        _refuse_traps(table, whose, routes)
    return tuple(routes[whose][row] for whose, row in in_order)


def _listed_streams(table: Table, row: int, known: Known, streams: Names) -> list[_Whose]:
    """A stream that is really called All, or has a comma in its name, comes first."""
    cell = table.cell(row, "Stream")
    if not isinstance(cell, str) or cell in streams:
        return [_Whose(table.required(row, "Stream", known.stream, ""))]
    if name_key(cell) == name_key(ALL_STREAMS):
        return [_ALL]
    parts = names_in_list(cell, streams) or [cell]
    if any(name_key(part) == name_key(ALL_STREAMS) and part not in streams for part in parts):
        table.refuse(row, "Stream", "All is in a list of streams.", "Type All alone, or only the names.")
        return [_UNREAD]
    listed = [table.value(part, row, "Stream", known.stream) or "" for part in parts]
    return [_Whose(stream) for stream in dict.fromkeys(listed)]


def _share(cell: Cell) -> float:
    text = shown(cell)
    share = decimal(text[:-1]) / 100 if text.endswith("%") else decimal(cell)
    if share < 0:
        raise Fault("is negative", "Type a share such as 27%.")
    return share


def _unread_sources(table: Table, *routes: Rows) -> set[str]:
    """The areas that have a faulty row. An empty name may be any area."""
    return {m.source for route in routes for row, m in route.items() if row in table.spoilt}


def _with_shares_checked(table: Table, route: Rows, bare: set[int], unread: set[str]) -> Rows:
    by_source: dict[str, Rows] = defaultdict(dict)
    for row, mapping in route.items():
        by_source[mapping.source][row] = mapping
    checked: Rows = {}
    for source, group in by_source.items():
        checked |= group if source in unread else _adding_up(table, group, bare)
    return checked


def _adding_up(table: Table, group: Rows, bare: set[int]) -> Rows:
    """The shares out of one area as fractions of exactly one. Bare numbers may be percentages."""
    in_percent = any(group[row].share > 1.5 for row in bare.intersection(group))
    shares = {row: m.share / (100 if in_percent and row in bare else 1) for row, m in group.items()}
    total, first = sum(shares.values()), next(iter(group.values()))
    rounding = 0.0101 if len(shares) > 2 and len(set(shares.values())) == 1 else _ROUNDED_SHARE * len(shares)
    sheet, spots = table.sheet.name, [table.spot(row, "Share") for row in group]
    adds_up = f'The shares of "{first.stream}" out of "{first.source}" add up to {100 * total:.6g}%'
    if abs(total - 1) > rounding:
        table.findings.errors.add(sheet, spots, f"{adds_up}.", "Make them add up to 100%.", "shares")
        return group
    if in_percent:
        table.findings.assumptions.add(sheet, spots, "Shares such as 27 are read as percentages.")
    if abs(total - 1) > 1e-9:
        table.findings.assumptions.add(sheet, spots, f"{adds_up}, and are scaled to 100%.", kind="scaled")
        shares = {row: share / total for row, share in shares.items()}
    return {row: replace(m, share=round(shares[row], 15)) for row, m in group.items()}


def _refuse_traps(table: Table, whose: _Whose, routes: dict[_Whose, Rows]) -> None:
    """Dead ends and loops with no exit. An area with an unread row may well have one."""
    own = {m.source for m in routes[whose].values()}
    route = routes[whose] | {row: m for row, m in routes.get(_ALL, {}).items() if m.source not in own}
    exits = _unread_sources(table, route, routes.get(_UNREAD, {}))
    if whose == _UNREAD or "" in exits:
        return
    if whose == _ALL:  # from these, some streams go on by rows of their own
        exits |= {m.source for other in routes if other != _ALL for m in routes[other].values()}
    graph = route_graph(route.values())
    graph.add_edges_from((area, COMPLETION) for area in exits)
    reached, listed = onward_from(graph, own), {m.source for m in route.values()}
    for trap in dead_ends(graph):
        rows = [row for row, m in route.items() if m.target in trap and m.source in reached]
        areas = ", ".join(f'"{area}"' for area in sorted(trap))
        if rows and trap.isdisjoint(listed):
            message = f'"{whose.stream}" is sent to {areas}, which is a dead end: no row takes it from there.'
            table.refuse_rows(
                rows, message, f"Add a row from {areas} to the next area, or to Completion.", "dead end"
            )
        elif rows and graph.subgraph(trap).number_of_edges():
            message = f'"{whose.stream}" goes round a loop with no exit: {areas}.'
            table.refuse_rows(rows, message, "Send a share out of the loop, towards Completion.", "loop")
