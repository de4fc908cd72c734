"""Which loops are broken."""
