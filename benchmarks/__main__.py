"""`python -m benchmarks`: run trials with several seeds, and print each figure's median and its worst."""

import argparse
import io
import json
import subprocess
import sys
import tempfile
import zipfile
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.express as px

from core.samples import ROOT
from core.solve.warm_up import warm_up

from .cases import CASES, WORKBOOKS
from .measure import measured
from .sets import SETS, Trial

Row = dict[str, Any]
_FIGURES = ("delayed", "delay bound", "value", "bound", "second value", "held %", "peak MB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--set", default="screening", choices=SETS, help="unless --cases is given")
    parser.add_argument("--cases", help=f"of {', '.join(CASES)}")
    parser.add_argument("--approaches", default="lex1,lex2", help="for --cases; or all, for the four at once")
    parser.add_argument("--seconds", type=float, default=60, help="for --cases")
    parser.add_argument("--max-delayed", metavar="N", help="for --cases, as for sortplan plan")
    parser.add_argument("--protect", metavar="PERCENT", help="for --cases, in place of --max-delayed")
    parser.add_argument("--seeds", default="1,2,3")
    parser.add_argument("--beside", metavar="COMMITS", default="", help="also run these: 10ca253,HEAD~1")
    parser.add_argument("--out", type=Path, default=Path(__file__).with_name("results"))
    arguments = parser.parse_args()
    trials = SETS[arguments.set]
    if arguments.cases:
        asked = product(arguments.cases.split(","), arguments.approaches.split(","))
        trials = [Trial(*one, arguments.seconds, arguments.max_delayed, arguments.protect) for one in asked]
    warm_up()
    rows, history, readings = list[Row](), list[Row](), list[Row]()
    with tempfile.TemporaryDirectory() as scratch:
        versions = {"now": ROOT}
        for number, commit in enumerate(filter(None, arguments.beside.split(","))):
            versions[commit] = _checked_out(commit, Path(scratch, str(number)))
        for version, trial, seed in product(versions, trials, arguments.seeds.split(",")):
            events, cost = _measure(trial, seed, versions[version])
            which = {"version": version, "case": trial.case, "limit": trial.seconds, "seed": seed}
            which["cap"] = trial.condition
            new = [which | row | cost for row in _summarise(trial.approach, events)]
            print(*(json.dumps(row) for row in new), sep="\n", file=sys.stderr, flush=True)
            rows += new
            history += [which | event for event in _at_least_delay(events)]
            readings += [
                which | {"approach": trial.approach} | e["reading"] for e in events if "reading" in e
            ]
    arguments.out.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(rows).to_csv(arguments.out / "results.csv", index=False)
    pd.DataFrame(readings).to_csv(arguments.out / "walks.csv", index=False)
    print(_over_the_seeds(pd.DataFrame(rows)).to_string())
    if history:
        _plot(pd.DataFrame(history), arguments.out / "quality.html")


def _over_the_seeds(runs: pd.DataFrame) -> pd.DataFrame:
    """The median of each figure, and its worst. For a bound that is the least."""

    def spread(values: "pd.Series[float]") -> str:
        known = values.dropna()
        if known.nunique() <= 1:
            return "-" if known.empty else f"{known.iloc[0]:,.0f}"
        if values.name == "held %":  # too high is as bad as too low
            return f"{known.min():,.0f} to {known.max():,.0f}"
        worst = known.min() if "bound" in str(values.name) else known.max()
        return f"{known.median():,.0f} (worst {worst:,.0f})"

    figures = [name for name in _FIGURES if name in runs]
    return runs.groupby(["version", "case", "approach", "limit", "cap"], sort=False)[figures].agg(spread)


def _checked_out(commit: str, folder: Path) -> Path:
    """A copy of the project as it was, with its search compiled."""
    archive = subprocess.run(
        ["git", "archive", "--format=zip", commit], cwd=ROOT, capture_output=True, check=True
    )
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    subprocess.run([sys.executable, "-m", "core.solve.warm_up"], cwd=folder, check=True)
    return folder


def _measure(trial: Trial, seed: str, project: Path) -> tuple[list[Row], Row]:
    """Another commit may lack a case. If that is a workbook, it is given to the commit's command line."""
    workbook, seconds = WORKBOOKS / f"{trial.case}.xlsx", str(trial.seconds)
    by_command_line = project != ROOT and workbook.exists() and not trial.condition
    if by_command_line:
        options = ["--approach", trial.approach, "--time-limit", seconds, "--seed", seed, "--json"]
        command = ["core", "plan", str(workbook), *options]
    else:
        command = ["benchmarks.trial", trial.case, trial.approach, seconds, seed]
        command += filter(None, [trial.condition])
    give_up = 1.5 * trial.seconds + 10  # HiGHS can overrun its limit
    run = measured([sys.executable, "-m", *command], give_up, project)
    if by_command_line:
        plans = json.loads(run.output or "{}").get("plans", [])
        events = [plan | {"final": True, "at": run.seconds} for plan in plans if plan.get("stages")]
    else:
        events = [json.loads(line) for line in run.output.splitlines()]
    return events, {"seconds": run.seconds, "peak MB": run.peak_megabytes}


def _at_least_delay(events: list[Row]) -> list[Row]:
    plans = [event for event in events if "value" in event]
    least = min((event["delayed"] for event in plans), default=0)
    return [event for event in plans if event["delayed"] <= least * 1.0001 + 0.51]


def _summarise(approach: str, events: list[Row]) -> list[Row]:
    rows = []
    for final in (event for event in events if event.get("final")):
        delay, first, *second = final["stages"]
        name = final["approach"] + ("" if final["approach"] == approach else " shared")
        row = {"approach": name, "delayed": delay["value"], "delay bound": delay["bound"]}
        row |= {
            "value": first["value"],
            "bound": first["bound"],
            "gap %": round(100 * (1 - first["bound"] / first["value"]), 1) if first["value"] else 0,
        }
        row |= {"workers": final["workers"], "changes": final["changes"]}
        row |= {"held %": 100 * final["odds"]["held"]} if final.get("odds") else {}
        row |= {f"second {key}": stage[key] for stage in second for key in ("value", "bound")}
        row |= {
            "first plan s": events[0]["at"],
            "least delay s": next((e["at"] for e in _at_least_delay(events)), None),
        }
        rows.append(row)
    return rows or [{"approach": approach}]


def _plot(history: pd.DataFrame, path: Path) -> None:
    labels = {"at": "Seconds", "value": "First objective"}
    figure = px.line(
        history,
        x="at",
        y="value",
        color="approach",
        line_group="seed",
        line_dash="version",
        facet_col="case",
        facet_col_wrap=2,
        line_shape="hv",
        labels=labels,
        log_y=True,
    )
    figure.update_yaxes(matches=None, showticklabels=True).update_layout(
        height=200 + 170 * history["case"].nunique()
    )
    figure.write_html(path)
    print(f"Quality against time: {path}")


if __name__ == "__main__":
    main()
