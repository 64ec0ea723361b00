"""A whole web on loopback: a proxy that answers for any name, over https too."""

import ssl
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import requests
import trustme


@dataclass
class Document:
    body: str | bytes
    headers: dict = field(default_factory=dict)
    status: int = 200


class Web(ThreadingHTTPServer):
    """`pages` maps a host and path, such as "kites.example/", to HTML or a Document.

    `proxied` maps a host to a server on loopback, for which this is then the TLS proxy.
    """

    request_queue_size = 128

    def __init__(self, folder, pages):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.pages = pages
        self.proxied = {}
        self.held = {}
        self.address = f"http://127.0.0.1:{self.server_port}"
        self._authority, self._contexts = trustme.CA(), {}
        self._authority.cert_pem.write_to_path(folder / "authority.pem")
        self.environment = {
            "HTTP_PROXY": self.address,
            "HTTPS_PROXY": self.address,
            "NO_PROXY": "127.0.0.1",
            "REQUESTS_CA_BUNDLE": str(folder / "authority.pem"),
        }

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """Browsers hang up whenever they like."""

    def hold(self, name):
        """Answers for this page wait until the returned event is set."""
        self.held[name] = threading.Event()
        return self.held[name]

    def knows(self, host):
        return host in self.proxied or any(name.startswith(f"{host}/") for name in list(self.pages))

    def tls_for(self, host):
        if host not in self._contexts:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            self._authority.issue_cert(host).configure_cert(context)
            self._contexts[host] = context
        return self._contexts[host]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_CONNECT(self):
        host = self.path.rpartition(":")[0]
        if not self.server.knows(host):
            return self._send(Document("", status=502))
        self.send_response(200)
        self.end_headers()
        self.close_connection = True
        with (
            suppress(OSError),
            self.server.tls_for(host).wrap_socket(self.connection, server_side=True) as tls,
        ):
            _Handler(tls, self.client_address, self.server)
        return None

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        name = self.headers["Host"] + urlsplit(self.path).path
        if name in self.server.held:
            self.server.held[name].wait(60)
        page = self.server.pages.get(name, Document("Not found", status=404))
        if behind := self.server.proxied.get(self.headers["Host"]):
            answer = requests.request(self.command, behind + self.path, headers=self.headers, data=body)
            page = Document(
                answer.content, {"Content-Type": answer.headers["Content-Type"]}, answer.status_code
            )
        self._send(page if isinstance(page, Document) else Document(page))

    do_POST = do_GET

    def _send(self, document):
        body = document.body.encode() if isinstance(document.body, str) else document.body
        headers = {
            "Content-Type": "text/html; charset=utf-8",
            "Content-Length": len(body),
            **document.headers,
        }
        self.send_response(document.status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass
