"""The commands and their options. docs/command-line.md describes them."""

import argparse
import datetime as dt
from collections.abc import Sequence

from ..version import VERSION


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="sortplan", description="Staff plans for a mail centre.")
    parser.add_argument("--version", action="version", version=f"sortplan {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)

    serve = commands.add_parser("serve", help="open the dashboard (the default)")
    serve.add_argument("--port", type=_port, metavar="N", help="default: 8501, or the next that is free")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    serve.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="any other needs sign-in or --behind-proxy"
    )
    serve.add_argument("--behind-proxy", action="store_true", help="a proxy in front signs people in")

    check = commands.add_parser("check", help="list every problem in the input")
    _add_input(check)
    _add_day(check)
    _add_json(check)

    plan = commands.add_parser("plan", help="plan a day")
    _add_input(plan)
    _add_day(plan)
    plan.add_argument(
        "--approach",
        default="all",
        metavar="KEY[,KEY...]",
        help="mmwt, mc, lex1, lex2, balanced, ukmc or all",
    )
    _add_search(plan, "60 for one approach, 120 for several")
    _add_output(plan)
    for figure in ("workers", "changes"):
        plan.add_argument(
            f"--max-{figure}", metavar="N", help="a number, or a percentage above the fewest: 50%%"
        )
    plan.add_argument(
        "--max-cost", metavar="N", help="with Teams: a number, or a percentage above the lowest"
    )
    plan.add_argument(
        "--max-delayed", metavar="N", help="allow so many delayed items, or a percentage above the least: 5%%"
    )
    _add_protection(plan)

    week = commands.add_parser("week", help="plan a week's overtime and agency staff around the rota")
    _add_input(week)
    week.add_argument(
        "--from", type=_date, dest="first", metavar="YYYY-MM-DD", help="default: the first date"
    )
    week.add_argument(
        "--approach", default="lex1", metavar="KEY", help="one of those for plan; default: lex1"
    )
    week.add_argument("--period", type=int, metavar="MINUTES", help="default: 10")
    _add_search(week, "30 for each date")
    _add_protection(week)
    week.add_argument("--out", metavar="WEEK.xlsx", help="also save the Excel export")
    _add_json(week)

    replan = commands.add_parser("replan", help="plan the rest of the day again")
    _add_saved_plan(replan)
    replan.add_argument("--from", required=True, dest="now", metavar="HH:MM")
    _add_search(replan, "15")
    _add_output(replan)
    _add_protection(replan)

    risk = commands.add_parser("risk", help="replay a plan against sampled days")
    _add_saved_plan(risk)
    _add_uncertainty(risk)
    risk.add_argument("--days", type=_positive, default=500, metavar="N", help="default: 500")
    risk.add_argument("--seed", type=int, default=0, metavar="N")
    _add_json(risk)

    tradeoff = commands.add_parser(
        "tradeoff", help="plans from the fewest people, or lowest cost, to the fewest changes"
    )
    _add_input(tradeoff)
    _add_day(tradeoff)
    _add_search(tradeoff, "180")
    _add_output(tradeoff)

    forecast = commands.add_parser("forecast", help="estimate a date's mail, or what is still to come of it")
    _add_input(forecast)
    forecast.add_argument("--date", type=_date, required=True, metavar="YYYY-MM-DD")
    forecast.add_argument("--from", dest="now", metavar="HH:MM", help="use what had arrived before this time")
    forecast.add_argument("--out", metavar="FORECAST.xlsx", help="also save it, as a file for --forecast")
    _add_json(forecast)

    learn = commands.add_parser("learn", help="measure the forecast's error and each area's throughput")
    _add_input(learn)
    _add_json(learn)

    _add_study(commands.add_parser("study", help="plan many days and scenarios"))

    backup = commands.add_parser("backup", help="save the centres, runs and studies in one file")
    backup.add_argument("file", metavar="FILE.zip")
    restore = commands.add_parser("restore", help="bring a backup back")
    restore.add_argument("file", metavar="FILE.zip")

    is_bare = not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version"))
    return parser.parse_args(["serve", *argv] if is_bare else argv)


def _add_study(study: argparse.ArgumentParser) -> None:
    _add_input(study)
    study.add_argument("--out", required=True, dest="folder", metavar="DIR")
    study.add_argument("--dates", metavar="FROM:TO", help="either end may be left out; or a list with commas")
    study.add_argument("--volume", default="100", metavar="100,110,120", help="percent of the forecast")
    study.add_argument("--letters", default="", metavar="80,50,20", help="percent of the mail")
    study.add_argument("--period", default="", metavar="10,30,60")
    study.add_argument(
        "--scale-targets", action="store_true", help="r targets follow the mail through each area"
    )
    study.add_argument("--approach", default="all", metavar="KEY[,KEY...]", help="as for plan, or tradeoff")
    _add_search(study, "as for plan, for each day and scenario")
    study.add_argument(
        "--jobs", type=_positive, metavar="N", help="default: one for each core, as far as memory allows"
    )
    study.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")


def _add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK")
    parser.add_argument("--forecast", metavar="FILE", help="replaces the workbook's Forecast sheet")
    parser.add_argument("--rota", metavar="FILE", help="replaces the workbook's Rota sheet")


def _add_day(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--date", type=_date, metavar="YYYY-MM-DD", help="needed if the forecast has several")
    parser.add_argument("--period", type=int, metavar="MINUTES", help="default: 10")
    _add_in_today(parser)


def _add_in_today(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--in-today", metavar="FILE", help="a list of who is in, which replaces all the teams"
    )


def _add_search(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=f"default: {default}")
    parser.add_argument("--seed", type=int, default=0, metavar="N")


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="PLAN.xlsx", help="also save the Excel export")
    parser.add_argument("--roster", action="store_true", help="add who stands where")
    _add_json(parser)


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def _add_saved_plan(parser: argparse.ArgumentParser) -> None:
    _add_input(parser)
    parser.add_argument("--plan", required=True, metavar="PLAN.json", help="what `plan --json` printed")
    parser.add_argument("--approach", metavar="KEY", help="which plan in it; default: the first")
    parser.add_argument("--date", type=_date, metavar="YYYY-MM-DD", help="default: the plan's")
    _add_in_today(parser)


def _add_protection(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--protect", type=_percent, metavar="PERCENT", help="hold on this share of days")
    _add_uncertainty(parser)


def _add_uncertainty(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--history",
        action="store_true",
        help="use the errors of earlier days, in place of --error and --late",
    )
    parser.add_argument(
        "--error",
        type=_percent,
        metavar="PERCENT",
        help="standard deviation of a stream's volume; default: the Service level sheet's, or 10",
    )
    parser.add_argument(
        "--late", type=float, default=0, metavar="MINUTES", help="mean lateness of a delivery; default: 0"
    )


def _percent(text: str) -> float:
    return float(text.removesuffix("%"))


def _date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date; type it like 2026-06-29") from None


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number from 1 to 65535")
    return int(text)
