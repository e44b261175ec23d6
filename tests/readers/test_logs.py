import numpy as np
import pytest

from .outcomes import only, refusal

DAY = 86400


def log(first, second, heading="Time"):
    return f"{heading};Frequency (MHz)\n{first};14250.0001\n{second};14250.0002\n"


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("2026-03-01T12:00:00", "2026-04-01T12:00:00", 31 * DAY),
        ("2026-03-01T12:00:00+01:00", "2026-03-01T12:00:00Z", 3600),
        ("2026-03-01 12:00:00 +0100", "2026-03-01 12:00:30.5 UTC", 3630.5),
        ("2026/03/01", "2026/03/02", DAY),
        ("20260301", "20260401", 31 * DAY),
        ("01.03.2026 12:00", "02.03.2026 12:00", DAY),
        ("12/03/2026", "13/03/2026", DAY),
        ("3/12/2026 12:00 AM", "3/13/2026 12:00 PM", 1.5 * DAY),
        ("01-Mar-26", "02-Mar-26", DAY),
        ("March 1st, 2026 3:00 PM", "April 1st, 2026 3:00 PM", 31 * DAY),
        ("Sun Mar  1 12:00:00 2026", "Mon Mar  2 12:00:00 2026", DAY),
        ("1772366400", "1772366460", 60),
    ],
)
def test_usual_spellings_of_time(folder, first, second, seconds):
    found = only(folder.logs(log(first, second)))
    assert found.time_s.tolist() == [0, seconds]
    assert found.frequency_hz.tolist() == [14_250_000_100, 14_250_000_200]


def test_dates_that_read_two_ways_need_their_order(folder):
    text = log("03/04/2026", "04/04/2026")
    assert "line 2:" in refusal(folder.logs(text))
    assert "date_order" in refusal(folder.logs(text))
    assert only(folder.logs(text, date_order="dmy")).time_s[1] == DAY
    assert only(folder.logs(text, date_order="mdy")).time_s[1] == 31 * DAY


def test_a_short_year_first_does_not_stretch_two_days_into_a_year(folder):
    assert "date_order" in refusal(folder.logs(log("26-03-01", "26-03-02")))


def test_elapsed_time_needs_its_unit(folder):
    assert "time_unit" in refusal(folder.logs(log(0, 48)))
    assert only(folder.logs(log(0, 48), time_unit="h")).time_s[1] == 2 * DAY
    assert "is in ms, but" in refusal(folder.logs(log(0, 48, "Time (ms)"), time_unit="min"))


def test_date_and_time_in_two_columns_and_newest_first(folder):
    text = "Date,Time,Frequency (GHz)\n2026-03-02,06:00,14.2501\n2026-03-01,12:00,14.25\n"
    found = only(folder.logs(text))
    assert (found.time_s.tolist(), found.frequency_hz.tolist()) == (
        [0, 64800],
        [14.25e9, 14.2501e9],
    )


def test_errors_are_added_to_the_carrier(folder):
    found = only(folder.logs("Day,Frequency error (kHz)\n0,1.5\n30,-2\n", ageing="0.1 ppm"))
    assert found.frequency_hz.tolist() == [14_250_001_500, 14_249_998_000]
    assert found.ageing_per_month == 1e-7


def test_readings_far_from_the_carrier_and_bad_dates_are_refused(folder):
    assert 'carrier = "14.25 GHz"' in refusal(folder.logs(log(0, 1, "Day").replace("MHz", "Hz")))
    assert 'line 3: "2026-02-30" is not a date' in refusal(
        folder.logs(log("2026-02-01", "2026-02-30"))
    )


@pytest.mark.parametrize("cell", ["#####", "! lost"])
def test_a_dated_reading_that_looks_like_a_comment_is_refused_by_its_line(folder, cell):
    text = log("2026-03-01", "2026-03-02") + f"2026-03-03;{cell}\n"
    assert f'line 4: "{cell}" is not a number' in refusal(folder.logs(text))


COLD, HOT = 243.15, 328.15


@pytest.mark.parametrize(
    ("heading", "cold", "hot"),
    [
        *((name, -30, "+55") for name in ("Temperature (°C)", "Temp. [deg C]", "T/°C", "T (℃)")),
        *((name, -30, 55) for name in ("Temp_degC", "Temperatur in °C", "Ambient (C)", "TEMP(oC)")),
        ("Temperature (K)", COLD, HOT),
        ("Temperature (°C)", "(30)", 55),
        ("Temperature (°C)", "30,0-", 55),
        ("Chamber (°F)", -22, 131),
        ("Temperature", "−30 °C", "55°C"),
        ("Temperature (°C)", "Tmin (-30)", "Tmax = +55 °C"),
    ],
)
def test_a_climate_table_has_temperatures_and_no_times(folder, heading, cold, hot):
    text = f"{heading};Frequency (MHz)\n{cold};14250.002\n{hot};14249.997\n"
    found = only(folder.logs(text))
    assert found.frequency_hz.tolist() == [14_250_002_000, 14_249_997_000]
    assert found.temperature_k == pytest.approx([COLD, HOT])
    assert (found.is_timed, found.supply_v) == (False, None)
    assert folder.read(text).kind == "frequency_log"


@pytest.mark.parametrize(
    "heading", ["Supply (V)", "Voltage [VAC]", "Power (Vdc)", "U/V", "Mains V"]
)
def test_a_table_against_the_supply(folder, heading):
    found = only(folder.logs(f"{heading},Deviation (ppm)\n207,0.2\n253,-0.4\n"))
    assert found.frequency_hz == pytest.approx([14_250_002_850, 14_249_994_300], abs=1e-3)
    assert (found.supply_v.tolist(), found.temperature_k) == ([207, 253], None)


def test_a_test_reports_table_with_merged_cells_subtitles_and_a_summary(folder):
    found = only(
        folder.logs(
            "Frequency stability (synthetic)\n"
            "Condition,Voltage (%),Power (VAC),Temp (°C),Measured frequency (Hz),Error (ppm),"
            "Tolerance (ppm),Result\n"
            "Cold,100,230,-30,14250002850,0.2,10,Pass\n"
            "Hot,,,55,14249994300,-0.4,10,Pass\n"
            "Supply variation\n"
            "Low,85,195.5,20,14250000000,0,10,Pass\n"
            "Maximum deviation,,,,5700,0.4\n"
        )
    )
    assert (found.frequency_hz - 14.25e9).tolist() == [2850, -5700, 0]
    assert found.temperature_k == pytest.approx([COLD, HOT, 293.15])
    assert found.supply_v == pytest.approx([230, float("nan"), 195.5], nan_ok=True)


@pytest.mark.parametrize("units", ["°C,V,Hz", "[deg C],[V DC],[Hz]"])
def test_a_climate_tables_units_in_a_row_of_their_own(folder, units):
    found = only(folder.logs(f"Temperature,Supply,Error\n{units}\n-30,24,5\n55,48,7\n"))
    assert found.temperature_k == pytest.approx([COLD, HOT])
    assert found.supply_v.tolist() == [24, 48]


def test_a_column_to_each_supply(folder):
    text = "Temp (°C),Error at 207 V (kHz),Error at 230 V (kHz)\n-30,,2\n55,-4,-3\n"
    found = only(folder.logs(text))
    assert (found.frequency_hz - 14.25e9).tolist() == [2000, -4000, -3000]
    assert found.supply_v.tolist() == [230, 207, 230]
    assert found.temperature_k == pytest.approx([COLD, HOT, HOT])


@pytest.mark.parametrize("axis", ["Temperature (°C)", "Day"])
def test_errors_beside_the_nominal_frequency_are_not_lost(folder, axis):
    text = f"{axis},Frequency (MHz),Frequency error (kHz)\n0,14250,600\n30,14250,-2\n"
    assert (only(folder.logs(text)).frequency_hz - 14.25e9).tolist() == [600e3, -2e3]
    assert "which nominal" in refusal(folder.logs(text.replace("-2", "600")))


def test_temperatures_with_no_unit_are_not_guessed(folder):
    found = only(folder.logs("Temperature,Error (Hz)\n-30,5\n55,7\n"))
    assert found.temperature_k is None
    assert "no unit" in found.origin.notes[0]


def test_columns_names_a_condition(folder):
    text = "Oven,Error (Hz)\n-30 C,5\n55 C,7\n"
    found = only(folder.logs(text, columns={"temperature": "Oven"}))
    assert found.temperature_k == pytest.approx([COLD, HOT])


def test_a_condition_at_which_nothing_was_read_is_not_dropped(folder):
    text = "Temperature (°C),Error (Hz)\n20,5\n-30,{}\n55,7\n"
    assert np.isnan(only(folder.logs(text.format(""))).frequency_hz[1])
    assert 'line 3: "no lock" is not a number' in refusal(folder.logs(text.format("no lock")))


@pytest.mark.parametrize("times", [("2026-03-02", "2026-03-01"), (1, 0)])
def test_a_log_over_time_keeps_its_temperatures(folder, times):
    text = "Day,Temp (°C),Error (Hz)\n{},55,7\n{},-30,5\n".format(*times)
    found = only(folder.logs(text))
    assert found.time_s.tolist() == [0, DAY]
    assert found.temperature_k == pytest.approx([COLD, HOT])


@pytest.mark.parametrize("dropout", ["0", "28500"])
def test_an_impossible_reading_is_a_blank_that_keeps_its_row(folder, dropout):
    found = only(folder.logs(f"Day,Frequency (MHz)\n2,14250\n0,{dropout}\n1,14300\n3,14250\n"))
    np.testing.assert_array_equal(found.frequency_hz, [np.nan, 14.3e9, 14.25e9, 14.25e9])
    assert found.row.tolist() == [2, 3, 1, 4]
    assert "1 impossible reading taken as blank" in found.origin.notes


@pytest.mark.parametrize(
    ("heading", "cells", "hertz"),
    [
        ("Frequency (GHz)", ["14.250", "14.250"], 1e6),
        ("Frequency (GHz)", ["14,25", "14,250001"], 1e3),
        ("Frequency (GHz)", ["14.25"] * 300 + ["14.250001"], 1e3),
        ("Frequency (Hz)", ["1.42500E+10", "1.42500E+10"], 1e5),
        ("Frequency (Hz)", ["14250000000", "14250000000"], 1),
        ("Error (ppm)", ["0.1", "0.5"], 1425),
    ],
)
def test_the_resolution_is_told_from_the_digits(folder, heading, cells, hertz):
    rows = (f"{day};{cell}" for day, cell in enumerate(cells))
    found = only(folder.logs("\n".join([f"Day;{heading}", *rows])))
    assert found.resolution_hz == pytest.approx(hertz)
