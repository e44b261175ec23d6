"""Cuts, rasters, lobes and contours of an antenna's pattern."""
