"""Who may ask. Browsers can reach loopback from any page, so being local proves nothing."""

import hmac
import re
from collections.abc import Callable

from flask import Flask, Response, abort, g, request
from flask_cors import cross_origin

from hearch.page.urls import absolute, host_of
from hearch.store import pairings, tokens
from hearch.store.tokens import Role
from hearch.web.request import library

API_PREFIX = "/api/v1"
EXTENSION_ORIGIN = r"^(chrome|moz)-extension://[a-z0-9-]{1,64}$"

_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_WRITES_WITH_A_BODY = {"POST", "PUT", "PATCH"}
_PREFLIGHT_SECONDS = 600
# A write that is not listed here is the owner's alone.
_ROUTES_OPEN_TO = {
    Role.READ: {"/pairings", "/opened"},
    Role.CURATE: {"/pairings", "/opened", "/sites", "/site", "/import"},
}


def guard(app: Flask, token: str, public_url: str) -> None:
    public_host = host_of(absolute(public_url) or "")
    app.before_request(lambda: _check_host(public_host))
    app.before_request(_for_api(lambda: _check_origin(public_host)))
    app.before_request(_for_api(lambda: _check_token(token)))
    app.before_request(_for_api(_check_content_type))
    app.after_request(_answer_paired_origin)
    app.after_request(_keep_private)


def caller_role() -> Role:
    role: Role = g.role
    return role


def _is_api() -> bool:
    return request.path.startswith(API_PREFIX)


def _for_api(check: Callable[[], None]) -> Callable[[], None]:
    return lambda: check() if _is_api() else None


def _check_host(public_host: str) -> None:
    # A page whose own name is made to resolve to 127.0.0.1 would count as same-origin.
    host = request.headers.get("Host", "").lower()
    if not (_LOOPBACK_HOST.fullmatch(host) or (public_host and host.removesuffix(":443") == public_host)):
        abort(403, "Hearch answers only as 127.0.0.1, localhost or its public_url")


def _check_origin(public_host: str) -> None:
    own = (None, f"http://{request.host}", f"https://{public_host}")
    if request.origin not in own and not re.match(EXTENSION_ORIGIN, request.origin or ""):
        abort(403, "other web pages may not use this API")


def _check_token(owner_token: str) -> None:
    if request.path == f"{API_PREFIX}/health" or request.method == "OPTIONS":
        return
    scheme, _, offered = request.headers.get("Authorization", "").partition(" ")
    is_owner = hmac.compare_digest(offered.strip().encode(), owner_token.encode())
    role = Role.OWNER if is_owner else tokens.role_of(library().db, offered.strip())
    if scheme.lower() != "bearer" or role is None:
        abort(401, "the token is missing or wrong; `hearch token` prints it, and `hearch link` signs in")
    is_write = request.method not in ("GET", "HEAD")
    if is_write and not is_owner and request.path.removeprefix(API_PREFIX) not in _ROUTES_OPEN_TO[role]:
        abort(403, f"this token may {'only read' if role is Role.READ else 'curate, but not change that'}")
    g.role = role


def _check_content_type() -> None:
    if request.method in _WRITES_WITH_A_BODY and request.url_rule and not request.is_json:
        abort(415, "writes take JSON only; send Content-Type: application/json")


def _answer_paired_origin(response: Response) -> Response:
    origin = request.origin
    if not (origin and _is_api() and pairings.is_paired(library().db, origin)):
        return response
    allow = cross_origin(
        origins=[origin],
        allow_headers=["Authorization", "Content-Type"],
        max_age=_PREFLIGHT_SECONDS,
        automatic_options=False,
    )
    answered: Response = allow(lambda: response)()
    return answered


def _keep_private(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Frame-Options"] = "DENY"
    if _is_api():
        response.headers["Cache-Control"] = "no-store"
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response
