"""What happened in a run, from its logs and the true vehicles. No controller reads it."""
