"""A key for an LLM or another engine, kept in a file with the one address that it was given for."""

import json
from pathlib import Path

from hearch.errors import InputError
from hearch.files import write_atomically


def is_key(text: str) -> bool:
    return all("!" <= character <= "~" for character in text)


def read_key(path: Path) -> tuple[object, object]:
    """The address and the key as the file has them; both empty if it is missing or damaged."""
    try:
        stored = json.loads(path.read_bytes())
        return stored["address"], stored["key"]
    except (OSError, ValueError, LookupError, TypeError):
        return "", ""


def write_key(path: Path, address: str, key: str) -> None:
    """An empty key removes the stored one."""
    if not is_key(key := key.strip()):
        raise InputError("a key holds only ASCII letters, digits and punctuation; copy it again")
    if key:
        write_atomically(path, json.dumps({"address": address, "key": key}).encode())
    else:
        path.unlink(missing_ok=True)
