"""The tests that every campaign file is collected as."""
