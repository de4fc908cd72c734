"""`Controller`, in a user's own TraCI or libsumo loop."""
