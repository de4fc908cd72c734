"""From tracks to samples of where each vehicle is, and where it is going."""
