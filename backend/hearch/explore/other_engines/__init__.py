"""Other small-web search engines, which are asked only when the user has turned them on."""
