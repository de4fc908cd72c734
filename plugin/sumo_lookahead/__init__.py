"""Look-ahead traffic signal control for SUMO, from induction loops alone."""
