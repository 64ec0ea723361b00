"""Tries the user's own key and address, for `hearch doctor`."""

import asyncio
import time

from hearch.explore.events import Kind
from hearch.explore.llm import prompts
from hearch.explore.llm.endpoint import endpoint_of
from hearch.explore.llm.transport import CALL_SECONDS, LlmError, send
from hearch.settings import Settings


def check_llm(settings: Settings) -> str:
    """Makes one small call of the kind that exploring makes, outside the cache and the budget."""
    endpoint = endpoint_of(settings)
    if settings.llm_mode == "off":
        return "turned off; exploring uses its local form"
    if not endpoint.usable:
        return f"no key is set; exploring uses its local form.{endpoint.key_note}".removesuffix(".")
    started = time.monotonic()
    prompt = prompts.expansion(Kind.REPHRASED, "kite making", None)
    reply = asyncio.run(send(endpoint, prompt, lambda _: None, CALL_SECONDS))
    if reply.problem:
        raise LlmError(reply.problem)
    return f"{endpoint.model} at {endpoint.public_address} answered in {time.monotonic() - started:.1f} s"
