"""Each way that a call can fail, in one line of our own, and how long no other call should follow it."""

from typing import TYPE_CHECKING

from hearch.errors import UnavailableError
from hearch.explore.llm.endpoint import Endpoint
from hearch.network.faults import Fault, fault_of, retry_after

if TYPE_CHECKING:
    from anthropic import APIConnectionError, APIStatusError

_SHORT_PAUSE_SECONDS = 15
_ACCOUNT_PAUSE_SECONDS = 60
_LONGEST_PAUSE_SECONDS = 3600

_NO_CREDIT = "The LLM's account has no credit; buy some in its console."
_SPEND_LIMIT = "The LLM's account has reached its spend limit; raise that in its console, or wait."
_NO_WORKSPACE = (
    "The LLM's key needs a valid workspace id. Use a key that is made for one workspace, or set "
    'ANTHROPIC_CUSTOM_HEADERS to "anthropic-workspace-id: ID".'
)
_OVERLOADED = "The LLM is overloaded."
# These mostly come as a plain 400, so only the error's code or its wording tells them apart.
_BY_WORDS = {
    "spend limit": _SPEND_LIMIT,
    "api usage limit": _SPEND_LIMIT,
    "credit balance": _NO_CREDIT,
    "anthropic-workspace-id": _NO_WORKSPACE,
}
_BY_STATUS = {
    200: "The LLM failed in the middle of its reply.",
    401: "The LLM did not accept the key.",
    402: _NO_CREDIT,
    403: "The LLM does not allow this key to make the call.",
    404: "The LLM's address or model name is not known there.",
    429: "The LLM's rate limit was reached.",
    503: _OVERLOADED,
    529: _OVERLOADED,
}


class LlmError(UnavailableError):
    """The message is ours: a server's own error text may echo the key or the query."""

    def __init__(self, message: str, pause: float = 0) -> None:
        super().__init__(message)
        self.pause = min(pause, _LONGEST_PAUSE_SECONDS)


def account_problem(error: "APIStatusError") -> str:
    said = f"{error.error_code} {error.api_message}".lower().replace("_", " ")
    return next((line for words, line in _BY_WORDS.items() if words in said), "")


def refused(error: "APIStatusError", endpoint: Endpoint, proxy: str) -> LlmError:
    status, pause = error.status_code, retry_after(error.response.headers)
    if status == 407 and proxy:
        return _unreachable(endpoint, Fault.PROXY_LOGIN)
    if line := account_problem(error):
        return LlmError(line, pause or _ACCOUNT_PAUSE_SECONDS)
    if error.type == "overloaded_error":
        return LlmError(_OVERLOADED, pause)
    line = _BY_STATUS.get(status, f"The LLM answered with HTTP status {status}.")
    note = endpoint.key_note if status in (401, 403) else ""
    return LlmError(line + note, pause or _SHORT_PAUSE_SECONDS * (status == 429))


def unconnected(error: "APIConnectionError", endpoint: Endpoint, proxy: str) -> LlmError:
    import httpx2

    fault, cause = fault_of(error), error.__cause__
    if isinstance(cause, httpx2.ProxyError):
        wants_login = any(sign in str(cause).lower() for sign in ("407", "authentication", "password"))
        fault = Fault.PROXY_LOGIN if wants_login else Fault.PROXY_REFUSED
    elif proxy and fault not in (Fault.UNKNOWN_AUTHORITY, Fault.BAD_CERTIFICATE):
        is_down = isinstance(cause, httpx2.ConnectError | httpx2.ConnectTimeout)
        fault = Fault.PROXY_DOWN if is_down else Fault.PROXY_REFUSED
    return _unreachable(endpoint, fault)


def _unreachable(endpoint: Endpoint, fault: Fault) -> LlmError:
    return LlmError(f"The LLM at {endpoint.public_address} {fault.description}. {fault.advice}")
