"""`python -m benchmarks.reading`: how long `check` takes as files grow, and to refuse them."""

import datetime as dt
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl

from core.samples import SAMPLE_CENTRE, SAMPLE_QUARTER

from .measure import measured


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        filled = b'<row r="%d">' + b'<c t="n"><v>1</v></c>' * 5 + b"</row>"
        files = {
            "one day": SAMPLE_CENTRE,
            "the quarter": SAMPLE_QUARTER,
            "ten times its rows": _repeated(folder / "long.xlsx", 10),
            "a million formatted rows": _padded(
                folder / "empty.xlsx", b'<row r="%d"><c r="A9" s="1"/></row>', 10**6
            ),
            "over the limit on rows": _padded(folder / "rows.xlsx", filled, 210_000),
            "over the limit unpacked": _padded(folder / "large.xlsx", filled, 2_000_000),
        }
        for what, path in files.items():
            run = measured([sys.executable, "-m", "core", "check", str(path)], give_up=600)
            print(f"{what}: exit {run.code}, {run.seconds} s, {run.peak_megabytes} MB", flush=True)


def _repeated(path: Path, times: int) -> Path:
    """The quarter's forecast again in each later year."""
    source, book = openpyxl.load_workbook(SAMPLE_QUARTER, read_only=True), openpyxl.Workbook(write_only=True)
    for sheet in source.worksheets:
        header, *rows = sheet.iter_rows(values_only=True)
        copy = book.create_sheet(sheet.title)
        copy.append(header)
        for year in range(times if sheet.title == "Forecast" else 1):
            for first, *rest in rows:
                copy.append(
                    [first.replace(year=first.year + year) if isinstance(first, dt.date) else first, *rest]
                )
    book.save(path)
    return path


def _padded(path: Path, row: bytes, count: int) -> Path:
    rows = b"".join(row % number for number in range(200, 200 + count))
    with zipfile.ZipFile(SAMPLE_CENTRE) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for part in source.namelist():
            end = rows * part.endswith("sheet1.xml") + b"</sheetData>"
            target.writestr(part, source.read(part).replace(b"</sheetData>", end))
    return path


if __name__ == "__main__":
    main()
