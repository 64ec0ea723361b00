"""Dates as sites write them, turned into YYYY-MM-DD."""

import re
from datetime import UTC, date, datetime, timedelta

from hearch.page.markup import words

_FIRST_YEAR = 1980
_MONTH_NAMES = (
    """january januar jänner janvier janv enero janeiro gennaio januari gener jan ene gen stycznia ledna
    ocak tammikuuta ianuarie января янв січня ιανουαρίου जनवरी""",
    """february februar février févr fév febrero fevereiro febbraio februari febrer feb fev lutego února
    şubat helmikuuta februarie февраля фев лютого φεβρουαρίου फ़रवरी फरवरी""",
    """march märz mär mrz mars marzo março maart mrt març marts maret mar marca března mart maaliskuuta
    martie марта мар березня μαρτίου मार्च""",
    """april avril avr abril aprile apr abr kwietnia dubna nisan huhtikuuta aprilie апреля апр квітня
    απριλίου अप्रैल""",
    "may mai mayo maio maggio mag mei maj maig maja května mayıs toukokuuta мая май травня μαΐου मई",
    """june juni juin junio junho giugno giu juny jun czerwca června haziran kesäkuuta iunie июня июн
    червня ιουνίου जून""",
    """july juli juillet juil julio julho luglio lug juliol jul lipca července temmuz heinäkuuta iulie
    июля июл липня ιουλίου जुलाई""",
    """august août agosto augustus augusti agost agustus aug ago sierpnia srpna ağustos elokuuta августа
    авг серпня αυγούστου अगस्त""",
    """september septembre septiembre setembro settembre setembre sept sep set września září eylül
    syyskuuta septembrie сентября сен сент вересня σεπτεμβρίου सितंबर सितम्बर""",
    """october oktober octobre octubre outubro ottobre oct okt ott out października října ekim lokakuuta
    octombrie октября окт жовтня οκτωβρίου अक्टूबर अक्तूबर""",
    """november novembre noviembre novembro nov listopada listopadu kasım marraskuuta noiembrie ноября
    ноя нояб листопада νοεμβρίου नवंबर नवम्बर""",
    """december dezember décembre déc diciembre dezembro dicembre desember desembre dec dez dic des grudnia
    prosince aralık joulukuuta decembrie декабря дек грудня δεκεμβρίου दिसंबर दिसम्बर""",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_YEAR, _DAY, _MONTH = r"(?P<year>(?:19|20)\d\d)", r"(?P<day>\d\d?)", r"(?P<month>\d\d?)"
_ANY_YEAR = r"(?P<year>(?:19|20)?\d\d)(?!\d|[:.]\d)"
_NAME = r"(?P<month>(?:[^\W\d_]|[\u0900-\u0963]){2,12})"
_ORDINAL = r"(?: ?(?:st|nd|rd|th)|er|º|\.)?"
_FORMS = tuple(
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?<!\d){_YEAR} ?[-/.年년] ?{_MONTH} ?[-/.月월] ?{_DAY}(?!\d)",
        rf"(?<!\d)(?<!\d:){_DAY}{_ORDINAL}[ /-]?(?:de |of )?{_NAME}\.?,?[ /-]?(?:del? |['’])?{_ANY_YEAR}",
        rf"(?<!\w){_NAME}\.? ?{_DAY}{_ORDINAL}(?:, ?| )(?:[\d:]{{8}} (?:\S+ )?)?{_YEAR}(?!\d)",
        rf"(?<!\w){_NAME}\.? {_DAY}{_ORDINAL},? ['’]{_ANY_YEAR}",
        rf"(?<!\d){_YEAR}[,.]?[ /-]{_NAME}\.?[ /-]{_DAY}(?!\d)",
        rf"(?<![\d.]){_DAY}(?:\.| \|) ?{_MONTH}(?:\.| \|) ?{_YEAR}(?!\d)",
        rf"(?<![\w.])(?P<day>\d\d)\.(?P<month>\d\d)\.{_ANY_YEAR}",
        rf"(?<![\d/-]){_DAY}(?P<either>[/-]){_MONTH}(?P=either){_ANY_YEAR}(?![/-]\d)",
        rf"^{_YEAR}(?P<month>\d\d)(?P<day>\d\d)(?:t|$|\d{{4,6}}$)",
    )
)
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d)? ?(?:[ap]m|uhr)?", re.IGNORECASE)
_NAMED_FORMS = tuple(form for form in _FORMS if _NAME in form.pattern)
_NUMERIC_FORMS = tuple(form for form in _FORMS if _NAME not in form.pattern)
_WORD = re.compile(_NAME)
_TWO_DIGITS = re.compile(r"\d\d")
_THREE_NUMBERS = re.compile(r"\d(?:\D{1,3}\d\d?\D{1,3}\d|\d{7})")
_YEAR_FIRST = words("ja zh ko hu")
_MAX_CHARACTERS = 300
_EARLIEST_ZONE = timedelta(hours=14)


def find_date(text: str, lang: str = "") -> str:
    """The first date in a short text that is not in the future, or an empty string.

    01/02/2024 names two different days, and is read only if the language tag `lang` tells which.
    """
    text = " ".join(text[:_MAX_CHARACTERS].lower().split())
    start, first = len(text), ""
    for form in _possible_forms(text):
        for match in form.finditer(text):
            if match.start() < start and (found := _date_of(match.groupdict(), lang.lower())):
                start, first = match.start(), found
        if start == 0:
            break
    return first


def without_dates(text: str) -> str:
    """With a bar in place of each date and time of day."""
    for form in _possible_forms(text.lower()):
        text = form.sub("|", text)
    return _TIME.sub("|", text)


def _possible_forms(text: str) -> tuple[re.Pattern[str], ...]:
    """Most lines hold no date, and two quick looks say so."""
    if not _TWO_DIGITS.search(text):
        return ()
    named = () if _MONTHS.keys().isdisjoint(_WORD.findall(text)) else _NAMED_FORMS
    return (_NUMERIC_FORMS if _THREE_NUMBERS.search(text) else ()) + named


def _date_of(parts: dict[str, str], lang: str) -> str:
    year, day = int(parts["year"]), int(parts["day"])
    month = int(parts["month"]) if parts["month"].isdecimal() else _MONTHS.get(parts["month"], 0)
    if year < 100:
        if parts["month"].isdecimal() and (lang[:2] in _YEAR_FIRST or parts.get("either") == "-"):
            return ""
        year += 1900 if year >= _FIRST_YEAR % 100 else 2000
    if "either" in parts and day != month and day <= 12:
        # Themes say en or en-US for everyone.
        if month > 12:
            day, month = month, day
        elif lang.replace("_", "-") in ("", "en", "en-us", "en-ca") or lang[:2] in _YEAR_FIRST:
            return ""
    try:
        found = date(year, month, day)
    except ValueError:
        return ""
    # Further east it may be tomorrow already.
    is_possible = year >= _FIRST_YEAR and found <= (datetime.now(UTC) + _EARLIEST_ZONE).date()
    return min(found, date.today()).isoformat() if is_possible else ""
