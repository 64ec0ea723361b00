"""One call through the anthropic SDK. Only the helper process makes them."""

import asyncio
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ValidationError

from hearch.explore.keys import is_key
from hearch.explore.llm import failures
from hearch.explore.llm.endpoint import Endpoint
from hearch.explore.llm.failures import LlmError as LlmError
from hearch.explore.llm.prompts import Prompt
from hearch.network.proxies import ProxySettingError, is_loopback, proxy_for
from hearch.network.trust import Bundles, named_bundles, trusted_context

if TYPE_CHECKING:
    from anthropic import AsyncAnthropic

CALL_SECONDS = 300.0
SILENCE_SECONDS = 30.0
MAX_TOKENS = 2048
MAX_REPLY_CHARACTERS = 20_000

_MAX_TOKENS_WITH_THINKING = 8192
_NO_KEY = "none"
_UNREADABLE = "The LLM's reply was not in the form asked for."
_CUT_OFF = "The LLM's reply was cut off."


@dataclass(frozen=True, slots=True)
class Request:
    """All that a call depends on, so that the helper's own environment has no say."""

    endpoint: Endpoint
    prompt: Prompt
    proxy: str
    bundles: Bundles
    call_seconds: float
    silence_seconds: float


@dataclass(frozen=True, slots=True)
class Reply:
    text: str
    tokens: int
    problem: str
    """Why the text cannot be used, if so. Its tokens are spent either way."""
    pause: float = 0
    """For how many seconds no other call should be made."""


class _Thinking(Enum):
    """Thinking counts toward max_tokens, and some models do it unasked."""

    OFF = auto()
    LOW = auto()
    UNSAID = auto()


_accepted_thinking: dict[tuple[str, str], _Thinking] = {}
_waiting_on: defaultdict[str, set[asyncio.Timeout]] = defaultdict(set)


def request_for(
    endpoint: Endpoint,
    prompt: Prompt,
    call_seconds: float = CALL_SECONDS,
    silence_seconds: float = SILENCE_SECONDS,
) -> Request:
    if not is_key(endpoint.key):
        raise LlmError("The LLM's key holds a character that no key has.")
    if not all(is_key(name) and is_key(value.replace(" ", "")) for name, value in endpoint.headers):
        raise LlmError("ANTHROPIC_CUSTOM_HEADERS holds a character that no header has.")
    try:
        proxy = "" if is_loopback(endpoint.address) else proxy_for(endpoint.address)
    except ProxySettingError as error:
        raise LlmError(f"The LLM was not asked, since {error}.") from None
    except ValueError:
        raise LlmError("The LLM's address is malformed.") from None
    if proxy.startswith("socks4"):
        raise LlmError("The LLM cannot be reached through SOCKS 4; name a socks5h:// or http:// proxy.")
    return Request(endpoint, prompt, proxy, named_bundles(), call_seconds, silence_seconds)


async def send(request: Request, on_text: Callable[[str], None]) -> Reply:
    """Prose is also handed on piece by piece."""
    import anthropic

    endpoint, whole_call = request.endpoint, asyncio.timeout(request.call_seconds)
    try:
        async with _client(request) as client, whole_call:
            return await _with_least_thinking(client, request, on_text)
    except TimeoutError:
        if whole_call.expired():
            raise LlmError(f"The LLM did not finish within {request.call_seconds:g} s.") from None
        raise LlmError(f"The LLM was silent for {request.silence_seconds:g} s.") from None
    except anthropic.APIStatusError as error:
        raise failures.refused(error, endpoint, request.proxy) from None
    except anthropic.APIConnectionError as error:
        raise failures.unconnected(error, endpoint, request.proxy) from None
    except LlmError:
        raise
    except Exception as error:
        # The SDK trusts its server: a broken stream or another API's JSON fails in any number of ways.
        raise LlmError(f"The call to {endpoint.public_address} broke ({type(error).__name__}).") from None


def _client(request: Request) -> "AsyncAnthropic":
    import anthropic
    import httpx2

    trust, proxy = trusted_context(request.bundles), request.proxy
    http = anthropic.DefaultAsyncHttpxClient(
        # A redirect would carry the query to an address that the user never chose.
        follow_redirects=False,
        trust_env=False,
        verify=trust,
        proxy=httpx2.Proxy(proxy, ssl_context=trust if proxy.startswith("https:") else None)
        if proxy
        else None,
    )
    return anthropic.AsyncAnthropic(
        api_key=request.endpoint.key or _NO_KEY,
        base_url=request.endpoint.address,
        default_headers=dict(request.endpoint.headers),
        max_retries=0,
        open_telemetry=False,
        http_client=http,
    )


async def _with_least_thinking(
    client: "AsyncAnthropic", request: Request, on_text: Callable[[str], None]
) -> Reply:
    """An option that the model refuses is left out, and stays out of its later calls."""
    import anthropic

    model = request.endpoint.address, request.endpoint.model
    thinking = _accepted_thinking.get(model, _Thinking.OFF)
    while True:
        try:
            reply = await _stream(client, request, thinking, on_text)
        except (anthropic.BadRequestError, anthropic.UnprocessableEntityError) as error:
            if thinking is _Thinking.UNSAID or failures.account_problem(error):
                raise
            must_think = thinking is _Thinking.OFF and "thinking" in str(error.api_message).lower()
            thinking = _Thinking.LOW if must_think else _Thinking.UNSAID
        else:
            _accepted_thinking[model] = thinking
            return reply


def _options(request: Request, thinking: _Thinking) -> dict[str, Any]:
    from anthropic import omit, transform_schema

    prompt = request.prompt
    output: dict[str, object] = {"effort": "low"} if thinking is _Thinking.LOW else {}
    if prompt.schema:
        output["format"] = {"type": "json_schema", "schema": transform_schema(prompt.schema)}
    return {
        "model": request.endpoint.model,
        "system": prompt.system,
        "messages": [{"role": "user", "content": prompt.data}],
        "max_tokens": MAX_TOKENS if thinking is _Thinking.OFF else _MAX_TOKENS_WITH_THINKING,
        "thinking": {"type": "disabled"} if thinking is _Thinking.OFF else omit,
        "output_config": output or omit,
    }


async def _stream(
    client: "AsyncAnthropic", request: Request, thinking: _Thinking, on_text: Callable[[str], None]
) -> Reply:
    """Every reply is streamed, since only that tells a slow model from a dead one."""
    schema, options = request.prompt.schema, _options(request, thinking)
    text, stop_reason, tokens_in, tokens_out = "", None, 0, 0
    waiting = _waiting_on[request.endpoint.address]
    async with asyncio.timeout(request.silence_seconds) as silence:
        waiting.add(silence)
        try:
            async with await client.messages.create(stream=True, **options) as events:
                async for event in events:
                    _postpone(waiting, request.silence_seconds)
                    if event.type == "message_start" and event.message.usage:
                        tokens_in = event.message.usage.input_tokens or 0
                    elif event.type == "message_delta":
                        stop_reason = event.delta.stop_reason
                        tokens_out = event.usage.output_tokens or 0 if event.usage else 0
                    elif event.type == "content_block_delta" and event.delta.type == "text_delta":
                        text += (piece := event.delta.text.encode(errors="replace").decode())
                        if len(text) > MAX_REPLY_CHARACTERS:
                            break
                        if not schema:
                            on_text(piece)
        finally:
            waiting.remove(silence)
    return _read(text, stop_reason, int(tokens_in) + int(tokens_out), schema)


def _postpone(waiting: set[asyncio.Timeout], seconds: float) -> None:
    """A local server takes its calls in turn: while it writes for one, the others' silence is no fault."""
    until = asyncio.get_running_loop().time() + seconds
    for silence in waiting:
        if not silence.expired():
            silence.reschedule(until)


def _read(text: str, stop_reason: str | None, tokens: int, schema: type[BaseModel] | None) -> Reply:
    if stop_reason == "refusal":
        return Reply("", tokens, "The LLM declined this request.")
    if stop_reason == "max_tokens" and not text:
        return Reply("", tokens, "The LLM spent all its tokens on thinking; choose a model that thinks less.")
    if stop_reason not in ("end_turn", "stop_sequence"):
        return Reply("", tokens, _CUT_OFF if text else _UNREADABLE)
    if not schema:
        return Reply(text, tokens, "" if text.strip() else "The LLM's reply was empty.")
    # Local servers may ignore the schema, and wrap good JSON in a code fence or a sentence.
    text = text[text.find("{") : text.rfind("}") + 1]
    try:
        schema.model_validate_json(text)
    except ValidationError:
        return Reply("", tokens, _UNREADABLE)
    return Reply(text, tokens, "")
