"""Saving what is measured, and reading it back as evidence."""
