"""How large the input may be. docs/workbook.md states these."""

from ..domain.problems import refusal

MOST_FILE_BYTES = 20 * 2**20
MOST_UNPACKED_BYTES = 200 * 2**20
MOST_ROWS = 200_000
MOST_COLUMNS = 16_384  # as in Excel
MOST_CELLS = 10_000_000  # in a sheet, counting blanks to the left of a value
MOST_AREAS = 1_000
MOST_STREAMS = 1_000
MOST_QUEUE_PERIODS = 500_000
MOST_UNITS = 10_000  # also the most in a crew
MOST_ITEMS = 1e9
MOST_TEAMS = 1_000  # on one day
MOST_ON_A_ROTA, MOST_ROTA_DATES = 5_000, 100
MOST_SKILLS = 30
MOST_BREAKS = 6  # of one team
MOST_DUTY_HOURS = 24
MOST_WORKER_HOURS = 1e6  # of an area in a day
MOST_PEOPLE = 1_000_000  # in a team
MOST_COST = 1e7  # of one duty

# More than these is read, with a warning that asks whether it was meant.
USUAL_MOST_UNITS = 1_000
USUAL_MOST_PEOPLE = 1_000  # in a team, or on a shift
USUAL_MOST_WORKER_HOURS = 3_000
USUAL_MOST_MINUTES = 180  # of a break, or of starting up
USUAL_MOST_DUTY_HOURS = 13


def refuse_too_many_rows(place: str, rows: int) -> None:
    if rows - 1 > MOST_ROWS:  # the headings do not count
        message = f"A sheet has more than {MOST_ROWS:,} rows, which is the limit."
        remedy = "Remove the rows that are not needed, or split the dates between several files."
        raise refusal(place, message, remedy)


def refuse_too_many_cells(place: str, cells: int) -> None:
    if cells > MOST_CELLS:
        message = f"A sheet spreads over more than {MOST_CELLS:,} cells, which is the limit."
        raise refusal(place, message, "Delete the columns to the right of the table.")
