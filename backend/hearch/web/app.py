"""The Flask application: routes, access control and errors as JSON."""

import importlib
import logging
import pkgutil

from flask import Flask, Response, current_app, jsonify, request
from werkzeug.exceptions import HTTPException

from hearch.command import as_typed
from hearch.errors import HearchError, NotFoundError, UnavailableError
from hearch.library import Library
from hearch.web import routes, search_page, sign_in
from hearch.web.access import API_PREFIX, guard
from hearch.web.token import owner_token

# Room for a 16 MB import in base64.
MAX_BODY_BYTES = 24 * 1024 * 1024

_log = logging.getLogger(__name__)


def create_app(library: Library) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MAX_BODY_BYTES, TOKEN=owner_token(library.settings.home))
    app.extensions["library"] = library
    guard(app, app.config["TOKEN"], library.settings.public_url)
    for module in pkgutil.iter_modules(routes.__path__, f"{routes.__name__}."):
        app.register_blueprint(importlib.import_module(module.name).routes, url_prefix=API_PREFIX)
    app.register_blueprint(sign_in.routes)
    app.register_blueprint(search_page.routes)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(HearchError, _known_error)
    app.register_error_handler(Exception, _unknown_error)
    return app


def _error_answer(cause: str) -> Response:
    # A shared server's visitors have no business with its paths.
    is_shared = current_app.extensions["library"].settings.public_url
    return jsonify(error=cause if is_shared else as_typed(cause))


def _http_error(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [(name, value) for name, value in error.get_headers() if name != "Content-Type"]
    return _error_answer(error.description or ""), error.code or 500, headers


def _known_error(error: HearchError) -> tuple[Response, int]:
    status = 404 if isinstance(error, NotFoundError) else 503 if isinstance(error, UnavailableError) else 400
    return _error_answer(str(error)), status


def _unknown_error(error: Exception) -> tuple[Response, int]:
    _log.error("%s failed", request.endpoint, exc_info=error)
    return jsonify(error=f"Hearch failed with {type(error).__name__}; its log has the details"), 500
