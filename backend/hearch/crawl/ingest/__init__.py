"""What a fetched document does to the library."""
