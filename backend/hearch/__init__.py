"""A search engine for the small web that runs on your own computer."""

__version__ = "0.1.0"
