"""`run` and `compare`, as the command line and Python both call them."""
