"""The connection to a cluster. Its failures become one line that holds no password and no query."""

import os
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any
from urllib.parse import SplitResult, quote, unquote_to_bytes, urlsplit

from hearch.errors import InputError, UnavailableError
from hearch.settings import Settings

if TYPE_CHECKING:
    from opensearchpy import OpenSearch, TransportError

Json = dict[str, Any]

NO_INDEX = "index_not_found_exception"

_CONNECTIONS_A_NODE = 16
_PATIENCE = 12
"""A write may take so many times as long as a search."""
_ADVICE = {
    401: "did not accept the user and password in opensearch_url",
    403: "does not allow that to this user, or on this index",
    429: "is overloaded or short of disk space",
}


class RefusalError(UnavailableError):
    """The cluster answered, but with an error."""

    def __init__(self, message: str, status: int, kind: str) -> None:
        super().__init__(message)
        self.status, self.kind = status, kind


class Cluster:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    @cached_property
    def name(self) -> str:
        places = (f"{node.scheme}://{node.netloc.rpartition('@')[2]}" for node in self._nodes)
        return f"OpenSearch at {', '.join(places)}"

    def refusal(self, status: int, kind: str) -> RefusalError:
        problem = _ADVICE.get(status, "could not serve a request")
        return RefusalError(f"{self.name} {problem} ({f'{status} {kind}'.strip()})", status, kind)

    def not_opensearch(self) -> UnavailableError:
        return UnavailableError(f"{self.name} does not answer as OpenSearch does; check opensearch_url")

    def read(self, method: str, path: str, body: Json | list[Json] | None = None, **parameters: str) -> Json:
        """A list is sent as JSON Lines."""
        return self._call(method, path, body, parameters, self._settings.opensearch_timeout)

    def write(self, method: str, path: str, body: Json | list[Json] | None = None, **parameters: str) -> Json:
        return self._call(method, path, body, parameters, _PATIENCE * self._settings.opensearch_timeout)

    def search(self, alias: str, body: Json, **parameters: str) -> Json:
        """Asks again if shards failed, as they do when a node dies or an alias moves in mid-search."""
        with suppress(RefusalError):
            if is_whole(answer := self.read("POST", f"/{alias}/_search", body, **parameters)):
                return answer
        if "_shards" not in (answer := self.read("POST", f"/{alias}/_search", body, **parameters)):
            raise self.not_opensearch()
        return answer

    def _call(
        self, method: str, path: str, body: Json | list[Json] | None, parameters: Json, seconds: float
    ) -> Json:
        transport = self._client.transport
        from opensearchpy import SerializationError, TransportError

        content: Json | str | None = None if isinstance(body, list) else body
        headers = {}
        if isinstance(body, list):
            content = "".join(transport.serializer.dumps(line) + "\n" for line in body)
            headers["content-type"] = "application/x-ndjson"
        try:
            answer = transport.perform_request(method, path, parameters, content, seconds, headers=headers)
        except TransportError as error:
            raise self._explained(error, seconds) from None
        except SerializationError:
            answer = None
        if not isinstance(answer, dict):
            raise self.not_opensearch()
        return answer

    def _explained(self, error: "TransportError", seconds: float) -> UnavailableError:
        import opensearchpy

        if isinstance(error, opensearchpy.ConnectionTimeout):
            return UnavailableError(f"{self.name} did not answer within {seconds:g} s")
        if isinstance(error, opensearchpy.SSLError):
            return UnavailableError(f"TLS with {self.name} failed: {error.error}")
        if isinstance(error, opensearchpy.ConnectionError):
            return UnavailableError(f"cannot reach {self.name}")
        # Only the error's type is told, since its reason may quote the request.
        return self.refusal(int(error.status_code), _innermost_type(error.info))

    @cached_property
    def _nodes(self) -> list[SplitResult]:
        return [_parsed(address.strip()) for address in self._settings.opensearch_url.strip(", ").split(",")]

    @cached_property
    def _client(self) -> "OpenSearch":
        try:
            from opensearchpy import OpenSearch
        except ImportError:
            raise UnavailableError(
                f"{self.name} needs an optional package: pip install opensearch-py"
            ) from None
        return OpenSearch(
            list(map(_for_client, self._nodes)),
            # Every request is safe to repeat, so each node gets its turn.
            max_retries=len(self._nodes) - 1,
            retry_on_timeout=True,
            pool_maxsize=_CONNECTIONS_A_NODE,
            **self._certificates(),
        )

    def _certificates(self) -> Json:
        """Named as the client names them."""
        files = {}
        for name in ("ca_certs", "client_cert", "client_key"):
            if path := getattr(self._settings, f"opensearch_{name}"):
                if not path.expanduser().is_file():
                    raise InputError(f"bad setting opensearch_{name}: there is no file {path}")
                files[name] = str(path.expanduser())
        if bundle := os.environ.get("REQUESTS_CA_BUNDLE"):
            files.setdefault("ca_certs", bundle)
        return files


def is_whole(answer: Json) -> bool:
    """Whether every shard had its say in the answer to a search."""
    shards = answer.get("_shards")
    return shards is not None and shards["successful"] == shards["total"] and not answer.get("timed_out")


def _parsed(address: str) -> SplitResult:
    try:
        parts = urlsplit(address)
        # An @ after the host means that a character in the password has cut the address short.
        is_uncut = "@" not in parts.path and not parts.query and not parts.fragment and parts.port != 0
        has_both = (parts.username is None) == (parts.password is None)
        if parts.scheme in ("http", "https") and parts.hostname and is_uncut and has_both:
            return parts
    except ValueError:
        pass
    raise InputError(
        "bad setting opensearch_url: write http(s)://[USER:PASSWORD@]HOST:PORT, with commas between nodes,"
        " and percent-encode any of @ : / ? # , % in the password"
    )


def _for_client(node: SplitResult) -> str:
    """The client sends credentials as Latin-1, but a cluster reads UTF-8."""
    credentials, at, place = node.netloc.rpartition("@")
    bytewise = quote(unquote_to_bytes(credentials).decode("latin-1"), safe=":")
    return node._replace(netloc=bytewise + at + place).geturl()


def _innermost_type(answer: object) -> str:
    cause, kind = answer.get("error") if isinstance(answer, dict) else None, ""
    while isinstance(cause, dict):
        kind = str(cause.get("type", kind))
        cause = cause.get("caused_by") or next(iter(cause.get("root_cause", ())), None)
    return kind
