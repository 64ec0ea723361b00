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
from contextlib import nullcontext
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

KEY = "stand-in-key-5f1c"
_ERRORS = {
    # The status, the error's type, and its wording or its code.
    "401": (401, "authentication_error", ""),
    "404": (404, "not_found_error", ""),
    "429": (429, "rate_limit_error", ""),
    "500": (500, "api_error", ""),
    "529": (529, "overloaded_error", ""),
    "400": (400, "invalid_request_error", ""),
    "no_credit": (
        400,
        "invalid_request_error",
        "Your credit balance is too low to access the Anthropic API.",
    ),
    "spend_limit": (400, "invalid_request_error", "You have reached your specified API usage limits."),
    "coded_spend_limit": (429, "rate_limit_error", "enforced_spend_limit_reached"),
    "no_workspace": (400, "invalid_request_error", "anthropic-workspace-id is required for this key"),
}
FAULTS = (
    *_ERRORS,
    *("refusal", "cut_off", "no_schema", "prose", "not_the_api", "dropped", "redirect", "overloaded_midway"),
)
_MESSAGE = {
    "id": "msg_1",
    "type": "message",
    "role": "assistant",
    "model": "stand-in",
    "content": [],
    "stop_reason": None,
    "usage": {"input_tokens": 10, "output_tokens": 1},
}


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
        self.retry_after = ""
        self.thinks_tokens = 0
        """What the model spends on thinking unless that is turned off; a tenth of it at low effort."""
        self.refuses = ()
        """Options that the model answers with 400: "thinking", "effort"."""
        self.pace = 0.0
        """Seconds before each piece. A paced server writes one reply at a time, as a local one does."""
        self.writing = threading.Lock()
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
            server.requests.append({"headers": self.headers, "key": key, "body": body, "data": data})
            server.changed.notify_all()
        if not self._stall(data["task"]) or server.fault == "dropped":
            return
        options = {"thinking": body.get("thinking"), "effort": body.get("output_config", {}).get("effort")}
        if server.fault in _ERRORS or key != KEY:
            self._refuse(*_ERRORS.get(server.fault, _ERRORS["401"]), f"Refused key {key}.")
        elif refused := [name for name in server.refuses if options[name]]:
            self._refuse(*_ERRORS["400"], f"This model does not support this {refused[0]} parameter.")
        elif server.fault == "redirect":
            self._send(307, "{}", Location=f"{server.url}/elsewhere")
        elif server.fault == "not_the_api":
            self._send(200, '{"choices": []}')
        else:
            thought = 0 if options["thinking"] else server.thinks_tokens // (10 if options["effort"] else 1)
            with server.writing if server.pace else nullcontext():
                self._stream(data, is_spent=thought >= body["max_tokens"])

    def _refuse(self, status, kind, cause, remark):
        said = {"details": {"error_code": cause}} if "_" in cause else {"message": f"{cause} {remark}"}
        pause = {"Retry-After": self.server.retry_after} if self.server.retry_after else {}
        self._send(status, json.dumps({"type": "error", "error": {"type": kind, **said}}), **pause)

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

    def _pieces(self, data):
        if data["task"] == "answer":
            return [] if self.server.fault == "refusal" else self.server.answer
        good = json.dumps(self.server.reply_to(data))
        faulty = {"refusal": "", "cut_off": good[:9], "no_schema": '{"ideas": 3}', "prose": "Happy to help."}
        text = faulty.get(self.server.fault, f"Here:\n```json\n{good}\n```" if self.server.fenced else good)
        return [text[start : start + 40] for start in range(0, len(text), 40)]

    def _stream(self, data, is_spent):
        self.send_response(200)
        self.send_header("Content-Type", "text/event-stream")
        self.end_headers()
        self._event("message_start", message=_MESSAGE)
        self._event("ping")
        self._block(0, "thinking", ["{not this}"])
        if self.server.fault == "overloaded_midway":
            self._event("error", error={"type": "overloaded_error", "message": "Overloaded"})
            return
        if not is_spent:
            self._block(1, "text", self._pieces(data))
        reason = {"refusal": "refusal", "cut_off": "max_tokens"}.get(self.server.fault, "end_turn")
        ending = {"stop_reason": "max_tokens" if is_spent else reason}
        self._event("message_delta", delta=ending, usage={"output_tokens": 5})
        self._event("message_stop")

    def _block(self, index, kind, pieces):
        self._event("content_block_start", index=index, content_block={"type": kind, kind: ""})
        for piece in pieces:
            time.sleep(self.server.pace)
            self._event("content_block_delta", index=index, delta={"type": f"{kind}_delta", kind: piece})
        self._event("content_block_stop", index=index)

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
