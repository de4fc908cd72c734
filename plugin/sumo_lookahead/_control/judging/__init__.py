"""Judges the search's choice of stage in the model of the traffic."""
