"""Model output on its way to the user: bounded, free of control characters, and citing only real sources."""

import regex

MAX_QUERY_CHARACTERS = 100
MAX_SUMMARY_CHARACTERS = 500

# Joiners stay, since Indic scripts and emoji need them; direction overrides do not.
_CONTROLS = regex.compile(r"[[\p{Cc}\p{Bidi_Control}]--[\n\t]]", regex.V1)
_CITATION = regex.compile(r" ?\[(\d{1,9}(?:[,;\-– ]{1,3}\d{1,9})*)\]")
_UNFINISHED_CITATION = regex.compile(r" ?(?:\[[\d,;\-– ]{0,40})*\Z")


def one_line(text: str, limit: int) -> str:
    line = " ".join(_CONTROLS.sub("", text).split())
    return line if len(line) <= limit else f"{line[: limit - 1]}…"


class Citations:
    """Filters streamed prose, so that each [n] that reaches the user is one of the sources."""

    def __init__(self, sources: int) -> None:
        self._sources = sources
        self._held = ""
        self.count = 0

    def feed(self, piece: str, last: bool) -> str:
        text = self._held + _CONTROLS.sub("", piece)
        # Dropping one citation can join the text around it into another.
        while (checked := _CITATION.sub(self._real_ones, text)) != text:
            text = checked
        unfinished = None if last else _UNFINISHED_CITATION.search(text)
        end = unfinished.start() if unfinished else len(text)
        text, self._held = text[:end], text[end:]
        self.count += len(_CITATION.findall(text))
        return text

    def _real_ones(self, citation: regex.Match[str]) -> str:
        numbers = [int(number) for number in regex.findall(r"\d+", citation[1])]
        marks = "".join(f"[{number}]" for number in numbers if 1 <= number <= self._sources)
        return marks and citation[0].partition("[")[0] + marks
