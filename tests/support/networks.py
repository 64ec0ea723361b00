"""Proxies and a private authority. Whatever host a proxy is asked for, it connects to loopback alone."""

import base64
import select
import socket
import ssl
import struct
import threading
from contextlib import suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer
from urllib.parse import urlsplit

import trustme


def secure(server, authority: trustme.CA, *names):
    """Makes a running socketserver speak TLS."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(*names or ["127.0.0.1"]).configure_cert(context)
    accept = server.get_request

    def accept_securely():
        connection, address = accept()
        return context.wrap_socket(connection, server_side=True), address

    server.get_request = accept_securely


class Proxy(ThreadingTCPServer):
    """Speaks SOCKS 5 and HTTP on one port. `asked` holds each request's protocol and host."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.name = f"127.0.0.1:{self.server_address[1]}"
        self.asked = []
        self.login = ""
        """NAME:PASSWORD, if it wants one."""
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """Clients hang up on purpose."""


class _Handler(StreamRequestHandler):
    def handle(self):
        return self._socks() if self.rfile.peek(1)[:1] == b"\5" else self._http()

    def _socks(self):
        read, write = self.rfile.read, self.wfile.write
        methods = read(read(2)[1])
        if self.server.login:
            if 2 not in methods:
                return write(b"\5\xff")
            write(b"\5\2")
            is_known = f"{read(read(2)[1]).decode()}:{read(read(1)[0]).decode()}" == self.server.login
            write(b"\1\0" if is_known else b"\1\1")
            if not is_known:
                return None
        else:
            write(b"\5\0")
        host = read(read(1)[0]).decode() if read(4)[3] == 3 else socket.inet_ntoa(read(4))
        self.server.asked.append(("socks", host))
        return self._relay(*struct.unpack("!H", read(2)), b"\5\0\0\1" + bytes(6), b"")

    def _http(self):
        method, target, version = self.rfile.readline().decode().split()
        headers = b"".join(iter(self.rfile.readline, b"\r\n"))
        if base64.b64encode(self.server.login.encode()) not in headers:
            return self.wfile.write(b"HTTP/1.0 407 Proxy Authentication Required\r\n\r\n")
        parts = urlsplit(f"//{target}" if method == "CONNECT" else target)
        self.server.asked.append(("http", parts.hostname))
        if method == "CONNECT":
            return self._relay(parts.port, b"HTTP/1.0 200 OK\r\n\r\n", b"")
        length = headers.lower().partition(b"content-length:")[2].split()[:1] or [0]
        request = f"{method} {parts.path} {version}\r\n".encode() + headers + b"\r\n"
        return self._relay(parts.port, b"", request + self.rfile.read(int(length[0])))

    def _relay(self, port, to_client, to_server):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)) as far:
            self.wfile.write(to_client)
            far.sendall(to_server)
            other = {far: self.connection, self.connection: far}
            while data := (source := select.select(list(other), [], [])[0][0]).recv(65_536):
                other[source].sendall(data)
