"""Loads a user's controller, and packs it so that another process runs the very same."""
