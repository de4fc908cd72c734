"""Reads a SUMO scenario into models."""
