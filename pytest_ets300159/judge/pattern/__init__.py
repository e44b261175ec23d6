"""Requirements on antenna patterns."""
