"""Checks of your own. They appear in the report, apart from the standard's verdict."""


def test_transmit_gain_meets_the_data_sheet(vsat, conformance):
    patterns = vsat.patterns("transmit", "14.25 GHz")
    peak_gains = [cut.co_dbi.max() for pattern in patterns for cut in pattern.cuts]
    conformance.at_least("Transmit gain on the data sheet", peak_gains, 42.5, "dBi")


def test_second_harmonic_is_low(vsat, conformance):
    levels = [
        level
        for sweep in vsat.spectra("off_axis", "carrier_on", "14.25 GHz")
        if sweep.rbw_hz == 100e3  # not the pre-scans
        for level in sweep.eirp_dbpw[abs(sweep.frequency_hz - 28.5e9) < 10e6]
    ]
    conformance.at_most("Second harmonic, in-house limit", levels, 60, "dBpW")
