"""Turns wishes into safe signal states, and lets the junction clear."""
