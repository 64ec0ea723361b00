"""The API token, and the sign-in link that carries it."""

import hmac
import secrets
from pathlib import Path

from filelock import FileLock

from hearch.errors import HearchError
from hearch.files import make_private_folder, read_text, write_atomically
from hearch.locks import SERVER_LOCK, is_held


def owner_token(home: Path) -> str:
    """Made on first use. It outlives restarts, so that a paired extension stays paired."""
    make_private_folder(home)
    path = home / "token"
    with FileLock(home / "token.lock"):
        if not (path.exists() and read_text(path).strip()):
            write_atomically(path, secrets.token_hex(24).encode())
        return read_text(path).strip()


def proof(token: str, host: str, challenge: str) -> str:
    """Shows that a server holds the token. The host is in it, so that another port cannot relay it."""
    return hmac.new(token.encode(), f"{host}\n{challenge}".encode(), "sha256").hexdigest()


def note_address(home: Path, address: str) -> None:
    write_atomically(home / "address", address.encode())


def running_address(home: Path) -> str | None:
    path = home / "address"
    return (read_text(path) or None) if path.exists() and is_held(home, SERVER_LOCK) else None


def sign_in_link(home: Path) -> str:
    address = running_address(home)
    if address is None:
        raise HearchError("Hearch is not running; start it with `hearch serve`")
    return f"{address}/?token={owner_token(home)}"
