"""The user's choices about sites, and reports on the library."""
