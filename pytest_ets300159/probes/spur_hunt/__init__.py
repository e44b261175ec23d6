"""Tuning a live terminal in search of a spur that breaks its limit."""
