"""Pictures of plans and networks."""
