"""The graph of subjects: what the library's sites write about, and what they write about together."""
