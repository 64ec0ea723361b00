"""Talking to an LLM: where it is, what it is asked, and calls that are cached, shared and budgeted."""
