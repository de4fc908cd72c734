"""From signal programs as written to signal groups, stages and safety times."""
