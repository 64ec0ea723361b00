"""A link that works once, for opening the browser.

A command line is visible to every user of the machine, so the browser is not handed the token itself.
"""

import secrets
import time

from flask import Blueprint, Flask, abort, current_app, redirect
from werkzeug import Response

routes = Blueprint("sign_in", __name__)

_VALID_SECONDS = 120


def one_time_path(app: Flask) -> str:
    code = secrets.token_urlsafe(24)
    app.extensions.setdefault("sign_in_codes", {})[code] = time.monotonic() + _VALID_SECONDS
    return f"/sign-in/{code}"


@routes.get("/sign-in/<code>")
def sign_in(code: str) -> Response:
    if current_app.extensions.get("sign_in_codes", {}).pop(code, 0) < time.monotonic():
        abort(403, "this link has been used or has expired; `hearch link` prints one that lasts")
    return redirect(f"/?token={current_app.config['TOKEN']}", 303)
