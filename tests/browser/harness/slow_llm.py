import threading

from tests.support.llm_server import LlmServer


class SlowLlm(LlmServer):
    """Can be slow over some requests alone, so that other tests go on meanwhile."""

    def __init__(self):
        super().__init__()
        self.delays = {}
        """Seconds, by a task and words in its request."""
        self._closing = threading.Event()

    def __exit__(self, *error):
        self._closing.set()
        super().__exit__(*error)

    def calls(self, task, words):
        return sum(words in str(data) for data in self.asked(task))

    def reply_to(self, data):
        for (task, words), seconds in list(self.delays.items()):
            if data["task"] == task and words in str(data):
                self._closing.wait(seconds)
        return super().reply_to(data)
