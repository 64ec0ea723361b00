"""Serendipity lattices: chains of terms that lead a search from one term to another."""
