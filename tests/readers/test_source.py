"""Entries, and the source that serves them."""

import pytest

from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.evidence import SpectrumKey
from pytest_ets300159.readers import RecordedSource, file_cache

from ..campaign.minimal import MINIMAL
from .exports import PLAIN, XSERIES
from .outcomes import only, refusal


def scan(*rows):
    return "Frequency (Hz),Level (dBW)\n" + "".join(f"{hz},{level}\n" for hz, level in rows)


def source(folder, *entries):
    text = "".join(
        f'[[spectrum]]\npoint = "off_axis"\nfile = "data.csv"\n{each}\n' for each in entries
    )
    return RecordedSource(load_campaign(folder.write(MINIMAL + text, "ets300159.toml")))


@pytest.mark.parametrize(
    ("keys", "both"),
    [
        ({"rbw": "1 MHz"}, 'RBW 100 kHz, but its entry says rbw = "1 MHz"'),
        ({"detector": "rms"}, '"Peak", but its entry says detector = "rms"'),
        ({"unit": "dBW"}, 'dBm, but its entry says unit = "dBW"'),
    ],
)
def test_a_disagreement_names_both(folder, keys, both):
    assert both in refusal(folder.spectra(XSERIES, **keys))


@pytest.mark.parametrize(
    "remarks", ["Type,Scan\nVersion,2\n", "Name,Unit 7\nTrace Detector,Peak\n"]
)
def test_a_lab_s_own_remarks_are_not_taken_for_a_maker_s_header(folder, remarks):
    assert folder.read(remarks + PLAIN).format == "plain table"


def test_what_neither_says_is_unknown(folder):
    spectrum = only(folder.spectra(PLAIN))
    assert (spectrum.rbw_hz, spectrum.detector) == (None, None)


def test_remarks_above_a_table_give_its_settings(folder):
    spectrum = only(folder.spectra("# RBW: 3 kHz\n# Detector = RMS\n" + PLAIN))
    assert (spectrum.rbw_hz, spectrum.detector) == (3e3, "rms")


def test_an_rbw_that_changes_within_a_table_is_never_overlooked(folder):
    text = "Frequency (GHz),Level (dBm),RBW (kHz)\n1,0,100\n2,0,100\n3,0,1000\n"
    parts = [(each.rbw_hz, each.frequency_hz.size) for each in folder.spectra(text).items]
    assert parts == [(1e5, 2), (1e6, 1)]
    assert "RBW 1 MHz, but" in refusal(folder.spectra(text, rbw="100 kHz"))
    assert "line 5: changes a setting" in refusal(folder.spectra(PLAIN + "# RBW 1 MHz\n3000,0\n"))


def test_a_density_is_a_reading_only_in_its_own_rbw(folder):
    text = PLAIN.replace("dBm", "dBW/100kHz")
    assert only(folder.spectra(text, rbw="100 kHz")).eirp_dbw[0] == -60
    assert "give them as read" in refusal(folder.spectra(text, rbw="1 MHz"))


def test_descending_rows_are_turned_and_duplicates_keep_the_higher(folder):
    spectrum = only(folder.spectra(scan((5, 0), (2, 1), (2, 9), (2, 3), (1, 0))))
    assert (spectrum.frequency_hz.tolist(), spectrum.eirp_dbw.tolist()) == ([1, 2, 5], [0, 9, 0])


def test_overlapping_sweeps_stay_apart(folder):
    found = folder.spectra(scan(*((hz, 0) for hz in (10, 20, 30, 40, 25, 26, 27))))
    assert [each.frequency_hz.tolist() for each in found.items] == [[10, 20, 30, 40], [25, 26, 27]]


def test_a_glob_gives_each_file_its_own_outcome(folder):
    for name, text in {"a.csv": PLAIN, "B.CSV": PLAIN, "c.csv": "junk", "~$a.csv": "lock"}.items():
        folder.write(text, f"scans/{name}")
    found = folder.spectra(file=["scans\\*.csv", "scans/a.csv", "other/*.csv", "gone.csv"])
    assert [each.origin.name for each in found.items] == ["scans/B.CSV", "scans/a.csv"]
    assert [error.split(":")[0] for error in found.errors] == [
        "other/*.csv",
        "scans/c.csv, line 1",
        "gone.csv",
    ]


def test_names_with_brackets_or_in_another_case_are_found(folder):
    folder.write(PLAIN, "Scan [1].CSV")
    assert only(folder.spectra(file="Scan [1].CSV")).frequency_hz.size == 3
    folder.write(PLAIN, "Other.CSV")
    assert only(folder.spectra(file="other.csv")).frequency_hz.size == 3


def test_a_pattern_is_no_spectrum(folder):
    assert "cannot tell which column is the frequency" in refusal(
        folder.spectra("Angle (deg),Gain (dBi)\n0,1\n1,2\n")
    )
    assert "holds a spectrum (Keysight X-series), not a pattern" in refusal(
        folder.patterns(XSERIES)
    )


@pytest.mark.parametrize(("angle", "counts"), [(7, False), (-7, False), (355, False), (7.01, True)])
def test_evidence_within_7_degrees_is_left_out(folder, angle, counts):
    inventory = source(folder, f'state = "disabled"\nangle = "{angle} deg"').inventory()
    assert (len(inventory.spectra), len(inventory.too_near_axis)) == (counts, not counts)


def test_a_file_is_parsed_when_asked_for_and_once_until_released(folder, monkeypatch):
    reads, read_file = [], file_cache.read_file
    monkeypatch.setattr(
        file_cache, "read_file", lambda *given: reads.append(given) or read_file(*given)
    )
    folder.write(PLAIN)
    recorded = source(folder, 'state = "disabled"', 'state = "carrier_off"')
    keys = recorded.inventory().spectra
    assert not reads
    assert [len(recorded.spectra(key).items) for key in keys * 2] == [1] * 4
    assert len(reads) == 1
    recorded.release()
    assert recorded.spectra(keys[0]).items
    assert len(reads) == 2
    assert not recorded.spectra(SpectrumKey("on_axis", "disabled", 1.0)).items
