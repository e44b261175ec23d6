import hashlib
import sys

import numpy as np
import pytest

from .exports import FIELDFOX, TOUCHSTONE
from .outcomes import only, refusal

LOSS = "Frequency (GHz),Loss (dB)\n1,2\n2,4\n"


def scan(unit, level=0, *gigahertz):
    return f"Frequency (GHz),Level ({unit})\n" + "".join(
        f"{each},{level}\n" for each in gigahertz or [1]
    )


@pytest.mark.parametrize(
    ("unit", "one_watt"),
    [
        ("dBm", 30),
        ("dBW", 0),
        ("dBpW", 120),
        ("W", 1),
        ("mW", 1000),
        ("dBµV", 136.9897),
        ("dBmV", 76.9897),
    ],
)
def test_one_watt_in_each_unit(folder, unit, one_watt):
    assert only(folder.spectra(scan(unit, one_watt))).eirp_dbw[0] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(
    ("unit", "level", "corrections", "eirp"),
    [
        # One watt gives √30 / 3 V/m at 3 m. Free-space loss is 92.448 dB at 1 GHz and 1 km.
        ("dBuV/m", 125.229, [{"distance": "3 m"}], 0),
        (
            "dBuV",
            110.229,
            [{"antenna_factor": "25 dB/m"}, {"gain": "10 dB"}, {"distance": "3 m"}],
            0,
        ),
        ("dBm", -50, [{"loss": "2 dB"}, {"gain": "12 dBi"}, {"distance": "1000 m"}], 2.448),
        ("dBm", 0, [{"loss": "65 dB"}, {"gain": "20 dBi"}], 15),
        ("dBm", 0, [{"loss": "30 dB"}, {"loss": "1 dB"}, {"terminal_gain": "43 dBi"}], 44),
    ],
)
def test_chains_lead_to_eirp(folder, unit, level, corrections, eirp):
    spectrum = only(folder.spectra(scan(unit, level), corrections=corrections))
    assert spectrum.eirp_dbw[0] == pytest.approx(eirp, abs=1e-3)
    assert len(spectrum.origin.corrections) == len(corrections)


@pytest.mark.parametrize(
    ("unit", "corrections", "cause"),
    [
        ("dBuV/m", [], "only at a distance"),
        ("dBuV", [{"antenna_factor": "25 dB/m"}], "only at a distance"),
        ("dBuV/m", [{"antenna_factor": "25 dB/m"}, {"distance": "3 m"}], "already include"),
        ("dBm", [{"terminal_gain": "43 dBi"}, {"distance": "3 m"}], "conducted"),
        ("dBm", [{"distance": "1 m"}, {"distance": "3 m"}], "more than once"),
        ("dBm", [{"loss": "3 dB"}, {"gain": "20 dBi"}], "not the path to it"),
        ("dBc", [], '"dBc" is not a level'),
        ("W", [], "cannot be negative"),
    ],
)
def test_impossible_chains_are_errors(folder, unit, corrections, cause):
    assert cause in refusal(folder.spectra(scan(unit, -1), corrections=corrections))


def test_a_table_is_interpolated_and_never_extrapolated(folder):
    corrections = [{"loss": folder.write(LOSS, "cable.csv")}]
    spectrum = only(
        folder.spectra(scan("dBW", 0, 0.999, 1, 1.25, 2, 2.001), corrections=corrections)
    )
    assert spectrum.eirp_dbw == pytest.approx([np.nan, 2, 2.5, 4, np.nan], nan_ok=True)
    assert "cable.csv covers only 1 to 2 GHz" in spectrum.gap_reason
    assert spectrum.origin.files[1].sha256 == hashlib.sha256(LOSS.encode()).hexdigest()


def test_the_offset_comes_first_and_the_floor_is_corrected_like_the_readings(folder):
    keys = {
        "corrections": [{"loss": folder.write(LOSS, "cable.csv")}],
        "frequency_offset": "1.5 GHz",
    }
    spectrum = only(folder.spectra(scan("dBW", 0, 0.5), noise_floor="-60 dBm", **keys))
    assert (spectrum.frequency_hz[0], spectrum.eirp_dbw[0], spectrum.noise_floor_dbw[0]) == (
        2e9,
        4,
        -86,
    )
    floor = folder.write(scan("mW", 1e-6, 0.4, 0.6), "floor.csv")
    spectrum = only(folder.spectra(scan("dBW", 0, 0.5), noise_floor=floor, **keys))
    assert spectrum.noise_floor_dbw[0] == pytest.approx(-86)


@pytest.mark.parametrize(
    ("key", "table", "cause"),
    [
        ("loss", LOSS.replace(",2", ",-2").replace(",4", ",-4"), "negative loss"),
        ("gain", LOSS, "name it under loss"),
        ("gain", LOSS.replace("Loss (dB)", "AF (dB/m)"), "is in dB/m"),
        ("loss", LOSS.replace(" (GHz)", ""), "frequency_unit"),
        ("loss", TOUCHSTONE.replace("0.5 -30", "5 -30"), "negative loss"),
        ("loss", TOUCHSTONE + "3 0.1 0\n", "line 5: is not a row of a two-port"),
    ],
)
def test_a_table_of_the_wrong_kind_is_an_error(folder, key, table, cause):
    error = refusal(folder.spectra(scan("dBm"), corrections=[{key: folder.write(table, "t.csv")}]))
    assert error.startswith("t.csv")
    assert cause in error


@pytest.mark.parametrize("key", ["loss", "gain"])
def test_touchstone_gives_s21_under_either_key(folder, key):
    corrections = [{key: folder.write(TOUCHSTONE, "cable.txt")}]
    spectrum = only(folder.spectra(scan("dBW", 0, 1, 2), corrections=corrections))
    assert spectrum.eirp_dbw == pytest.approx([6.0206, 20])


def test_a_fieldfox_s21_is_a_loss(folder):
    table = FIELDFOX.replace("SA Clear-Write", "S21").replace("dBm", "dB")
    found = folder.spectra(scan("dBW"), corrections=[{"loss": folder.write(table, "t.csv")}])
    assert only(found).eirp_dbw[0] == 60


def test_touchstone_without_its_extra_says_what_to_install(folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "skrf.io.touchstone", None)
    found = folder.spectra(scan("dBW"), corrections=[{"loss": folder.write(TOUCHSTONE, "t.s2p")}])
    assert 'pip install ".[touchstone]"' in refusal(found)


@pytest.mark.parametrize(
    ("heading", "dbw", "is_stated"),
    [
        ("ERP (dBm)", 2.15, True),
        ("e.r.p. [dBm]", 2.15, True),
        ("Level (dBm ERP)", 2.15, True),
        ("Peak ERP_dBm", 2.15, True),
        ("ERPdBm", 2.15, True),
        ("Level (dBm) (ERP)", 2.15, True),
        ("EIRP (dBm)", 0, True),
        ("Level (E.I.R.P., dBm)", 0, True),
        ("Interpolated level (dBm)", 0, False),
    ],
)
def test_a_heading_may_say_erp_or_eirp(folder, heading, dbw, is_stated):
    table = f"Frequency (GHz);{heading};Height (m)\n1;30;2\n"
    spectrum = only(folder.spectra(table, noise_floor="0 dBm"))
    assert spectrum.eirp_dbw[0] == pytest.approx(dbw)
    assert spectrum.noise_floor_dbw[0] == pytest.approx(dbw - 30)
    assert spectrum.calibration.is_stated == is_stated
    assert bool(spectrum.origin.corrections) == bool(dbw)
