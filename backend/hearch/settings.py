"""Every setting and its default. HEARCH_<NAME> wins over config.toml, which wins over the default."""

import logging
import os
import tomllib
from collections.abc import Mapping
from ipaddress import IPv4Address
from pathlib import Path
from typing import Annotated, Any, Literal

import platformdirs
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, IPvAnyAddress, ValidationError

from hearch.errors import InputError
from hearch.files import read_text, write_atomically

CONFIG_NAME = "config.toml"
MAX_OPENSEARCH_SHARDS = 256
_PREFIX = "HEARCH_"


def _split_commas(value: object) -> object:
    if isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()]
    return value


Words = Annotated[tuple[str, ...], BeforeValidator(_split_commas), Field(max_length=100)]
OtherEngine = Literal["marginalia", "mwmbl", "wiby", "searchmysite", "kagi"]
_ApiAddress = Annotated[str, Field(pattern=r"^(https?://[\w.-]+(:\d{1,5})?(/[\w./~-]*)?)?$", max_length=2000)]


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    home: Path
    port: int = Field(default=7734, ge=0, le=65535)
    listen: IPvAnyAddress = IPv4Address("127.0.0.1")
    public_url: str = Field(default="", pattern=r"^(https://[\w.-]+(:\d{1,5})?/?)?$")

    crawl_delay: float = Field(default=1.0, ge=0, le=86_400)
    crawl_hosts: int = Field(default=32, ge=1, le=256)
    site_pages: int = Field(default=500, ge=1, le=1_000_000)
    site_depth: int = Field(default=20, ge=0, le=1000)
    discover: bool = True
    discover_hops: int = Field(default=2, ge=0, le=100)
    sample_pages: int = Field(default=5, ge=1, le=100)
    topics: Words = ()
    crawl_languages: Words = ()
    deepen_shown: bool = True
    spare_battery: bool = True
    allow_private: bool = False
    disk_budget_mb: int = Field(default=4000, ge=1, le=10**9)
    daily_download_mb: int = Field(default=500, ge=1, le=10**9)

    encoder: Path | None = None
    reranker: Path | None = None

    opensearch_url: str = Field(default="", repr=False)  # It may hold a password.
    opensearch_prefix: str = Field(default="hearch", pattern=r"^[a-z0-9][a-z0-9_-]{0,99}$")
    opensearch_shards: int = Field(default=2, ge=1, le=MAX_OPENSEARCH_SHARDS)
    opensearch_replicas: int = Field(default=1, ge=0, le=16)
    opensearch_timeout: float = Field(default=10.0, gt=0, le=600)
    opensearch_ca_certs: Path | None = None
    opensearch_client_cert: Path | None = None
    opensearch_client_key: Path | None = None

    language: str = Field(default="en", pattern=r"^[a-z]{2,3}$")
    other_languages: Words = ("es", "ja", "zh", "hi")
    llm_mode: Literal["auto", "click", "off"] = "click"
    llm_model: str = Field(default="claude-haiku-5-5", min_length=1, max_length=200)
    llm_base_url: str = Field(default="", pattern=r"^(https?://\S+)?$", max_length=2000)
    llm_daily_calls: int = Field(default=500, ge=0, le=10**9)

    other_engines: Annotated[
        tuple[OtherEngine, ...], BeforeValidator(_split_commas), Field(max_length=100)
    ] = ()
    other_engine_daily_calls: int = Field(default=60, ge=0, le=10**9)
    marginalia_url: _ApiAddress = ""
    mwmbl_url: _ApiAddress = ""
    wiby_url: _ApiAddress = ""
    searchmysite_url: _ApiAddress = ""
    kagi_url: _ApiAddress = ""


class LiveSettings:
    """Call it for the settings that hold now: a change to config.toml needs no restart."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._stamp = self._read_stamp()

    def __call__(self) -> Settings:
        if (stamp := self._read_stamp()) != self._stamp:
            try:
                self._settings = load_settings(self._settings.home)
            except (InputError, OSError) as error:
                logging.getLogger(__name__).warning("keeping the earlier settings: %s", error)
            self._stamp = stamp
        return self._settings

    def _read_stamp(self) -> tuple[int, ...]:
        try:
            status = (self._settings.home / CONFIG_NAME).stat()
        except OSError:
            return ()
        return status.st_mtime_ns, status.st_size, status.st_ino


def default_home() -> Path:
    chosen = os.environ.get(f"{_PREFIX}HOME")
    home = Path(chosen).expanduser() if chosen else platformdirs.user_data_path("hearch", appauthor=False)
    return home.absolute()


def load_settings(home: Path | None = None) -> Settings:
    home = home or default_home()
    return _validated(home, _from_file(home))


def save_settings(home: Path, changes: Mapping[str, Any]) -> Settings:
    """Writes the changes into config.toml, keeping the user's comments, and returns what now holds."""
    import tomlkit

    for name in changes.keys() & from_environment().keys():
        raise InputError(f"{name} is set by {_PREFIX}{name.upper()}; change it there")
    settings = _validated(home, {**_from_file(home), **changes})
    path = home / CONFIG_NAME
    document = tomlkit.parse(read_text(path) if path.exists() else "")
    for name, value in settings.model_dump(mode="json", include=set(changes)).items():
        for spelling in [key for key in document if key != name and _normal_name(key) == name]:
            del document[spelling]
        if value is None:
            document.pop(name, None)
        else:
            document[name] = value
    write_atomically(path, tomlkit.dumps(document).encode())
    return settings


def from_environment() -> dict[str, str]:
    names = Settings.model_fields.keys() - {"home"}
    return {name: value for name in names if (value := os.environ.get(_PREFIX + name.upper(), "").strip())}


def _normal_name(key: str) -> str:
    return key.lower().replace("-", "_")


def _from_file(home: Path) -> dict[str, Any]:
    path = home / CONFIG_NAME
    if not path.exists():
        return {}
    try:
        return {_normal_name(key): value for key, value in tomllib.loads(read_text(path)).items()}
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None


def _validated(home: Path, stored: Mapping[str, Any]) -> Settings:
    environment = from_environment()
    try:
        return Settings.model_validate({**stored, **environment, "home": home})
    except ValidationError as error:
        problem = error.errors()[0]
        name = str(problem["loc"][0])
        source = _PREFIX + name.upper() if name in environment else f"{name} in {home / CONFIG_NAME}"
        cause = "there is no such setting" if problem["type"] == "extra_forbidden" else problem["msg"].lower()
        raise InputError(f"bad setting {source}: {cause}") from None
