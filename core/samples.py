"""Where the product's own files are, in a checkout and once installed."""

from pathlib import Path

ROOT = Path(__file__).absolute().parents[1]
SAMPLE_CENTRE = ROOT / "sample_data" / "mail_centre.xlsx"
SAMPLE_QUARTER = ROOT / "sample_data" / "mail_centre_quarter.xlsx"
