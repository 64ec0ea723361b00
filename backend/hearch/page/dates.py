"""Dates as sites write them, turned into YYYY-MM-DD."""

import re
from datetime import date

_FIRST_YEAR, _LAST_YEAR = 1980, 2099
_MONTH_NAMES = (
    "january januar janvier enero janeiro gennaio januari jan ene जनवरी",
    "february februar février febrero fevereiro febbraio februari feb फ़रवरी फरवरी",
    "march märz mars marzo março maart mar मार्च",
    "april avril abril aprile apr abr अप्रैल",
    "may mai mayo maio maggio mei मई",
    "june juni juin junio junho giugno jun जून",
    "july juli juillet julio julho luglio jul जुलाई",
    "august août agosto augustus aug ago अगस्त",
    "september septembre septiembre setembro settembre sept sep सितंबर सितम्बर",
    "october oktober octobre octubre outubro ottobre oct okt अक्टूबर अक्तूबर",
    "november novembre noviembre novembro nov नवंबर नवम्बर",
    "december dezember décembre diciembre dezembro dicembre dec dez dic दिसंबर दिसम्बर",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_YEAR, _DAY, _MONTH = r"(?P<year>(?:19|20)\d\d)", r"(?P<day>\d\d?)", r"(?P<month>\d\d?)"
_NAME = r"(?P<month>[a-zà-ü\u0900-\u0963]{2,10})"
# 01/02/2024 is left unread, since it names two different days.
_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"(?<!\d){_YEAR} ?[-/.年] ?{_MONTH} ?[-/.月] ?{_DAY}(?!\d)",
        rf"(?<!\d){_DAY}(?:st|nd|rd|th|er|\.)?[ -](?:de |of )?{_NAME}\.?,?[ -](?:del? )?{_YEAR}(?!\d)",
        rf"(?<![a-z]){_NAME}\.? {_DAY}(?:st|nd|rd|th)?,? {_YEAR}(?!\d)",
        rf"(?<![\d.]){_DAY}\. ?{_MONTH}\. ?{_YEAR}(?!\d)",
    )
)
_ANY_YEAR = re.compile(_YEAR)
_MAX_CHARACTERS = 300


def find_date(text: str) -> str:
    """A date in a short text, or an empty string."""
    text = text[:_MAX_CHARACTERS].lower()
    for form in _FORMS if _ANY_YEAR.search(text) else ():
        for match in form.finditer(text):
            month = int(match["month"]) if match["month"].isdecimal() else _MONTHS.get(match["month"], 0)
            try:
                found = date(int(match["year"]), month, int(match["day"]))
            except ValueError:
                continue
            if _FIRST_YEAR <= found.year <= _LAST_YEAR:
                return found.isoformat()
    return ""
