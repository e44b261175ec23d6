"""Passes that the evidence's declared uncertainty could overturn."""
