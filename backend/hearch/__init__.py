"""A search engine for the small web that runs on your own computer."""

from hearch import old_names

__version__ = "0.1.0"

old_names.install()
