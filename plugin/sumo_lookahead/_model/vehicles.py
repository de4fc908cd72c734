"""How ordinary traffic moves. Loops correct these first guesses where they can."""

CAR_M = 5.0  # as SUMO's default car
GAP_M = 2.5  # between standing vehicles
PLACE_M = CAR_M + GAP_M
STUB_M = 1.5  # no car waits on a shorter lane, as the first halts 1 m before the line
HEADWAY_S = 2.0  # between queued cars: 1,800 an hour, the usual saturation flow
START_UP_S = 1.8  # lost when a queue moves off; the Highway Capacity Manual has 2
ACCEL_MPS2 = 2.0  # a little under SUMO's car, which dawdles
DECEL_MPS2 = 4.5
HALTING_S = 0.5  # the time gap that SUMO's default driver keeps to a line at which it halts
VISIBILITY_M = 4.5  # whoever must give way is ready to halt until so close to the other road
CRAWL_MPS = 6.5  # slower than this over a loop means a queue
CRAWL_SHARE = 0.47  # or than this share of the limit, on a road of under 50 km/h
CYCLING_MPS = 5.5
WAVE_MPS = 6.0  # how fast moving off travels back through a queue
