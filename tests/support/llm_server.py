"""A loopback stand-in for the Messages API, which the real anthropic SDK talks to.

with LlmServer() as llm:
    env = llm.environment          # ANTHROPIC_API_KEY and ANTHROPIC_BASE_URL
    llm.queries["lateral"] = ["sourdough starter"]
    llm.stall = 10                 # seconds before each reply; llm.release() ends the wait
    llm.fault = "429"              # one of FAULTS
"""

import json
import select
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

KEY = "stand-in-key-5f1c"
STATUS_FAULTS = ("401", "404", "429", "500", "529")
FAULTS = (*STATUS_FAULTS, "refusal", "cut_off", "no_schema", "prose", "not_the_api", "dropped", "redirect")


class LlmServer(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.environment = {"ANTHROPIC_API_KEY": KEY, "ANTHROPIC_BASE_URL": self.url, "NO_PROXY": "127.0.0.1"}
        self.queries = {"rephrased": [], "lateral": [], "anti_seo": []}
        self.translations = {}
        """By language, then by query. A query that is not listed comes back as it is."""
        self.summary = "A summary from the stand-in."
        self.answer = ["An answer ", "from the stand-in [", "1]."]
        self.fault = ""
        self.fenced = False
        """Wraps JSON in a code fence, as a server that ignores the schema may."""
        self.stall = 0.0
        self.stalled_tasks = None
        """The tasks that `stall` applies to, or None for all."""
        self.requests = []
        self.abandoned = 0
        """Calls whose client hung up during a stall."""
        self.changed = threading.Condition()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.release()
        self.shutdown()
        self.server_close()

    def release(self):
        self.stall = 0.0

    def wait_until(self, condition, seconds=60):
        with self.changed:
            assert self.changed.wait_for(condition, seconds), "the stand-in LLM waited in vain"

    def asked(self, task):
        """The data of each request for one task."""
        return [request["data"] for request in self.requests if request["data"]["task"] == task]

    def reply_to(self, data):
        if data["task"] == "translate":
            known = {lang: self.translations.get(lang, {}) for lang in data["languages"]}
            return {
                "translations": [
                    {"lang": lang, "queries": [words.get(query, query) for query in data["queries"]]}
                    for lang, words in known.items()
                ]
            }
        if data["task"] == "summarise":
            return {"summary": self.summary}
        return {"queries": self.queries[data["task"]]}

    def handle_error(self, request, client_address):
        """Clients hang up on purpose."""


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        data = json.loads(body["messages"][0]["content"])
        key = self.headers.get("Authorization", "").removeprefix("Bearer ")
        with server.changed:
            server.requests.append({"path": self.path, "key": key, "body": body, "data": data})
            server.changed.notify_all()
        if not self._stall(data["task"]) or server.fault == "dropped":
            return
        if server.fault in STATUS_FAULTS or key != KEY:
            error = {"type": "error", "error": {"type": "api_error", "message": f"refused key {key}"}}
            self._send(int(server.fault) if server.fault in STATUS_FAULTS else 401, json.dumps(error))
        elif server.fault == "redirect":
            self._send(307, "{}", Location=f"{server.url}/elsewhere")
        elif server.fault == "not_the_api":
            self._send(200, '{"choices": []}')
        elif body.get("stream"):
            self._stream()
        else:
            self._send(200, json.dumps(_message(self._content(data), self._stop_reason())))

    def _stall(self, task):
        server, started = self.server, time.monotonic()
        while time.monotonic() - started < server.stall and task in (server.stalled_tasks or [task]):
            if select.select([self.connection], [], [], 0.02)[0] and self._hung_up():
                with server.changed:
                    server.abandoned += 1
                    server.changed.notify_all()
                return False
        return True

    def _hung_up(self):
        try:
            return not self.connection.recv(1, socket.MSG_PEEK)
        except ConnectionError:
            return True

    def _content(self, data):
        good = json.dumps(self.server.reply_to(data))
        faulty = {"refusal": "", "cut_off": good[:9], "no_schema": '{"ideas": 3}', "prose": "Happy to help."}
        text = faulty.get(self.server.fault, f"Here:\n```json\n{good}\n```" if self.server.fenced else good)
        return [
            {"type": "thinking", "thinking": "{not this}", "signature": ""},
            {"type": "text", "text": text},
        ]

    def _stop_reason(self):
        return {"refusal": "refusal", "cut_off": "max_tokens"}.get(self.server.fault, "end_turn")

    def _stream(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/event-stream")
        self.end_headers()
        self._event("message_start", message=_message([], None))
        self._event("content_block_start", index=0, content_block={"type": "text", "text": ""})
        for piece in [] if self.server.fault == "refusal" else self.server.answer:
            self._event("content_block_delta", index=0, delta={"type": "text_delta", "text": piece})
        self._event("content_block_stop", index=0)
        self._event("message_delta", delta={"stop_reason": self._stop_reason()}, usage={"output_tokens": 5})
        self._event("message_stop")

    def _event(self, kind, **fields):
        self.wfile.write(f"event: {kind}\ndata: {json.dumps({'type': kind, **fields})}\n\n".encode())

    def _send(self, status, body, **headers):
        self.send_response(status)
        for name, value in {
            "Content-Type": "application/json",
            "Content-Length": len(body),
            **headers,
        }.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


def _message(content, stop_reason):
    return {
        "id": "msg_1",
        "type": "message",
        "role": "assistant",
        "model": "stand-in",
        "content": content,
        "stop_reason": stop_reason,
        "usage": {"input_tokens": 10, "output_tokens": 5},
    }
