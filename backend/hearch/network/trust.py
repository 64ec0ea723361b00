"""The authorities whose certificates are accepted: the system's, and those that the environment names."""

import logging
import os
import ssl
import sys
from functools import lru_cache
from pathlib import Path

import certifi
import truststore

from hearch.errors import InputError

_BUNDLE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_SYSTEM_VERIFIES = sys.platform in ("darwin", "win32")
# A Python that was built elsewhere, as uv's is, may not know where this distribution keeps its store.
_SYSTEM_BUNDLES = (
    ssl.get_default_verify_paths().openssl_cafile,
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
)

Bundles = dict[str, str]
"""For each file or folder of certificates, a variable that names it."""


def named_bundles() -> Bundles:
    return {path: name for name in _BUNDLE_VARIABLES if (path := os.environ.get(name))}


def trusted_context(bundles: Bundles) -> ssl.SSLContext:
    """For one host. A bundle that cannot be read is left out, with a warning."""
    if _SYSTEM_VERIFIES:
        # truststore holds a lock through each handshake, so a shared one would make all wait for the slowest.
        return _with_bundles(truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT), bundles)
    system = next(filter(os.path.isfile, _SYSTEM_BUNDLES), certifi.where())
    return _from_files(system, ssl.get_default_verify_paths().capath, *bundles.items())


def check_bundles(bundles: Bundles) -> None:
    for path, name in bundles.items():
        _load(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), path, name)


@lru_cache(maxsize=1)
def _from_files(system: str, folder: str | None, *bundles: tuple[str, str]) -> ssl.SSLContext:
    """On Linux truststore would read the same files again at each handshake, which costs more than that."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(system, folder)
    return _with_bundles(context, {path: name for path, name in bundles if path != system})


def _with_bundles(context: ssl.SSLContext, bundles: Bundles) -> ssl.SSLContext:
    # Companies often hand out the authority that signs, and not its root.
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    for path, name in bundles.items():
        try:
            _load(context, path, name)
        except InputError as error:
            _warn_once(str(error))
    return context


def _load(context: ssl.SSLContext, path: str, name: str) -> None:
    try:
        context.load_verify_locations(*((None, path) if Path(path).is_dir() else (path,)))
    except OSError as error:
        cause = "holds no certificate in PEM form" if isinstance(error, ssl.SSLError) else "cannot be read"
        raise InputError(f"{name} names {path}, which {cause}; correct it or unset it") from None


@lru_cache
def _warn_once(problem: str) -> None:
    logging.getLogger(__name__).warning("%s", problem)
