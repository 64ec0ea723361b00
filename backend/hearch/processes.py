"""What every child process does first."""

import multiprocessing
import os
import signal
import threading


def exit_with_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends when the parent does, however that happens."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
