"""Serendipity: expansions, other languages, summaries, lattices and surprise."""

FOLDER = "explore"
"""In the data folder, for what exploring works out ahead of time. All of it may be deleted."""
