"""Masks, band power, peaks and contours: pure numpy that knows no clause."""
