"""Exports of spectrum analysers: one module to a family."""
