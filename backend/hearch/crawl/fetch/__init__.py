"""Asking a server for one address, politely and within limits."""
