"""Serendipity: expansions, other languages, summaries, lattices and surprise."""
