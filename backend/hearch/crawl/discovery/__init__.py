"""Where new sites come from, and which of them are taken."""
