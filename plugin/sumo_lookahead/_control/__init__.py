"""Re-plans every second. Only the sequencer turns a wish into signal letters."""
