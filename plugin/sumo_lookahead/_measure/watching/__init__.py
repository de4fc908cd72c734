"""Follows the true vehicles and people while SUMO runs."""
