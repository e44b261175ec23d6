"""Evidence built to a known answer, put to the judge at each boundary of the standard."""
