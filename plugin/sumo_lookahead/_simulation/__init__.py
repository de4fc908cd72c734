"""The only part that talks to a running SUMO."""
