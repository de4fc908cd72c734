"""Where loops go, and the graph of the ways between them."""
