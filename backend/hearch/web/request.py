"""What a route takes from its request."""

import json
from typing import Any, TypeVar

from flask import current_app, request
from pydantic import BaseModel, ValidationError

from hearch.errors import InputError
from hearch.library import Library

Model = TypeVar("Model", bound=BaseModel)


def library() -> Library:
    opened: Library = current_app.extensions["library"]
    return opened


def query_as(model: type[Model]) -> Model:
    """Parameters that the model does not name are left to other models."""
    return _validated(
        model, {name: value for name, value in request.args.items() if name in model.model_fields}
    )


def body_as(model: type[Model]) -> Model:
    return _validated(model, json_body())


def json_body() -> dict[str, Any]:
    try:
        body = json.loads(request.get_data())
        # JSON can spell half a surrogate pair, which no file or database can hold.
        json.dumps(body, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise InputError("the body is not valid JSON") from None
    if not isinstance(body, dict):
        raise InputError("the body must be a JSON object")
    return body


def _validated(model: type[Model], fields: dict[str, Any]) -> Model:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        problem = error.errors()[0]
        name = ".".join(str(part) for part in problem["loc"])
        raise InputError(f"{name}: {problem['msg']}" if name else problem["msg"]) from None
