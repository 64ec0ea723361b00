"""Passages as vectors: encoders, and the index of what they make."""
