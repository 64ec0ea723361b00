"""Which addresses are worth a visit, in what order and how often."""
