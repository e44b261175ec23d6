"""The pytest side: collecting campaigns, gathering results and writing them out."""
