"""The procedures: scans, cuts and frequency logs."""
