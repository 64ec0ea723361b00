"""The default engine: memory-mapped segments in the data folder."""
