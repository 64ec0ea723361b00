"""Builds the browser extension from its source, with no Node."""
