"""What happened at each signal, from its log and the true vehicles. No controller reads it."""
