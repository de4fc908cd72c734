"""One table of options, for the command line, the Python API and config files."""
