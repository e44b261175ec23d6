"""Requirements on spectra."""
