"""A comparison's results as a table and as a page."""
