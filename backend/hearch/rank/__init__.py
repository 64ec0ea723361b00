"""From a query to ordered results."""
