"""SUMO's files and options as it spells them, and its programs and tools."""
