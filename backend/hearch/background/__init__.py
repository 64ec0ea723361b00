"""Work that runs in processes of its own, so that it never slows a search."""
