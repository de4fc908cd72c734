"""One run: drives the signals, takes them over and hands them back, and keeps the record."""
