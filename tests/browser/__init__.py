"""A package, so that these tests can share one browser and end it before any others run."""
