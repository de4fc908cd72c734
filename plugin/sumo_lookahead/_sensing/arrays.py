"""What the estimator is told."""

from sumo_lookahead._jit import fields

NONE = -1

# All that the controller learns about traffic. A pulse is reported when it begins and when it ends.
PULSE = fields(
    loop=int,
    on_s=float,
    off_s=float,  # infinite in the report of its beginning
    length_m=float,  # rough; 0 if the loop cannot tell
    transponder=int,  # the class that it names, or that of the car if there is none
)
# What the signals show and plan at one stop line. Only control writes it.
ASPECT = fields(
    open_since_s=float,  # infinite while it is red
    open_share=float,  # of its saturation flow that can go now, for all that the signal knows
    opens_s=float,  # its present or next green
    closes_s=float,
)
