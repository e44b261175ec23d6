"""Patterns from antenna ranges and solvers: one module to a family."""
