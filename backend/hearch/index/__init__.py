"""What search reads: derived from the store, and rebuildable from it."""
