"""Files in and out."""

import base64
from typing import Literal

from flask import Blueprint, Response, jsonify
from pydantic import BaseModel, Field

from hearch.errors import InputError
from hearch.web.request import body_as, library, query_as

MAX_UPLOAD_BYTES = 16 * 1024 * 1024

routes = Blueprint("transfer", __name__)


class _Upload(BaseModel):
    name: str = Field("", max_length=255)
    content: str


class _Download(BaseModel):
    format: Literal["opml", "warc"] = "opml"


@routes.post("/import")
def import_upload() -> Response:
    from hearch.transfer.importer import import_content

    upload = body_as(_Upload)
    try:
        content = base64.b64decode(upload.content, validate=True)
    except ValueError:
        raise InputError("content: not base64") from None
    if len(content) > MAX_UPLOAD_BYTES:
        raise InputError(f"an upload may have at most {MAX_UPLOAD_BYTES // 2**20} MB; use `hearch import`")
    report = import_content(library().db, content, upload.name or "the file")
    if report.pages:
        library().catch_up()
    return jsonify(format=report.format, sites=report.sites, pages=report.pages, problems=report.problems)


@routes.get("/export")
def export() -> Response:
    from hearch.transfer.exporter import export_opml, export_warc

    if query_as(_Download).format == "opml":
        chunks, name, media_type = export_opml(library().db), "hearch.opml", "text/x-opml"
    else:
        chunks, name, media_type = export_warc(library().db), "hearch.warc.gz", "application/gzip"
    return Response(
        chunks, mimetype=media_type, headers={"Content-Disposition": f"attachment; filename={name}"}
    )
