"""Places loops, and estimates from their pulses who reaches which stop line when."""
