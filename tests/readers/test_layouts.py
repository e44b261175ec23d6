"""Layouts that real exports have, rebuilt with synthetic numbers."""

import csv
import io
import re
import struct

import numpy as np
import pytest

from pytest_ets300159.cli.show.summary import summarise
from pytest_ets300159.cli.show.wording import lines_of
from pytest_ets300159.common.errors import ReadError

from . import antenna, exports
from .exports import HERTZ, LEVELS, SPECTRA
from .outcomes import only, refusal

ANGLES = np.arange(-3.0, 4)
DIRECTIONS = [(theta, phi) for phi in antenna.PHIS for theta in antenna.THETAS]


def assert_is_the_antenna(cuts, offset=0):
    assert [cut.plane_deg for cut in cuts] == [0, 45, 90]
    for cut in cuts:
        assert cut.co_dbi == pytest.approx(antenna.co_dbi(ANGLES) + offset, abs=1e-5)
        assert cut.cross_dbi == pytest.approx(antenna.cross_dbi(ANGLES) + offset, abs=1e-5)


def row(*fields):
    return " ".join(f"{each.real:.10E} {each.imag:.10E}" for each in fields) + "\n"


def test_a_conical_cut_on_the_axis_keeps_the_basis_of_phi_zero(folder):
    text = "".join(
        f"Field data in cuts\n 0.0 45.0 8 {theta}.0 1 2 2\n"
        + "".join(row(*antenna.spherical(theta, phi if theta else 0)) for phi in range(0, 360, 45))
        for theta in antenna.THETAS
    )
    assert_is_the_antenna(folder.read(text).sets[0].cuts[:3])


def test_rounding_at_the_centre_of_a_grid_makes_no_cross_polar_lobe(folder):
    axis = np.arange(-1, 3) * 0.1
    assert -0.1 + 1 * (0.2 - -0.1) / 3 != 0
    phis = [np.arctan2(v, u) for v in axis for u in axis]
    text = "TICRA\n++++\n1\n1 1 2 1\n0 0\n-0.1 -0.1 0.2 0.2\n4 4 0\n"
    text += "".join(row(np.cos(phi), -np.sin(phi)) for phi in phis)
    assert folder.read(text).sets[0].cross_peak < -150


@pytest.mark.parametrize(
    ("azimuths", "elevations"),
    [(range(-90, 91, 30), range(-180, 180, 30)), (range(0, 181, 30), range(0, 360, 30))],
)
def test_a_sphere_covered_over_its_poles_is_one_upright_raster(folder, azimuths, elevations):
    def level(azimuth, elevation):
        a, e = np.radians([azimuth, elevation])
        return 30 * np.cos(a) * np.cos(e) + 2 * np.sin(a) * np.cos(e) + np.sin(e)

    text = (
        "Elev. [deg.]  Azim. [deg.]  Abs(Gain)[dBi]  Abs(Horiz)[dBi]  Phase(Horiz)[deg.]  "
        "Abs(Verti)[dBi]  Phase(Verti)[deg.]  Ax.Ratio[dB]\n-----\n"
    )
    text += "".join(f"{e} {a} 0 {level(a, e)} 0 -60 0 40\n" for a in azimuths for e in elevations)
    (raster,) = folder.read(text).sets[0].rasters
    assert raster.y.tolist() == list(range(-90, 91, 30))
    front = np.abs(raster.x) < 180
    expected = [[level(a, e) for a in raster.x[front]] for e in raster.y[1:-1]]
    assert raster.co_dbi[1:-1, front] == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("old", "new"), [("[] - ", "[] "), ("- Freq", "- $gap='1mm' Freq"), (") [", ")_1 [")]
)
def test_no_hfss_trace_is_lost_to_the_spelling_of_its_heading(folder, old, new):
    (found,) = folder.read(antenna.hfss_wide().replace(old, new)).sets
    assert_is_the_antenna(found.cuts)
    assert found.frequency_hz == 14.25e9


@pytest.mark.parametrize(
    ("columns", "scale", "offset"),
    [
        (
            ["re(rETheta) [mV]", "im(rETheta) [mV]", "re(rEPhi) [V]", "im(rEPhi) [V]"],
            "relative",
            20,
        ),
        (
            ["mag(rETheta) [mV]", "ang_deg(rETheta) [deg]", "re(rEPhi) [V]", "im(rEPhi) [V]"],
            "relative",
            20,
        ),
        (
            [
                "mag(rETheta) [mV]",
                "ang_rad(rETheta) [rad]",
                "re(rEPhi) [V]",
                "im(rEPhi) [V]",
                "dB(GainTotal) []",
            ],
            "gain",
            0,
        ),
    ],
)
def test_hfss_fields_with_phase_give_every_plane(folder, columns, scale, offset):
    def cells(theta, phi):
        e_theta, e_phi = 10 * np.array(antenna.spherical(theta, phi))
        values = {
            "re(rETheta) [mV]": 1e3 * e_theta.real,
            "im(rETheta) [mV]": 1e3 * e_theta.imag,
            "mag(rETheta) [mV]": 1e3 * abs(e_theta),
            "ang_deg(rETheta) [deg]": np.angle(e_theta, deg=True),
            "ang_rad(rETheta) [rad]": np.angle(e_theta),
            "re(rEPhi) [V]": e_phi.real,
            "im(rEPhi) [V]": e_phi.imag,
            "dB(GainTotal) []": antenna.db(np.linalg.norm([e_theta, e_phi]) / 10),
        }
        return [phi, theta, *(values[column] for column in columns)]

    rows = [["Phi [deg]", "Theta [deg]", *columns], *(cells(*each) for each in DIRECTIONS)]
    (found,) = folder.read("\n".join(",".join(map(str, each)) for each in rows)).sets
    assert found.scale == scale
    assert_is_the_antenna(found.cuts, offset)


@pytest.mark.parametrize("title", ["phi={}°", "Phi = {} deg (dBi)", "Gain phi={} deg"])
def test_columns_headed_by_their_plane_are_cuts(folder, title):
    text = f"theta,{title.format(0)},{title.format(90)}\n-1,1,2\n0,9,9\n1,3,4\n"
    cuts = folder.read(text.encode("gbk")).sets[0].cuts
    assert {cut.plane_deg: cut.co_dbi.tolist() for cut in cuts} == {0: [1, 9, 3], 90: [2, 9, 4]}


def test_siglent_traces_may_stand_side_by_side(folder):
    text = exports.SIGLENT.partition("Trace Name")[0] + (
        "Trace Name,Trace A,Trace Name,Trace B,Trace Name,Trace C,\n"
        "Trace Type,Blank,Trace Type,Max Hold,Trace Type,Clear Write,\n"
        ",,Trace Detector,Pos Peak,Trace Detector,Sample,\n,,Trace Data,,Trace Data,,\n"
    )
    second, third = folder.read(text + exports.rows(",,{hz},{level},{hz},{low},")).traces
    assert (second.number, second.detector, second.level.tolist()) == (2, "peak", LEVELS)
    assert (third.number, third.detector, third.level[0]) == (3, "sample", -69)


def test_a_spectrogram_is_refused_as_one(folder):
    text = exports.RS_ASCII.replace("Values;3;\n", "Values;3;\nFrames;1;\nFrame;0;\n")
    assert "line 14: is a spectrogram" in refusal(folder.spectra(text))


def resaved(text, delimiter, quoting):
    """As a spreadsheet writes it again: every row as wide as the widest, in the local style."""
    source = ";" if ";" in text else ","
    rows = list(csv.reader(text.replace("\0", "").lstrip("\ufeff").splitlines(), delimiter=source))
    if delimiter == ";":
        rows = [[re.sub(r"^(\s*-?\d+)\.(?=[\de+]+$)", r"\1,", c) for c in each] for each in rows]
    width, stream = max(map(len, rows)), io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, quoting=quoting)
    writer.writerows(each + [""] * (width - len(each)) for each in rows)
    return stream.getvalue()


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("family", SPECTRA)
def test_an_export_survives_a_spreadsheet(folder, family, delimiter, quoting):
    text, rbw, detector = SPECTRA[family]
    (trace,) = folder.read(resaved(text, delimiter, quoting)).traces
    assert (trace.frequency_hz.tolist(), trace.level.tolist()) == (HERTZ, LEVELS)
    assert (trace.unit, trace.rbw_hz, trace.detector) == ("dBm", rbw, detector)


@pytest.mark.parametrize(("unit", "size"), [("ppm", 1), ("ppb", 1000)])
def test_a_log_may_give_errors_as_parts_of_the_carrier(folder, unit, size):
    text = f"Day,Error ({unit})\n0,{0.1 * size}\n30,{-2 * size}\n"
    assert only(folder.logs(text)).frequency_hz.tolist() == [14_250_001_425, 14_249_971_500]
    *_, last = lines_of("log", summarise(folder.read(text)))
    assert last.strip() == "errors from -2 ppm to 0.1 ppm"


def test_an_xls_sheet_with_a_far_cell_is_refused_before_it_is_opened(folder):
    sheet = struct.pack("<4H12x", 0x809, 16, 0x600, 0x10)
    cell = struct.pack("<5Hd", 0x203, 14, 65535, 255, 0, 1.0)
    with pytest.raises(ReadError, match="over 10 million cells"):
        folder.read(b"\xd0\xcf\x11\xe0".ljust(512, b"\0") + sheet + cell)
