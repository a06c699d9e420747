"""Where the product's own files are, in a checkout and once installed."""

from pathlib import Path

ROOT = Path(__file__).absolute().parents[1]
SAMPLE_FLOOR = ROOT / "sample_data" / "mail_centre_floor.xlsx"  # with teams, breaks and start-up time
SAMPLE_CENTRE = ROOT / "sample_data" / "mail_centre.xlsx"  # the same centre, as the paper would plan it
SAMPLE_QUARTER = ROOT / "sample_data" / "mail_centre_quarter.xlsx"
SAMPLE_WEEK = ROOT / "sample_data" / "mail_centre_week.xlsx"  # with a rota, and six days of mail
SAMPLE_DAY = ROOT / "sample_data" / "small_week.xlsx"  # with a rota of 18 people, for Today
SAMPLE_SMALL = ROOT / "sample_data" / "small_centre.xlsx"
