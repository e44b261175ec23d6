"""Plain tables as people save them."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from pytest_ets300159.common.errors import ReadError
from pytest_ets300159.readers.text import limits

from .outcomes import only, refusal

CLEAN = "Frequency (GHz),Level (dBµV)\n0.96,-1.5\n10.7,51.125\n14.25,3\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HERTZ, LEVELS = [960e6, 10.7e9, 14.25e9], [-1.5, 51.125, 3]


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def open_document(rows, repeats=1):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        number = f'office:value-type="float" office:value="{value}"'
        return f'<table:table-cell {number} table:number-columns-repeated="{repeats}"/>'

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    body = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="a">{body}</table:table>'
            "</office:spreadsheet>",
        )
    return stream.getvalue()


ROWS = [["Frequency (GHz)", "Level (dBµV)"], [0.96, -1.5], [10.7, 51.125], [14.25, 3]]
SAVED = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")
    },
    "Shift JIS": CLEAN.replace("µ", "μ").encode("cp932"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " "),
    "decimal commas": EUROPEAN,
    "decimal commas and spaces": EUROPEAN.replace(";", "  "),
    "quoted decimal commas": "".join(
        f'"{line}"\n'.replace(";", '","') for line in EUROPEAN.splitlines()
    ),
    "thousands": "Frequency (kHz);Level (dBuV)\n960.000;-1,5\n"
    "10.700.000;51,125\n14\xa0250\xa0000;3\n",
    "Unicode minus": CLEAN.replace("-", "−"),
    "title and blank rows": "Scan 3, 2026-03-01\n\nOperator,A\n"
    + CLEAN.replace("\n", "\n\n")
    + ",\nEnd\n",
    "capitals": CLEAN.replace("µ", "u").upper(),
    "row of units": CLEAN.replace(" (GHz),Level (dBµV)", ",Level\nGHz,dBµV"),
    "units in cells": "f,Level\n0.96 GHz,-1.5 dBuV\n10.7 GHz,51.125 dBuV\n14.25 GHz,3 dBuV\n",
    "other columns": "Pol,level_dBuV,Limit (dBuV),freq_MHz\n"
    "H,-1.5,9,960\nV,51.125,9,10700\nH,3,9,14250\n",
    "xlsx": workbook(Cover=[["Report", 7]], Scan=[["A title"], [], *ROWS]),
    "ods": open_document(ROWS),
}


@pytest.mark.parametrize("saved", SAVED)
def test_each_way_of_saving_gives_the_clean_result(folder, saved):
    (trace,) = folder.read(SAVED[saved]).traces
    assert (trace.frequency_hz.tolist(), trace.level.tolist(), trace.unit) == (
        HERTZ,
        LEVELS,
        "dBuV",
    )


@pytest.mark.parametrize("gap", ["", "9.91E37", "-9.9e37", "NaN", "#N/A", "---", "-999"])
def test_a_missing_level_is_a_gap(folder, gap):
    spectrum = only(folder.spectra(CLEAN.replace("-1.5", gap)))
    assert np.isnan(spectrum.eirp_dbw).tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace(" (GHz)", ""), "line 1: .*set frequency_unit"),
        (CLEAN.replace("GHz", "mHz"), "millihertz"),
        (CLEAN.replace("51.125", "51,125"), "line 3: has 3 cells where 2"),
        (CLEAN.replace("51.125", "5l.125"), 'line 3: "5l.125" is not a number'),
        (CLEAN.replace("0.96", "about 0.96"), 'line 2: "about 0.96" is not a number'),
        (CLEAN.replace("14.25", "about 14.25"), 'line 4: "about 14.25" is not a number'),
        (CLEAN.replace("0.96", "#N/A"), "line 2: .*no frequency"),
        (CLEAN.replace("10.7", ""), "line 3: .*no frequency"),
        (CLEAN + CLEAN.replace("GHz", "MHz"), "line 5: is text in the middle"),
        ("Frequency (MHz)\tLevel (dBm)\n14,250\t-50\n", "line 2: .*set decimal"),
        ("Angle (deg) Co (dBi) Cross (dBi)\n0 1 2\n1 2\n", "line 3: has only 2 of 3"),
        ("Time (s),Level (dBm)\n0,1\n1,2\n", "against time"),
        (CLEAN.splitlines()[0], "line 1: has headings but no data"),
        ("Dear colleague,\nplease find attached\n", "no format that we know"),
        (bytes(range(256)) * 4, "binary"),
        (b"", "is empty"),
        (workbook(Az=ROWS, El=ROWS), 'set sheet to one of "Az", "El"'),
        (workbook(Az=ROWS)[:900], "cannot be opened as a spreadsheet"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_place_and_the_cause(folder, content, cause):
    with pytest.raises(ReadError, match=f"^data.csv.*{cause}"):
        folder.read(content)


def test_a_fault_far_into_a_long_file_has_its_line(folder):
    text = "Frequency (Hz),Level (dBm)\n" + "14000000000,-70.125\n" * 30_000 + "14000000001,x\n"
    assert "line 30002:" in refusal(folder.spectra(text))


def test_points_that_may_mark_thousands_need_the_key(folder):
    text = "Frequency (MHz);Level (dBm)\n950;-50\n1.450;-51\n"
    assert 'the point in "1.450" may mark decimals or thousands' in refusal(folder.spectra(text))
    for decimal, hertz in (("comma", 1450e6), ("point", 1.45e6)):
        assert hertz in only(folder.spectra(text, decimal=decimal)).frequency_hz.round()


@pytest.mark.parametrize(
    "rows",
    ["14.000;-80.125\n14.250;-79.500", "14.000;-80\n14.250;-79", "14;-80.5\n14.250;-79"],
    ids=["three decimals", "whole numbers in another column", "shown by another number"],
)
def test_decimal_points_between_semicolons_need_no_key(folder, rows):
    spectrum = only(folder.spectra(f"Frequency (GHz);Level (dBm)\n{rows}\n"))
    assert spectrum.frequency_hz.tolist() == [14e9, 14.25e9]


def test_keys_settle_what_a_table_leaves_open(folder):
    keys = {"frequency_unit": "MHz", "unit": "dBW", "decimal": "point"}
    text = "-50\t7\t14,250\n-51\t7\t14,500\n"
    spectrum = only(folder.spectra(text, columns={"frequency": "C", "level": 1}, **keys))
    assert (spectrum.frequency_hz.tolist(), spectrum.eirp_dbw.tolist()) == (
        [14.25e9, 14.5e9],
        [-50, -51],
    )
    assert 'is in GHz, but frequency_unit = "MHz"' in refusal(folder.spectra(CLEAN, **keys))


@pytest.mark.parametrize("sheet", ["el", 2])
def test_a_sheet_is_chosen_by_name_or_number(folder, sheet):
    found = folder.spectra(workbook(Az=ROWS[:3], El=ROWS), sheet=sheet)
    assert only(found).frequency_hz.tolist() == HERTZ


def test_a_spreadsheet_s_own_dates_are_read(folder):
    days = [[datetime.datetime(2026, 4, day, 12), 14.25e9] for day in (3, 4)]
    log = only(folder.logs(workbook(Log=[["Time", "Frequency (Hz)"], *days])))
    assert log.time_s.tolist() == [0, 86400]


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("LARGEST_FILE", CLEAN, "larger than 1 GiB"),
        ("MOST_POINTS", CLEAN, "million points"),
        ("LARGEST_UNPACKED_SPREADSHEET", workbook(Az=ROWS), "unpacks to more"),
    ],
    ids=["file", "points", "unpacked"],
)
def test_limits_are_enforced(folder, monkeypatch, limit, content, cause):
    monkeypatch.setattr(limits, limit, 2)
    assert cause in refusal(folder.spectra(content))


@pytest.mark.parametrize(
    "content",
    [workbook(Az=[*ROWS, *[[]] * 2000, {"XFD": 1}]), open_document(ROWS, 4000)],
    ids=["xlsx", "ods"],
)
def test_a_small_workbook_that_spans_a_huge_area_is_refused_unopened(folder, content):
    assert "spans over 10 million cells" in refusal(folder.spectra(content))


def test_one_endless_line_is_refused(folder):
    assert "line 1: is over a million characters" in refusal(folder.spectra("1," * 2**20))
