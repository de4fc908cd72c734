"""Frozen data with units, shared by every other part. Imports none of them."""
