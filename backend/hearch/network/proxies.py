"""The proxy for an address, from HTTP_PROXY, HTTPS_PROXY, ALL_PROXY and NO_PROXY, or the system."""

import ipaddress
import socket
from urllib.parse import urlsplit

from requests.utils import get_environ_proxies, select_proxy

_PORTS = {"http": 80, "https": 443, "socks4": 1080, "socks4a": 1080, "socks5": 1080, "socks5h": 1080}


class ProxySettingError(OSError):
    def __init__(self) -> None:
        super().__init__("the proxy's address is malformed")


def proxy_for(url: str) -> str:
    """Empty for a direct connection."""
    proxy = select_proxy(url, get_environ_proxies(url))
    return normal_proxy(proxy) if proxy else ""


def normal_proxy(proxy: str) -> str:
    """With a scheme that every client knows, and a port."""
    try:
        parts = urlsplit(proxy.strip() if "://" in proxy else f"http://{proxy.strip()}")
        # GNOME and several VPN clients write socks://, which neither of the HTTP libraries takes.
        scheme = "socks5h" if parts.scheme == "socks" else parts.scheme
        if parts.hostname and scheme in _PORTS:
            return f"{scheme}://{parts.netloc}" + ("" if parts.port else f":{_PORTS[scheme]}")
    except ValueError:
        pass
    raise ProxySettingError


def is_loopback(url: str) -> bool:
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        ip = ipaddress.ip_address(host if ":" in host else socket.inet_aton(host))
    except (OSError, ValueError):
        return host.rpartition(".")[2] == "localhost"
    ip = getattr(ip, "ipv4_mapped", None) or ip
    # Local servers announce themselves as 0.0.0.0, and people copy that.
    return ip.is_loopback or ip.is_unspecified
