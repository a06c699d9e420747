"""Numbers of things, in words that agree with them."""

_PLURALS = {"person": "people"}


def counted(number: float, noun: str) -> str:
    """Such as "1 day", "2 past days" or "1,200 agency duties"."""
    return f"{number:,.10g} {noun if number == 1 else plural(noun)}"


def plural(noun: str) -> str:
    before, space, last = noun.rpartition(" ")
    regular = f"{last[:-1]}ies" if last.endswith(("ty", "ry")) else f"{last}s"
    return f"{before}{space}{_PLURALS.get(last, regular)}"
