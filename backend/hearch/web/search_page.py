"""The search page's files. They hold no data, so they need no token."""

from functools import cache
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit
from xml.sax.saxutils import escape, quoteattr

from flask import Blueprint, Response, abort, request, send_from_directory

from hearch.assets import asset_folder
from hearch.command import with_command
from hearch.extension.linker import link
from hearch.web.request import library

routes = Blueprint("search_page", __name__)

_STATIC = Path(__file__).with_name("static")
# Not left to mimetypes: on Windows it reads the registry, which often calls JavaScript plain text.
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-DNS-Prefetch-Control": "off",
}


@routes.get("/")
def shell() -> Response:
    page, settings = (_STATIC / "index.html").read_text(encoding="utf-8"), library().settings
    # A shared server's visitors have no terminal on it, and no business with its paths.
    return Response(page if settings.public_url else with_command(page, settings.home), mimetype="text/html")


@routes.get("/static/main.js")
def script() -> Response:
    """As one file, since fetching some sixty modules would take most of the page's time to load."""
    answer = Response(_linked_script(), mimetype=_TYPES[".js"])
    answer.cache_control.no_cache = True
    answer.add_etag()
    answer.make_conditional(request)
    return answer


@routes.get("/static/<path:name>")
def static_file(name: str) -> Response:
    return _send(_STATIC, name)


@routes.get("/shared/<path:name>")
def shared_file(name: str) -> Response:
    return _send(asset_folder("shared"), name)


@routes.get("/opensearch.xml")
def opensearch_description() -> Response:
    public = library().settings.public_url
    root = f"https://{request.host}/" if urlsplit(public).netloc == request.host else request.host_url
    description = f"""<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>Hearch</ShortName>
  <Description>Search your library of the small web</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Image width="16" height="16" type="image/svg+xml">{escape(root)}static/icon.svg</Image>
  <Url type="text/html" method="get" template={quoteattr(root + "?q={searchTerms}")}/>
</OpenSearchDescription>
"""
    return Response(description, mimetype="application/opensearchdescription+xml")


@routes.after_request
def _protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


@cache
def _linked_script() -> str:
    return link(_STATIC / "main.js")


def _send(folder: Path, name: str) -> Response:
    mimetype = _TYPES.get(PurePosixPath(name).suffix)
    if mimetype is None:
        abort(404)
    return send_from_directory(folder, name, mimetype=mimetype)
