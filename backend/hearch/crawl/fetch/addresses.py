"""Keeps the crawler out of the user's own machine and network."""

import ipaddress
import socket
from urllib.parse import urlsplit

# IPv6 forms that carry an IPv4 address in their last 32 bits: NAT64 and the old compatible form.
_IPV4_CARRIERS = (ipaddress.ip_network("64:ff9b::/96"), ipaddress.ip_network("::/96"))
# VPNs such as Clash give every name a made-up address here, and connect to the real one themselves.
_FAKE_ADDRESSES = ipaddress.ip_network("198.18.0.0/15")
_SURELY_PUBLIC_NAME = "example.com"
# A proxy or such a VPN would look these up in the user's own network.
_LOCAL_DOMAINS = (".localhost", ".local", ".localdomain", ".lan", ".home", ".internal", ".home.arpa")


class PrivateAddressError(Exception):
    """Not an OSError, so that urllib3 neither wraps it nor tries again."""

    def __init__(self, host: str) -> None:
        super().__init__(f"{host} is a private or local address; set HEARCH_ALLOW_PRIVATE=1 to allow those")


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address.partition("%")[0])
    if isinstance(ip, ipaddress.IPv6Address):
        if any(ip in network for network in _IPV4_CARRIERS):
            ip = ipaddress.IPv4Address(int(ip) & 0xFFFFFFFF)
        elif ip.is_site_local:
            return False
        else:
            ip = ip.ipv4_mapped or ip.sixtofour or ip
    return ip.is_global and not ip.is_multicast


def refuse_private_literal(url: str) -> None:
    """Judges what needs no look-up. Other names are judged at connect time, or left to the proxy."""
    host = (urlsplit(url).hostname or "").rstrip(".")
    address = host if ":" in host else _ipv4_literal(host)
    may_be_public = is_public(address) if address else "." in host and not host.endswith(_LOCAL_DOMAINS)
    if not may_be_public:
        raise PrivateAddressError(host)


def public_addresses(host: str, port: int) -> list[str]:
    """The addresses of a name. The caller connects to these, so a second look-up cannot differ."""
    found = _look_up(host, port)
    if all(map(is_public, found)):
        return found
    if (fakes := list(filter(_is_fake, found))) and not _ipv4_literal(host) and is_faked(_SURELY_PUBLIC_NAME):
        return fakes
    raise PrivateAddressError(host)


def is_faked(name: str) -> bool:
    """Whether the name's address is one that a VPN would make up."""
    try:
        return any(map(_is_fake, _look_up(name)))
    except (OSError, UnicodeError):
        return False


def _is_fake(address: str) -> bool:
    return ":" not in address and ipaddress.ip_address(address) in _FAKE_ADDRESSES


def _look_up(host: str, port: int | None = None) -> list[str]:
    return [str(entry[4][0]) for entry in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]


def _ipv4_literal(host: str) -> str | None:
    # inet_aton also reads 2130706433, 0x7f.1 and the other spellings that resolvers accept.
    try:
        return socket.inet_ntoa(socket.inet_aton(host))
    except OSError:
        return None
