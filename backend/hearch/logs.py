"""Logging to standard error that cannot leak a query, a token or a key."""

import logging
import traceback
from typing import Any


class _FramesOnly(logging.Formatter):
    def formatException(self, ei: Any) -> str:
        # An exception's message may quote what the user typed, so only its type and place are kept.
        kind, _, trace = ei
        return f"{''.join(traceback.format_tb(trace))}{kind.__name__}"


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_FramesOnly("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    # Also set on the handler, since some libraries lower their own logger's level.
    handler.setLevel(logging.WARNING)
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    for chatty in ("waitress.queue", "urllib3", "protego", "anthropic", "httpx", "opensearch"):
        logging.getLogger(chatty).setLevel(logging.CRITICAL)
