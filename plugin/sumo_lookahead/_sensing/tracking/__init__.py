"""From pulses to anonymous tracks, and to the shares of traffic that take each way."""
