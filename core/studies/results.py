"""A study's results.csv as tables: the rows, their medians, and the cost of caps."""

import io
from pathlib import Path

import pandas as pd

from ..domain.plan import Approach
from ..domain.problems import refusal
from ..domain.wording import counted
from ..report import words
from .design import Design
from .folder import Folder, latest_results
from .rows import COLUMNS, COST, DRAFT, FURTHER_COLUMNS, as_csv

SCENARIO = ["volume", "letters", "period_minutes"]
FIGURES = ["delayed", COST, "workers", "changes", "gap", "second_gap"]
CAP_PERCENTS = (10, 50, 100, 500, 1000)


def load_results(folder: Path) -> pd.DataFrame:
    return read_results(latest_results(folder))


def results_of(design: Design, folder: Path) -> pd.DataFrame:
    """The rows of one study's cases, in a folder that may hold others."""
    keys = {case.key for case in design.cases()}
    by_case = Folder(folder).rows()
    return read_results(as_csv(row for key, rows in by_case.items() if key in keys for row in rows))


def read_results(data: bytes) -> pd.DataFrame:
    try:
        rows = pd.read_csv(
            io.BytesIO(data), dtype=dict.fromkeys([*SCENARIO, *FIGURES], float) | {"date": str}
        )
        rows = rows[[*COLUMNS, *(column for column in FURTHER_COLUMNS if column in rows)]]
        return rows.assign(plan=[words.SHORT_NAMES[Approach(key)] for key in rows["approach"]])
    except (ValueError, KeyError):
        raise refusal(
            "results.csv", "This is not the results.csv of a study.", "Choose that file, unchanged."
        ) from None


def aim_of(rows: pd.DataFrame) -> str:
    """The column that the plans save, beside changes: cost with Teams, and else workers."""
    return COST if COST in rows and rows[COST].notna().any() else "workers"


def planned(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each case and approach: no failures, and no points of a trade-off."""
    return rows[(rows["status"] != "failed") & (rows["approach"] != Approach.TRADEOFF)]


def drafts_sentences(rows: pd.DataFrame) -> list[str]:
    if DRAFT not in rows or not (drafts := int(rows[DRAFT].notna().sum())):
        return []
    return [
        f"Drafts count in these figures: the search did not have time to work out {counted(drafts, 'plan')}. "
        "The column draft marks them."
    ]


def how_far(design: Design, rows: pd.DataFrame) -> str:
    """Such as "2 of 6 cases are done, and 1 failed"."""
    cases = rows.drop_duplicates(["date", *SCENARIO])
    failed = int((cases["status"] == "failed").sum())
    done = f"{len(cases) - failed:,} of {counted(design.size, 'case')} done"
    return f"{done}, and {failed:,} failed" if failed else done


def medians(rows: pd.DataFrame) -> pd.DataFrame:
    groups = planned(rows).groupby([*SCENARIO, "plan"], dropna=False, sort=False)
    figures = [figure for figure in FIGURES if figure in rows]
    return groups[figures].median().assign(days=groups.size()).reset_index()


def at_levels(rows: pd.DataFrame, levels: dict[str, float], but: str | None = None) -> pd.DataFrame:
    """The rows of one scenario, or of every level of the factor `but`."""
    for factor, level in levels.items():
        if factor != but:
            rows = rows[rows[factor].isna() if pd.isna(level) else rows[factor] == level]
    return rows


def cost_of_caps(rows: pd.DataFrame) -> pd.DataFrame:
    """How far one figure rises above its best when the other is capped (appendix A.4).

    Read off each case's trade-off curve, so a cap between two of its plans gets the dearer.
    """
    costs = []
    curves = rows[(rows["approach"] == Approach.TRADEOFF) & (rows["status"] != "failed")]
    for case, curve in curves.groupby(["date", *SCENARIO], dropna=False):
        aim = aim_of(curve)
        for capped, other in (("changes", aim), (aim, "changes")):
            for percent in CAP_PERCENTS if curve[other].min() else ():
                within = curve[curve[capped] <= curve[capped].min() * (1 + percent / 100)]
                costs.append(
                    (*case, capped, percent, round(100 * (within[other].min() / curve[other].min() - 1), 1))
                )
    return pd.DataFrame(costs, columns=["date", *SCENARIO, "capped", "cap_percent", "cost_percent"])
