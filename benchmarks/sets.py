"""Which runs make up each set of the benchmark."""

from typing import NamedTuple


class Trial(NamedTuple):
    case: str
    approach: str
    seconds: float = 60
    most_delayed: str | None = None
    percent: str | None = None  # of days, on which the plan is to hold

    @property
    def condition(self) -> str:
        """As `benchmarks.trial` takes it."""
        return f"protect{self.percent}" if self.percent else self.most_delayed or ""


def _short_day(case: str, seconds: float) -> list[Trial]:
    """A cap on delay should always buy fewer changes."""
    return [Trial(case, "mc", seconds), Trial(case, "mc", seconds, "20%")]


# Settings are chosen by these, and by the samples.
SCREENING = [
    *(Trial(case, "lex1", 20) for case in ("deep", "four_skills", "nine_skills", "scarce_skill")),
    *(Trial(case, "lex2", 20) for case in ("two_shifts", "chained_tethers")),
    *_short_day("short_teams", 20),
]
# These only say whether a change holds on centres that it was not tuned on.
HELD_BACK = [
    *(Trial(case, "lex1", 20) for case in ("held_plain", "held_skills", "held_scarce")),
    Trial("held_teams", "lex2", 20),
    *_short_day("held_short", 20),
]
PEOPLE = [
    Trial("mail_centre_many_skills", "lex1", 15),
    Trial("mail_centre_many_skills", "lex1"),
    Trial("mail_centre_floor", "lex1"),
    Trial("mail_centre_floor", "lex2"),
    Trial("short_staffed", "mc", 60, "42000"),
]
SAMPLES = [
    *(Trial(case, approach) for case in ("mail_centre", "parcel_hub") for approach in ("lex1", "lex2")),
    *(Trial(case, "lex1") for case in ("mail_centre_breaks", "mail_centre_teams")),
    *(Trial(case, "lex2") for case in ("mail_centre_today", "short_staffed", "just_staffed")),
    Trial("mail_centre_breakdown", "lex2"),
    Trial("overloaded", "mmwt"),
]
# Each of these has had a bad run. Judge them by the worst of five seeds.
HARD = [
    Trial("parcel_hub_b", "mmwt", percent="90"),
    Trial("mail_centre_floor", "lex1", percent="90"),
    Trial("mail_centre_b_short", "mc"),
    Trial("mail_centre_b_short", "mc", 60, "50000"),
    Trial("parcel_hub_b_short", "mc"),
    Trial("mail_centre_b_many_skills", "lex1"),
    Trial("scarce_skill", "lex1"),
    Trial("mail_centre", "all"),  # the approaches share one run, as in the dashboard
]
SETS = {
    "screening": SCREENING,
    "held_back": HELD_BACK,
    "people": PEOPLE,
    "samples": SAMPLES,
    "hard": HARD,
    "full": [*SCREENING, *HELD_BACK, *PEOPLE, *SAMPLES, *HARD],
}
