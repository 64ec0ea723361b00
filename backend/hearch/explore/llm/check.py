"""Tries the user's own key and address, for `hearch doctor`."""

import queue

from hearch.explore.events import Kind
from hearch.explore.llm import prompts
from hearch.explore.llm.endpoint import endpoint_of
from hearch.explore.llm.failures import LlmError
from hearch.explore.llm.helper import HELPER
from hearch.explore.llm.transport import Reply, request_for
from hearch.settings import Settings


def check_llm(settings: Settings) -> str:
    """Makes one small call of the kind that exploring makes, outside the cache, the budget and any pause."""
    endpoint = endpoint_of(settings)
    if settings.llm_mode == "off":
        return "turned off; exploring uses its local form"
    if not endpoint.usable:
        return f"no key is set; exploring uses its local form.{endpoint.key_note}".removesuffix(".")
    heard = queue.SimpleQueue[str | Reply]()
    HELPER.call(request_for(endpoint, prompts.expansion(Kind.REPHRASED, "kite making", None)), heard.put)
    reply = heard.get()
    assert isinstance(reply, Reply)
    if reply.problem:
        raise LlmError(reply.problem)
    return f"{endpoint.model} at {endpoint.public_address} answered"
