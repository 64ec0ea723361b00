"""Why a connection failed and when to try again, alike for the crawler, the LLM and `hearch doctor`."""

import errno
import socket
import ssl
import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from enum import Enum

import socks
from requests.exceptions import ProxyError
from urllib3.exceptions import ConnectTimeoutError, ReadTimeoutError

from hearch.network.proxies import ProxySettingError

_MOST_CAUSES = 12
_LONGEST_RETRY_AFTER = 30 * 86_400
# The codes for a chain that ends at no trusted root: OpenSSL's, Windows' and macOS's.
_UNTRUSTED = (2, 18, 19, 20, 21, 0x800B0109, 0x800B010A, -67843)


class Fault(Enum):
    """What happened, to follow a host's name, and what to do about it."""

    UNKNOWN_AUTHORITY = (
        "has a TLS certificate from an unknown authority",
        "If your company or virus scanner inspects TLS, add its root certificate to the system's store, "
        "or name its file in SSL_CERT_FILE.",
    )
    BAD_CERTIFICATE = (
        "has no valid TLS certificate",
        "Check this computer's clock, and whether the network wants you to sign in.",
    )
    BAD_PROXY = (
        "was not asked, since the proxy's address is malformed",
        "Write HTTPS_PROXY, HTTP_PROXY and ALL_PROXY as http://HOST:PORT or socks5h://HOST:PORT.",
    )
    PROXY_DOWN = (
        "could not be reached, since the proxy does not answer",
        "Start the proxy, or correct HTTPS_PROXY, HTTP_PROXY and ALL_PROXY.",
    )
    PROXY_LOGIN = (
        "could not be reached, since the proxy wants a valid user name and password",
        "Put them in the proxy's address, as in http://NAME:PASSWORD@HOST:PORT.",
    )
    PROXY_REFUSED = (
        "could not be reached through the proxy",
        "Check that the proxy is of the kind that its address says, and allows this host.",
    )
    NO_ROUTE = ("could not be reached, since there is no network", "Connect this computer to one.")
    NO_NAME = (
        "could not be found",
        "Check the address and the network; if yours needs a proxy, set HTTPS_PROXY and HTTP_PROXY.",
    )
    TIMEOUT = (
        "did not answer in time",
        "Check the firewall; if your network needs a proxy, set HTTPS_PROXY and HTTP_PROXY.",
    )
    UNREACHABLE = ("could not be reached", "Check the address, the network and the firewall.")

    def __init__(self, description: str, advice: str) -> None:
        self.description, self.advice = description, advice

    @property
    def is_local(self) -> bool:
        """The request never left, so the fault says nothing of the site."""
        return self in (Fault.BAD_PROXY, Fault.PROXY_DOWN, Fault.PROXY_LOGIN, Fault.NO_ROUTE)


def fault_of(error: BaseException) -> Fault:
    causes = [error]
    while len(causes) < _MOST_CAUSES and (cause := causes[-1].__cause__ or causes[-1].__context__):
        causes.append(cause)

    def has(*kinds: type[BaseException]) -> bool:
        return any(isinstance(cause, kinds) for cause in causes)

    is_proxy_down = has(socks.ProxyConnectionError) or (has(ProxyError) and has(ConnectTimeoutError))
    signs = {
        Fault.UNKNOWN_AUTHORITY: any(getattr(it, "verify_code", None) in _UNTRUSTED for it in causes),
        Fault.BAD_CERTIFICATE: has(ssl.SSLCertVerificationError),
        Fault.BAD_PROXY: has(ProxySettingError),
        Fault.PROXY_DOWN: is_proxy_down,
        Fault.PROXY_LOGIN: has(socks.SOCKS5AuthError) or "Tunnel connection failed: 407" in str(causes[-1]),
        Fault.PROXY_REFUSED: has(ProxyError, socks.ProxyError),
        Fault.NO_ROUTE: any(getattr(it, "errno", 0) in (errno.ENETUNREACH, errno.ENETDOWN) for it in causes),
        Fault.NO_NAME: has(socket.gaierror),
        Fault.TIMEOUT: has(TimeoutError, ReadTimeoutError),
    }
    return next((fault for fault, is_shown in signs.items() if is_shown), Fault.UNREACHABLE)


def retry_after(headers: Mapping[str, str]) -> float:
    """The seconds that a server asks to be left alone, or 0."""
    value = headers.get("Retry-After", "").strip()
    try:
        when = parsedate_tz(value)
        seconds = mktime_tz(when) - time.time() if when else float(value)
    except (ValueError, OverflowError):
        return 0
    return min(seconds, _LONGEST_RETRY_AFTER) if seconds > 0 else 0
