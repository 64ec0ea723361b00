"""Where the LLM is, and the key for it. A key or a header goes only to the address that it was given for."""

import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from hearch.explore.keys import read_key, write_key
from hearch.settings import Settings, from_environment

DEFAULT_ADDRESS = "https://api.anthropic.com"
KEY_FILE = "llm-key.json"


@dataclass(frozen=True, slots=True)
class Endpoint:
    address: str
    model: str
    key: str = field(repr=False)
    usable: bool
    """A server that is named in the settings needs no key, since local ones have none."""
    key_withheld: bool
    """There is a key, but for another address."""
    headers: tuple[tuple[str, str], ...] = field(default=(), repr=False)

    @property
    def public_address(self) -> str:
        """The address without any password in it."""
        try:
            parts = urlsplit(self.address)
        except ValueError:
            return "a malformed address"
        return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"

    @property
    def key_note(self) -> str:
        if not self.key_withheld:
            return ""
        return " Your key was given for another address, so it is not sent here: enter it again to use it."

    @property
    def disclosure(self) -> str:
        return (
            f"Exploring with the LLM sends your query to {self.public_address} ({self.model}). Summaries and "
            "answers also send the titles of the pages found and passages from them. The extension sends "
            f"nothing from private windows.{self.key_note}"
        )


def endpoint_of(settings: Settings) -> Endpoint:
    address = _address(settings.llm_base_url)
    # The environment's key belongs to the environment's address, which the API cannot change.
    environment_address = _address(from_environment().get("llm_base_url", ""))
    stored_for, stored = map(str, read_key(settings.home / KEY_FILE))
    keys = [(stored_for, stored), (environment_address, os.environ.get("ANTHROPIC_API_KEY", "").strip())]
    key = next((key for given_for, key in keys if key and given_for == address), "")
    withheld = not key and any(other for _, other in keys)
    usable = bool(key or settings.llm_base_url)
    return Endpoint(address, settings.llm_model, key, usable, withheld, _headers_for(address))


def store_key(settings: Settings, key: str) -> None:
    """Keeps the key for the present address; an empty one removes it."""
    write_key(settings.home / KEY_FILE, _address(settings.llm_base_url), key)


def _address(chosen: str) -> str:
    return (chosen or os.environ.get("ANTHROPIC_BASE_URL", "").strip() or DEFAULT_ADDRESS).rstrip("/")


def _headers_for(address: str) -> tuple[tuple[str, str], ...]:
    """The SDK's variable belongs to the SDK's address, whatever Hearch's own settings say."""
    lines = os.environ.get("ANTHROPIC_CUSTOM_HEADERS", "").splitlines() if address == _address("") else []
    return tuple(
        (name.strip(), value.strip()) for name, value in (it.split(":", 1) for it in lines if ":" in it)
    )
