"""The names of months and weekdays, in the main languages of western Europe."""

import re

MONTHS = {
    "jan": "january januar jänner janvier janv enero ene gennaio gen januari janeiro",
    "feb": "february februar février fevrier févr fevr fév fev febrero febbraio februari fevereiro",
    "mar": "march märz maerz mär mrz mars marzo maart mrt março",
    "apr": "april avril avr abril abr aprile",
    "may": "mai mayo maggio mag mei maio maj",
    "jun": "june juni juin junio giugno giu junho",
    "jul": "july juli juillet juil julio luglio lug julho",
    "aug": "august août aout agosto ago augustus augusti",
    "sep": "september sept septembre septiembre settembre set setembro",
    "oct": "october oktober okt octobre octubre ottobre ott outubro out",
    "nov": "november novembre noviembre novembro",
    "dec": "december dezember dez décembre decembre déc diciembre dicembre dic dezembro",
}
WEEKDAYS = {
    "mon": "monday montag mo lundi lunes lunedì lun maandag ma",
    "tue": "tuesday tues tu dienstag di mardi martes martedì dinsdag",
    "wed": "wednesday weds we mittwoch mi mercredi miércoles mercoledì mer mié woensdag wo",
    "thu": "thursday thur thurs donnerstag do jeudi jueves giovedì jeu jue gio donderdag",
    "fri": "friday freitag fr vendredi viernes venerdì ven vie vrijdag vr",
    "sat": "saturday samstag sa samedi sábado sabato sam sáb sab zaterdag za",
    "sun": "sunday su sonntag so dimanche domingo domenica dim dom zondag zo",
}
_ENGLISH = {word: short for short, words in (MONTHS | WEEKDAYS).items() for word in words.split()}
_WORD = re.compile(r"[^\W\d_]+")


def in_english(text: str) -> str:
    """In lower case, with each month and weekday as its three English letters."""
    text = re.sub(r"(\d+)年 ?(\d+)月 ?(\d+)日", r"\1-\2-\3", " ".join(text.lower().split()))
    return _WORD.sub(lambda word: _ENGLISH.get(word[0], word[0]), re.sub(" (of|de) ", " ", text))


def split_weekday(text: str) -> tuple[str, int | None]:
    """English text without its weekday, and that weekday, with Monday as 0."""
    for number, name in enumerate(WEEKDAYS):
        if match := re.search(rf"\(?\b{name}\b\)?", text):
            return (text[: match.start()] + text[match.end() :]).strip(" ,.-/"), number
    return text, None


def weekday_of(text: str) -> int | None:
    """If that is all that the text says."""
    rest, weekday = split_weekday(in_english(text))
    return None if re.search(r"\w", rest) else weekday


def could_be_weekday(text: str, weekday: int) -> bool:
    """Whether it is a name for that day, or how one begins, as T is for Tuesday."""
    return bool(text) and any(
        name.startswith(text.lower()) for name in list(WEEKDAYS.values())[weekday].split()
    )
