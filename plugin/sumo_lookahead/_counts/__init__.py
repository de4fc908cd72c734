"""From a sheet of turning counts to a scenario, and how well that fits them."""
