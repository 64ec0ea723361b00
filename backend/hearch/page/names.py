"""People's names, cut out of the lines that credit them."""

import re

from hearch.page.markup import squeeze, words

_BY = re.compile(
    r"""(?: (?<!\w) (?:by|von|por|par|door|przez|av|af|(?<=\w[oa]\ )da|^di) (?:\s*:\s*|\s+)
          | (?<!\w) (?:authors?|autor(?:in|en|a|e)?|auteure?|автор|लेखक|words)\s*:\s*
          | (?<!\w) text(?:e|o|\ (?:&|und)\ \w+)?\s*:\s*
          | (?:作者|著者|投稿者|執筆者?|筆者|글쓴이|작성자|(?<!\w)文) \s*[:：/／|｜\s]\s* )""",
    re.IGNORECASE | re.VERBOSE,
)
_OTHER_CREDIT = re.compile(
    r"(?:[fp]h?oto|image|bild|illustr|picture|power|host|theme|design|sponsor|review|translat|inspir|built"
    r"|made|generat|sort|©|copyright|comment|kommentar|protect|checked)[^|·•\n]{0,20}$",
    re.IGNORECASE,
)
_VERB = re.compile(r"^\s*(?:ge|ver|er|pu|scr|post)\w+(?:t|en|to)\b|Artikel|Beitrag|Text|Kolumne", re.I)
_NAME_END = re.compile(
    r"\s*[|｜·•/(（\[@»:\n]|\s[-–—]\s|\s\d|,\s*\d|\d\d?[./-]\d|(?<=\w{3})\.(?:\s|$)"
    r"|\s(?:on|in|at|under|am|um|à|le|el|en|em|op|for|für|from|with|mit|(?:[Uu]pdat|[Pp]ublish|[Pp]ost)ed)\b"
)
_PICTURE = re.compile(r"(?:[fp]h?oto|image|picture|avatar|bild)s?\b", re.IGNORECASE)
_BETWEEN_NAMES = re.compile(r"\s*[,;、]\s*|\s+(?:and|und|et|y|&)\s+")
_PARTICLES = words("de del della di da do dos du van von der den ter la le al el bin ibn zu af")
_LABELS = words(
    """admin administrator author authors autor autorin auteur by von par por posted published written about
    über share follow home more comments profile contact me the a this us email
    veröffentlicht publié publicado
    topic category tags unknown anonymous none null undefined
    monday tuesday wednesday thursday friday saturday sunday january february march july september
    october november december 作者"""
)
_MOST_WORDS = 5
_LONGEST_NAME = 60
_MOST_NAMES = 6
_MOST_WORDS_BEFORE = 6


def credited_in(line: str) -> str:
    """Whom a line such as "Posted on 6 May by Wren in Kites" credits."""
    for by in _BY.finditer(line):
        before = re.split(r"[|·•\n]", line[: by.start()])[-1]
        is_opening = sum(word.isalpha() for word in before.split()) <= _MOST_WORDS_BEFORE
        # As in Walter von Aachen.
        is_particle = by[0].strip() in _PARTICLES and before.istitle() and before.strip().isalpha()
        if is_particle and not _VERB.search(before):
            return names_in(line[by.start() - len(before) :])
        if is_opening and not _OTHER_CREDIT.search(before) and (names := names_in(line[by.end() :])):
            return names
    return ""


def names_in(text: str, *, is_stated: bool = False) -> str:
    """The names that a text starts with. What a page has stated to be a name need not look like one."""
    text = text.strip(" ,|-–—·•@~\n")
    if by := _BY.match(text):
        text = text[by.end() :]
    if "://" in text or re.search(r"\w@\w", text.partition(" ")[0]) or _PICTURE.match(text):
        return ""
    names: list[str] = []
    for part in _BETWEEN_NAMES.split(_NAME_END.split(text, maxsplit=1)[0])[:_MOST_NAMES]:
        # What follows a full name and is none itself is a degree or a post.
        if not _is_name(part.split(), is_stated) or (names and " " in names[0] and " " not in part):
            break
        names.append(squeeze(part))
    return ", ".join(names)


def _is_name(parts: list[str], is_stated: bool) -> bool:
    name = " ".join(parts)
    if not (1 < len(name) <= _LONGEST_NAME and name[0].isalpha()) or name.lower() in _LABELS:
        return False
    if len(parts) > 1 and parts[-1] in _PARTICLES:
        return False
    is_capitalised = not any(part[0].islower() and part not in _PARTICLES for part in parts)
    return is_stated or len(parts) == 1 or (is_capitalised and len(parts) <= _MOST_WORDS)
