"""Failures that a user can act on. The message is one line that names the cause."""


class HearchError(Exception):
    """The command line prints the message; the API sends it as JSON."""


class InputError(HearchError):
    """An address, file, query or setting that cannot be used."""


class NotFoundError(HearchError):
    """A site or page that the library does not hold."""


class UnavailableError(HearchError):
    """Something that Hearch depends on, such as the disk, cannot serve now."""
