"""Who may ask. Browsers can reach loopback from any page, so being local proves nothing."""

import hmac
import re
from collections.abc import Callable

from flask import Flask, Response, abort, request
from flask_cors import cross_origin

from hearch.store import pairings
from hearch.web.request import library

API_PREFIX = "/api/v1"
EXTENSION_ORIGIN = r"^(chrome|moz)-extension://[a-z0-9-]{1,64}$"

_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?", re.IGNORECASE)
_WRITES_WITH_A_BODY = {"POST", "PUT", "PATCH"}
_PREFLIGHT_SECONDS = 600


def guard(app: Flask, token: str) -> None:
    app.before_request(_check_host)
    app.before_request(_for_api(_check_origin))
    app.before_request(_for_api(lambda: _check_token(token)))
    app.before_request(_for_api(_check_content_type))
    app.after_request(_answer_paired_origin)
    app.after_request(_keep_private)


def _is_api() -> bool:
    return request.path.startswith(API_PREFIX)


def _for_api(check: Callable[[], None]) -> Callable[[], None]:
    return lambda: check() if _is_api() else None


def _check_host() -> None:
    # A page whose own name is made to resolve to 127.0.0.1 would count as same-origin.
    if not _LOOPBACK_HOST.fullmatch(request.headers.get("Host", "")):
        abort(403, "Hearch answers only as 127.0.0.1 or localhost")


def _check_origin() -> None:
    origin = request.origin
    if origin and origin != f"http://{request.host}" and not re.match(EXTENSION_ORIGIN, origin):
        abort(403, "other web pages may not use this API")


def _check_token(token: str) -> None:
    if request.path == f"{API_PREFIX}/health" or request.method == "OPTIONS":
        return
    scheme, _, offered = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not hmac.compare_digest(offered.strip().encode(), token.encode()):
        abort(401, "the token is missing or wrong; `hearch token` prints it, and `hearch link` signs in")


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
