"""Bytes to a Page: decoding, main text, links and quality signals, with no I/O."""
