"""One call through the anthropic SDK, with each way that it can fail put into one line."""

import asyncio
import os
import ssl
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from pydantic import BaseModel, ValidationError

from hearch.errors import UnavailableError
from hearch.explore.llm.endpoint import Endpoint, is_key
from hearch.explore.llm.prompts import Prompt

if TYPE_CHECKING:
    from anthropic import AsyncAnthropic
    from anthropic.types import Message, MessageParam

CALL_SECONDS = 30.0
MAX_TOKENS = 2048
MAX_REPLY_CHARACTERS = 20_000

_NO_KEY = "none"
_UNREADABLE = "The LLM's reply was not in the form asked for."
_CUT_OFF = "The LLM's reply was cut off."
_BY_STATUS = {
    401: "The LLM did not accept the key.",
    402: "The LLM's account has no credit.",
    403: "The LLM does not allow this key to make the call.",
    404: "The LLM's address or model name is not known there.",
    429: "The LLM's rate limit was reached.",
    503: "The LLM is overloaded.",
    529: "The LLM is overloaded.",
}


class LlmError(UnavailableError):
    """The message is ours: a server's own error text may echo the key or the query."""


@dataclass(frozen=True, slots=True)
class Reply:
    text: str
    tokens: int
    problem: str
    """Why the text cannot be used, if so. Its tokens are spent either way."""


async def send(endpoint: Endpoint, prompt: Prompt, on_text: Callable[[str], None], seconds: float) -> Reply:
    import anthropic

    if not is_key(endpoint.key):
        raise LlmError("The LLM's key holds a character that no key has.")
    try:
        async with _client(endpoint) as client, asyncio.timeout(seconds):
            return _read(await _request(client, endpoint.model, prompt, on_text), prompt.schema)
    except (TimeoutError, anthropic.APITimeoutError):
        raise LlmError(f"The LLM did not answer within {seconds:g} s.") from None
    except anthropic.APIStatusError as error:
        raise LlmError(_explain(error.status_code, endpoint)) from None
    except anthropic.APIConnectionError:
        raise LlmError(f"The LLM at {endpoint.public_address} cannot be reached.") from None
    except LlmError:
        raise
    except Exception as error:
        # The SDK trusts its server: a broken stream or another API's JSON fails in any number of ways.
        raise LlmError(f"The call to {endpoint.public_address} broke ({type(error).__name__}).") from None


def _client(endpoint: Endpoint) -> "AsyncAnthropic":
    import anthropic

    # A redirect would carry the query to an address that the user never chose.
    http = anthropic.DefaultAsyncHttpxClient(
        follow_redirects=False, verify=_trust(os.environ.get("REQUESTS_CA_BUNDLE"))
    )
    return anthropic.AsyncAnthropic(
        api_key=endpoint.key or _NO_KEY,
        base_url=endpoint.address,
        max_retries=0,
        open_telemetry=False,
        http_client=http,
    )


@lru_cache(maxsize=1)
def _trust(bundle: str | None) -> ssl.SSLContext:
    """Kept, since reading the certificates costs more than the rest of a call."""
    import httpx2

    return ssl.create_default_context(cafile=bundle) if bundle else httpx2.create_ssl_context()


async def _request(
    client: "AsyncAnthropic", model: str, prompt: Prompt, on_text: Callable[[str], None]
) -> "Message":
    from anthropic import transform_schema

    messages: list[MessageParam] = [{"role": "user", "content": prompt.data}]
    if prompt.schema:
        return await client.messages.create(
            model=model,
            max_tokens=MAX_TOKENS,
            system=prompt.system,
            messages=messages,
            output_config={"format": {"type": "json_schema", "schema": transform_schema(prompt.schema)}},
        )
    length = 0
    async with client.messages.stream(
        model=model, max_tokens=MAX_TOKENS, system=prompt.system, messages=messages
    ) as stream:
        async for text in stream.text_stream:
            length += len(text)
            if length > MAX_REPLY_CHARACTERS:
                raise LlmError(_CUT_OFF)
            on_text(_encodable(text))
        return await stream.get_final_message()


def _read(message: "Message", schema: type[BaseModel] | None) -> Reply:
    text = _encodable("".join(block.text for block in message.content if block.type == "text"))
    usage = message.usage
    tokens = int(usage.input_tokens or 0) + int(usage.output_tokens or 0) if usage else 0
    if message.stop_reason == "refusal":
        return Reply("", tokens, "The LLM declined this request.")
    if message.stop_reason not in ("end_turn", "stop_sequence") or len(text) > MAX_REPLY_CHARACTERS:
        return Reply("", tokens, _CUT_OFF)
    if not schema:
        return Reply(text, tokens, "" if text.strip() else "The LLM's reply was empty.")
    # Local servers may ignore the schema, and wrap good JSON in a code fence or a sentence.
    text = text[text.find("{") : text.rfind("}") + 1]
    try:
        schema.model_validate_json(text)
    except ValidationError:
        return Reply("", tokens, _UNREADABLE)
    return Reply(text, tokens, "")


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _explain(status: int, endpoint: Endpoint) -> str:
    if status == 200:
        return "The LLM failed in the middle of its reply."
    line = _BY_STATUS.get(status, f"The LLM answered with HTTP status {status}.")
    return line + endpoint.key_note if status in (401, 403) else line
