"""Which words and phrases of a text name a subject."""
