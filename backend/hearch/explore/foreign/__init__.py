"""Pages in other languages, found without an LLM by a multilingual sentence encoder."""
