"""`python -m benchmarks.week`: the sample weeks, and the first of them with more people and more mail."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import openpyxl

from core.samples import ROOT
from core.solve.warm_up import warm_up

from .measure import measured

_PERIODS = {"small_week": "30", "mail_centre_week": "10"}
_SCALED = {"Forecast": "Volume", "Work areas": "Max units", "Priorities": "Priority", "Teams": "Available"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.week", description=__doc__)
    parser.add_argument("--samples", default=",".join(_PERIODS))
    parser.add_argument("--seeds", default="1")
    parser.add_argument("--times", type=int, default=1, help="as many people, with as much more mail")
    parser.add_argument("--seconds", default="180")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for each workbook and its week")
    arguments = parser.parse_args()
    warm_up()
    with tempfile.TemporaryDirectory() as temporary:
        for sample in arguments.samples.split(","):
            path = Path(arguments.keep or temporary, f"{sample}_{arguments.times}.xlsx")
            _scaled(ROOT / "sample_data" / f"{sample}.xlsx", arguments.times).save(path)
            for seed in arguments.seeds.split(","):
                options = ["--period", _PERIODS[sample], "--time-limit", arguments.seconds, "--seed", seed]
                command = [sys.executable, "-m", "core", "week", str(path), *options, "--json"]
                run = measured(command, 3 * float(arguments.seconds), ROOT)
                path.with_suffix(".json").write_bytes(run.output)
                week = json.loads(run.output)
                figures = {key: week[key] for key in ("delayed", "cost", "bound")}
                print(sample, seed, figures, f"{run.seconds:.0f} s, {run.peak_megabytes} MB", flush=True)


def _scaled(path: Path, times: int) -> openpyxl.Workbook:
    book = openpyxl.load_workbook(path)
    for name, heading in _SCALED.items():
        for first, *cells in book[name].iter_cols():
            for cell in cells if first.value == heading else ():
                if isinstance(cell.value, int | float):
                    cell.value *= times
    _, *people = book["Rota"].values
    for copy in range(2, times + 1):
        for person, *duties in people:
            book["Rota"].append([f"{person} ({copy})", *duties])
    return book


if __name__ == "__main__":
    main()
