"""The page of a run or a comparison, made from its stored folder alone."""
