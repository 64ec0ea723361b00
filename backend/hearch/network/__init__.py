"""Reaching out from this computer: whom it trusts, which proxy it takes, and why a connection failed."""
