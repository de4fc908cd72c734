"""From tracks to the arrivals at each stop line."""
