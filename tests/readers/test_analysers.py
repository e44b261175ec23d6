import numpy as np
import pytest

from pytest_ets300159.common.errors import ReadError
from pytest_ets300159.readers.formats.analysers.traces import detector_named

from . import exports
from .exports import HERTZ, LEVELS, SPECTRA, XSERIES
from .outcomes import only, refusal

SAVED = {
    "as written": lambda text: text,
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "CR and a Unicode minus": lambda text: text.replace("\n", "\r").replace("-6", "−6"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("family", SPECTRA)
def test_each_family_gives_its_one_trace_and_settings(folder, family, saved):
    text, rbw, detector = SPECTRA[family]
    (trace,) = folder.read(SAVED[saved](text)).traces
    assert (trace.frequency_hz.tolist(), trace.level.tolist()) == (HERTZ, LEVELS)
    assert (trace.unit, trace.rbw_hz, trace.detector, trace.doubts) == ("dBm", rbw, detector, ())


@pytest.mark.parametrize(
    "family", sorted(set(SPECTRA) - {"fieldfox", "rs_handheld", "rigol", "plain"})
)
def test_a_lost_row_is_refused(folder, family):
    text = "".join(line for line in SPECTRA[family][0].splitlines(True) if "-41.5" not in line)
    with pytest.raises(
        ReadError, match=r"data.csv, line \d+: .*(declares 3 points but holds 2|lost)"
    ):
        folder.read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (XSERIES.replace("Swept SA", "ADEMOD:FM"), 'line 2: .*"ADEMOD:FM" mode'),
        (XSERIES.replace("Units,Hz", "Units,s"), "line 14: .*zero span"),
        (XSERIES.partition("DATA")[0], "no data"),
        (exports.RS_ASCII.replace("Span;1000000000", "Span;0"), "line 4: .*zero-span"),
        (exports.RS_ASCII.replace("ANALYZER", "ADEMOD"), "line 3: .*not a spectrum"),
        (exports.FIELDFOX.replace("END", ""), "cut short"),
        (exports.FIELDFOX.replace("SA Clear-Write", "S11"), "without S21"),
        (exports.FIELDFOX.replace("Clear-Write", "Blank"), "every trace is blank"),
        (exports.TEK_SPECTRUM.replace("Spectrum 1", "Amplitude vs Time"), "no Spectrum"),
        (exports.RIGOL.replace("2000000000,Hz", "2,GHz"), "line 5: .*use one unit"),
    ],
)
def test_what_is_no_spectrum_is_refused(folder, text, cause):
    with pytest.raises(ReadError, match=cause):
        folder.read(text)


@pytest.mark.parametrize(
    ("meaning", "names"),
    [
        ("peak", ["Peak", "AUTOPEAK", "MAX PEAK", "Pos Peak", "+Peak", "CISPRPk"]),
        ("negative_peak", ["MINPEAK", "-Peak", "Neg Peak", "MinusPeak"]),
        ("average", ["AVERAGE", "Video Avg", "CISPRAverage"]),
        ("quasi_peak", ["QUASIPEAK", "QPD"]),
        ("rms", ["RMS", "AvgVRMS"]),
        ("normal", ["Normal"]),
        (None, ["2", "Peakish", "CISPR RMS", "+/-Peak", ""]),
    ],
)
def test_detector_names(meaning, names):
    assert [detector_named(name) for name in names] == [meaning] * len(names)


def test_an_average_detector_is_rms_only_when_it_averages_power(folder):
    text = XSERIES.replace("Detector,Peak", "Detector,Average")
    assert only(folder.spectra(text)).detector == "average"
    assert only(folder.spectra(text.replace("LogPower(Video)", "Power(RMS)"))).detector == "rms"


@pytest.mark.parametrize(
    ("old", "new", "doubt"),
    [
        ("Maxhold", "Minhold", "minimum hold"),
        ("Maxhold", "Average", "averaged in decibels"),
        ("Math,Off", "Math,PowerDiff", "trace maths"),
        ("VBW,300000", "VBW,1000", "video bandwidth"),
    ],
)
def test_settings_that_read_low_are_doubts(folder, old, new, doubt):
    (found,) = only(folder.spectra(XSERIES.replace(old, new))).origin.doubts
    assert doubt in found


def test_a_6_db_rbw_is_judged_by_its_3_db_width(folder):
    spectrum = only(folder.spectra(XSERIES.replace("3dB", "6dB"), rbw="100 kHz"))
    assert spectrum.rbw_hz == pytest.approx(70_711, abs=1)


def test_a_receiver_scan_has_the_rbw_of_each_range(folder):
    found = folder.spectra(exports.RS_RECEIVER.encode("latin-1"))
    assert [each.frequency_hz.tolist() for each in found.items] == [HERTZ[:2], HERTZ[2:]]
    assert [each.rbw_hz * 2**0.5 for each in found.items] == pytest.approx([120e3, 1e6])
    assert found.items[0].eirp_dbw[0] == pytest.approx(-60 - 136.99, abs=0.01)


def test_several_traces_need_a_choice(folder):
    text = XSERIES.replace("-1000", "-7")
    assert '1 ("Trace1"), 2 ("Trace2")' in refusal(folder.spectra(text))
    for choice in (2, "trace 2"):
        spectrum = only(folder.spectra(text, trace=choice))
        assert (spectrum.eirp_dbw.tolist(), spectrum.detector) == ([-37] * 3, "normal")
    assert 'no data in trace "2"' in refusal(folder.spectra(XSERIES, trace=2))


def test_an_unswept_point_is_a_gap(folder):
    spectrum = only(folder.spectra(XSERIES.replace("-41.5", "-1000")))
    assert np.isnan(spectrum.eirp_dbw).tolist() == [False, True, False]


def test_an_unknown_anritsu_unit_code_is_not_dbm(folder):
    text = exports.ANRITSU.replace("UNITS=0", "UNITS=3")
    assert "does not say what unit" in refusal(folder.spectra(text))
