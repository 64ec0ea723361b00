"""A TLS proxy on loopback that asks for a password, as a cluster's security layer or a gateway would."""

import base64
import http.client
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import trustme


class TlsProxy(ThreadingHTTPServer):
    """`cuts` is a function of a request's path: if true, the node gets the request but its answer is lost."""

    def __init__(self, node, credentials, needs_certificate=False):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.node, self.authority, self.cuts = node, trustme.CA(), lambda path: False
        self.authorization = f"Basic {base64.b64encode(credentials.encode()).decode()}"
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.authority.issue_cert("127.0.0.1").configure_cert(context)
        if needs_certificate:
            self.authority.configure_trust(context)
            context.verify_mode = ssl.CERT_REQUIRED
        self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def _forward(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status, content = 401, b"{}"
        if self.headers.get("Authorization") == self.server.authorization:
            connection = http.client.HTTPConnection("127.0.0.1", self.server.node.port)
            connection.request(self.command, self.path, body, {"Content-Type": self.headers["Content-Type"]})
            response = connection.getresponse()
            status, content = response.status, response.read()
            connection.close()
        if not self.server.cuts(self.path):
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_DELETE = _forward
