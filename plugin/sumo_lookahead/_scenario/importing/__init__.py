"""Makes scenarios from maps."""
