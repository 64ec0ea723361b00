"""Finds data that ships inside other packages, without the seconds that importing them would cost."""

from importlib.util import find_spec
from pathlib import Path

from hearch.errors import UnavailableError


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise UnavailableError(f"the package {name} is missing; install Hearch again")
    return Path(spec.origin).parent
