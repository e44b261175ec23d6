"""The requirement on frequency stability."""
