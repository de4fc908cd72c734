"""The only part that imports traci or libsumo."""
