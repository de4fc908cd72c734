"""The audit of a signal log."""
