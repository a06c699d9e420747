"""Deliveries as a table to edit by hand, read back with the same checks as any forecast."""

import datetime as dt
from dataclasses import replace

import pandas as pd

from ..domain.centre import Workbook
from .files.source import Upload
from .read import with_forecast


def deliveries_table(workbook: Workbook) -> pd.DataFrame:
    rows = [(d.stream, d.area, dt.time(*divmod(d.time, 60)), d.items) for d in workbook.deliveries]
    return pd.DataFrame(rows, columns=["Stream", "Work area", "Time", "Volume"]).astype({"Volume": float})


def with_deliveries(workbook: Workbook, table: pd.DataFrame) -> Workbook:
    """The edited deliveries have no date, so they stand for whichever day is planned."""
    text = table.to_csv(index=False, sep="\t", float_format="%.6f")  # six places cannot pass for thousands
    edited = with_forecast(
        replace(workbook, warnings=(), assumptions=()), Upload("Deliveries", text.encode("utf-8"))
    )
    return replace(workbook, deliveries=edited.deliveries)
