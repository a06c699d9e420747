"""Money: 112.5, £112.50, 112,50 €, EUR 112, 112,- and £112 per shift."""

import re
from collections.abc import Iterable

from ..cells import Cell, shown
from .fault import Doubt, Fault
from .numbers import Counts, tidy

CURRENCY = (
    r"(?:[a-z]{1,2} ?)?[$£€¥₹₩₽₺₪₱₦฿₫₴]"
    r"|gbp|eur|usd|chf|cad|aud|nzd|sek|nok|dkk|isk|pln|czk|huf|ron|bgn|jpy|cny|rmb"
    r"|inr|zar|brl|mxn|sgd|hkd|aed|sar|try|krw|idr|myr|php|thb|euros?|pounds?|dollars?|francs?|kronor|kroner"
    r"|kr|s?fr|zł|zl|kč|ft|lei|rs|rm|rp|r|円|元"
)
_MONEY = re.compile(
    rf"(?P<minus>-)?(?:(?P<before>{CURRENCY})\.? ?)?(?P<number>-?[\d.,][\d., '’]*?)(?:[.,][-–—]+)?"
    rf" ?(?:(?P<after>{CURRENCY})\.?(?P<cents>\d\d)?)?"
    r"(?: ?(?:each|(?:/|per |an? |p/?)? ?(?:(?P<hourly>h|hr|hour|std)|duty|shift|day|person|head)))?"
)
_SAME = {
    "gbp": "£",
    "pound": "£",
    "pounds": "£",
    "eur": "€",
    "euro": "€",
    "euros": "€",
    "usd": "$",
    "us$": "$",
}
_LARGE_UNITS = {"", "£", "€", "$", "chf"}
_MOST_IN_LARGE_UNITS = 20_000  # for a duty. In yen or forints, 112.500 may well be thousands.


class Money:
    """Reads a column of sums of money. The currency is set aside, so it must be the same throughout."""

    def __init__(self, column: Iterable[Cell]) -> None:
        parts = [_split(cell) for cell in column]
        self._currencies = list(dict.fromkeys(currency for _, currency in parts if currency))
        most = _MOST_IN_LARGE_UNITS if _LARGE_UNITS.issuperset(self._currencies) else float("inf")
        self._numbers = Counts((number for number, _ in parts), most)
        self.assumed = self._numbers.assumed

    def __call__(self, cell: Cell) -> float:
        if (match := _match(cell)) and match["hourly"]:
            raise Fault("is for an hour", "Type the cost of one person's whole duty.")
        return self._numbers(_split(cell)[0])

    def doubt(self, cell: Cell) -> Doubt | None:
        number, currency = _split(cell)
        if currency and currency != self._currencies[0]:
            reading = f"is not converted, although the column also has {self._currencies[0].upper()}"
            return Doubt("currency", reading, "Give every cost in the same currency.")
        return self._numbers.doubt(number)


def has_currency(cell: Cell) -> bool:
    """A letter and some digits may be a staff number, so that does not count."""
    currency = _split(cell)[1]
    return bool(currency) and not (currency.isalpha() and len(currency) < 3 and " " not in shown(cell))


def _match(cell: Cell) -> re.Match[str] | None:
    return _MONEY.fullmatch(tidy(cell).casefold()[:60]) if isinstance(cell, str) else None


def _split(cell: Cell) -> tuple[Cell, str]:
    """The number, and its currency if it has one."""
    if not (match := _match(cell)):
        return cell, ""
    currency = match["before"] or match["after"] or ""
    cents = f".{match['cents']}" if match["cents"] else ""
    return f"{match['minus'] or ''}{match['number'].strip()}{cents}", _SAME.get(currency, currency)
