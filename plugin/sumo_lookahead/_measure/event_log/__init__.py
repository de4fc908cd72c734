"""The log that a real cabinet would write."""
