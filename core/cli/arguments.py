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

    plan = commands.add_parser("plan", help="plan a day")
    _add_input(plan)
    _add_day(plan)
    plan.add_argument(
        "--approach", default="all", metavar="KEY[,KEY...]", help="mmwt, mc, lex1, lex2, ukmc or all"
    )
    _add_search(plan, "60 for one approach, 120 for several")
    _add_output(plan)

    is_bare = not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version"))
    return parser.parse_args(["serve", *argv] if is_bare else argv)


def _add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK")
    parser.add_argument("--forecast", metavar="FILE", help="replaces the workbook's Forecast sheet")


def _add_day(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--date", type=_date, metavar="YYYY-MM-DD", help="needed if the forecast has several")
    parser.add_argument("--period", type=int, metavar="MINUTES", help="default: 10")


def _add_search(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=f"default: {default}")
    parser.add_argument("--seed", type=int, default=0, metavar="N")


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="PLAN.xlsx", help="also save the Excel export")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def _date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date; type it like 2026-06-29") from None


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number from 1 to 65535")
    return int(text)
