"""From an analyser's readings to bounds on power, and their margins against a mask."""
