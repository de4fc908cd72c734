"""Baselines, batches of runs, and their statistics."""
