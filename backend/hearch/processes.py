"""Starting a child process, and what it does first."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from types import ModuleType

_starting = threading.Lock()


def spawn(work: Callable[..., None], *arguments: object, daemon: bool = False) -> BaseProcess:
    """The child does not import the main module, which takes time and would run a user's script again."""
    process = multiprocessing.get_context("spawn").Process(target=work, args=arguments, daemon=daemon)
    with _starting:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            process.start()
        finally:
            sys.modules["__main__"] = main
    return process


def exit_with_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends when the parent does, however that happens."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
