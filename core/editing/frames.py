"""Deliveries and backlog as tables to edit by hand, read back with the same checks as a file."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from ..domain.centre import Delivery, Workbook
from ..domain.clock import clock_time
from ..workbook.files.source import Upload
from ..workbook.findings import Findings
from ..workbook.read import with_forecast
from ..workbook.schema import BACKLOG, Schema
from ..workbook.sheets.floor import read_backlog
from ..workbook.sheets.known import Known
from ..workbook.table import Table
from ..workbook.typed import typed_table


def deliveries_table(workbook: Workbook) -> pd.DataFrame:
    rows = [(d.stream, d.area, clock_time(d.time), d.items) for d in workbook.deliveries]
    return pd.DataFrame(rows, columns=["Stream", "Work area", "Time", "Volume"]).astype({"Volume": float})


def with_deliveries(workbook: Workbook, table: pd.DataFrame) -> Workbook:
    """The edited deliveries have no date, so they stand for whichever day is planned."""
    text = table.to_csv(index=False, sep="\t", float_format="%.6f")  # six places cannot pass for thousands
    edited = with_forecast(
        replace(workbook, warnings=(), assumptions=()), Upload("Deliveries", text.encode("utf-8"))
    )
    return replace(workbook, deliveries=edited.deliveries)


def waiting_table(waiting: Iterable[Delivery]) -> pd.DataFrame:
    rows = [(d.stream, d.area, round(d.items)) for d in waiting]
    return pd.DataFrame(rows, columns=["Stream", "Work area", "Volume"]).astype(
        {"Stream": str, "Work area": str, "Volume": float}
    )


def read_waiting(workbook: Workbook, table: pd.DataFrame, date: dt.date) -> tuple[Delivery, ...]:
    if (table := table.dropna(how="all")).empty:
        return ()
    counted = with_deliveries(workbook, table.assign(Time=clock_time(workbook.centre.shifts[0].start)))
    return tuple(replace(d, date=date) for d in counted.deliveries)


def backlog_table() -> pd.DataFrame:
    return pd.DataFrame(
        {"Work area": pd.Series(dtype=str), "Volume": pd.Series(dtype=float), "Stream": pd.Series(dtype=str)}
    )


def with_backlog(workbook: Workbook, table: pd.DataFrame) -> Workbook:
    centre, findings = workbook.centre, Findings()
    rows = edited_table(table, BACKLOG, findings)
    backlog = read_backlog(rows, Known.of(centre.shifts, centre.areas, centre.streams), centre)
    findings.raise_errors()
    return replace(workbook, backlog=backlog)


def edited_table(table: pd.DataFrame, schema: Schema, findings: Findings) -> Table:
    cells = ([None if pd.isna(cell) else cell for cell in row] for row in table.astype(object).to_numpy())
    return typed_table([tuple(table.columns), *cells], schema, findings)
