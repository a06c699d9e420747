"""The Mappings sheet: shares that add up, and routes that reach Completion."""

from collections import defaultdict
from dataclasses import replace

import networkx as nx

from ...domain.centre import COMPLETION, Mapping
from ..cells import Cell, shown
from ..table import Table
from ..values.fault import Fault
from ..values.numbers import decimal
from .known import Known

_ROUNDED_SHARE = 0.0005  # one given to a tenth of a percent is off by no more than this


def read_mappings(table: Table, known: Known) -> tuple[Mapping, ...]:
    mappings, bare = dict[int, Mapping](), set[int]()
    for row in table.rows:
        share = table.optional(row, "Share", _share)
        mappings[row] = Mapping(
            table.required(row, "Stream", known.stream, ""),
            table.required(row, "From", known.area, ""),
            table.required(row, "To", known.area_or_completion, ""),
            1.0 if share is None else share,
        )
        if share is not None and not shown(table.cell(row, "Share")).endswith("%"):
            bare.add(row)
    steps = {row: (m.stream, m.source, m.target) for row, m in mappings.items() if row not in table.spoilt}
    table.refuse_repeats(steps, lambda step: 'The step of "{}" from "{}" to "{}"'.format(*step))

    doubtful = {(mappings[row].stream, mappings[row].source) for row in table.spoilt}
    groups: dict[tuple[str, str], dict[int, Mapping]] = defaultdict(dict)
    for row, mapping in mappings.items():
        groups[mapping.stream, mapping.source][row] = mapping
    by_stream: dict[str, dict[int, Mapping]] = defaultdict(dict)
    for (stream, source), group in groups.items():
        if doubtful.isdisjoint({(stream, source), ("", source), (stream, ""), ("", "")}):
            group = _adding_up(table, group, bare)
        by_stream[stream] |= group
        mappings |= group
    for stream, route in by_stream.items():
        unread = {source for s, source in doubtful if s in (stream, "")}
        if stream and "" not in unread:
            _refuse_traps(table, stream, route, unread)
    return tuple(mappings.values())


def entry_points(mappings: tuple[Mapping, ...]) -> dict[str, list[str]]:
    """For each stream, the areas on its route that nothing upstream sends it to."""
    graphs: dict[str, nx.DiGraph] = defaultdict(nx.DiGraph)
    for m in mappings:
        graphs[m.stream].add_edge(m.source, m.target)
    entries = {}
    for stream, graph in graphs.items():
        loops = nx.condensation(graph)
        entries[stream] = sorted(
            a for n in loops if not loops.in_degree(n) for a in loops.nodes[n]["members"]
        )
    return entries


def _share(cell: Cell) -> float:
    text = shown(cell)
    share = decimal(text[:-1]) / 100 if text.endswith("%") else decimal(cell)
    if share < 0:
        raise Fault("is negative", "Type a share such as 27%.")
    return share


def _adding_up(table: Table, group: dict[int, Mapping], bare: set[int]) -> dict[int, Mapping]:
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


def _refuse_traps(table: Table, stream: str, route: dict[int, Mapping], unread: set[str]) -> None:
    """Dead ends and loops with no exit. An area with an unread row may well have one."""
    graph = nx.DiGraph([(m.source, m.target) for m in route.values() if m.share > 0 and m.target])
    graph.add_edges_from((area, COMPLETION) for area in unread)
    listed = {m.source for m in route.values()}
    for trap in nx.attracting_components(graph):
        rows = [row for row, m in route.items() if m.target in trap]
        areas = ", ".join(f'"{area}"' for area in sorted(trap))
        if COMPLETION in trap or not rows:
            continue
        if trap.isdisjoint(listed):
            message = f'"{stream}" is sent to {areas}, which is a dead end: no row takes it from there.'
            table.refuse_rows(
                rows, message, f"Add a row from {areas} to the next area, or to Completion.", "dead end"
            )
        elif graph.subgraph(trap).number_of_edges():
            message = f'"{stream}" goes round a loop with no exit: {areas}.'
            table.refuse_rows(rows, message, "Send a share out of the loop, towards Completion.", "loop")
