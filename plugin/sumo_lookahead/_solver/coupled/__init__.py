"""Section 5.3 of the paper: signals that feed each other, planned over their joint state.

A customer's arrival at the second signal depends on the plan for the first, and the signals change
at different times. So this search moves all paths forward together, second by second.
"""
