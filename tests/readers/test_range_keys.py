"""A pattern's `elevation` and `noise_floor`, and data that two entries name."""

import numpy as np
import pytest

from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.readers import RecordedSource
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..standards.synthetic import DECLARATION
from .outcomes import only, refusal

ROWS = [(-90, -20), (-1, 30), (0, 43), (1, 30), (10, 5), (180, -20)]


def table(heading="Angle (deg),Co-polar (dBi)", row="{},{}", shift=0, less=0):
    return "\n".join([heading, *(row.format(at + shift, level - less) for at, level in ROWS)])


def between_beams(azimuth, elevation):
    """By the dot product of the two directions."""
    a, e = np.radians(azimuth), np.radians(elevation)
    return np.sign(a) * np.degrees(np.arccos(np.cos(e) ** 2 * np.cos(a) + np.sin(e) ** 2))


@pytest.mark.parametrize(
    "text",
    [
        table(),
        table("Azimuth (deg),Gain (dBi)", shift=-45),
        table("Azimuth (deg),Elevation (deg),Gain (dBi)", "{},40,{}"),
    ],
)
def test_azimuth_on_a_satellite_becomes_the_angle_from_the_beam(folder, text):
    (cut,) = only(folder.patterns(text, elevation="40 deg")).cuts
    expected = between_beams(np.array([at for at, _ in ROWS]), 40)
    assert np.sort(np.abs(cut.angle_deg)) == pytest.approx(np.sort(np.abs(expected)), abs=1e-5)


def test_an_elevation_cut_is_true_already(folder):
    found = only(folder.patterns(table("Elevation (deg),Gain (dBi)"), elevation="40 deg"))
    assert found.cuts[0].angle_deg.tolist() == [at for at, _ in ROWS]
    assert "changes nothing" in found.origin.notes[-1]


def test_elevation_is_refused_for_a_raster_and_at_the_zenith(folder):
    rows = (f"{x},{y},{43 - x * x - y * y}" for x in (-1, 0, 1) for y in (-1, 0, 1))
    text = "\n".join(["Azimuth (deg),Elevation (deg),Gain (dBi)", *rows])
    assert "is a raster" in refusal(folder.patterns(text, elevation="40 deg"))
    with pytest.raises(ValueError, match="above the horizon"):
        folder.patterns(table(), elevation="90 deg")


@pytest.mark.parametrize(
    ("unit", "less", "keys", "floor"),
    [
        ("dBi", 0, {}, "-22 dBi"),
        ("dB", 43, {"gain": "43 dBi"}, "-65 dB"),
        ("dBm", 63, {"gain": "43 dBi"}, "-85 dBm"),
        ("dBm", 63, {"gain": "43 dBi"}, "-22 dBi"),
    ],
)
def test_the_noise_floor_follows_the_gain(folder, unit, less, keys, floor):
    text = table(f"Angle (deg),Level ({unit})", less=less)
    found = only(folder.patterns(text, noise_floor=floor, **keys))
    assert found.noise_floor_dbi == pytest.approx(-22)


def test_a_floor_in_dbm_does_not_go_with_levels_in_dbi(folder):
    assert "noise_floor is in dBm" in refusal(folder.patterns(table(), noise_floor="-85 dBm"))


def entry(file, plane, frequency="14.25 GHz", direction="transmit", more=""):
    keys = f'file = "{file}"\nplane = "{plane} deg"\nfrequency = "{frequency}"\n{more}'
    return f'[[pattern]]\ndirection = "{direction}"\n{keys}\n'


TWO_PLANES = entry("a.csv", 0), entry("b.csv", 90)
FIRST, SECOND = (f"columns = {{ co = {n}, cross = {n + 1} }}" for n in (2, 4))


@pytest.mark.parametrize(
    ("requirement", "entries", "verdict"),
    [
        ("6.6-2-cross", TWO_PLANES, "pass"),
        ("6.6-2-cross", (*TWO_PLANES, entry("a.csv", 45)), "pass"),
        ("6.6-2-cross", (entry("a.csv", 0), entry("./A.csv", 90)), "inconclusive"),
        ("6.6-2-cross", (entry("ab.csv", 0, more=FIRST), entry("ab.csv", 90, more=SECOND)), "pass"),
        (
            "6.6-2-cross",
            (entry("a.csv", 0), entry("a.csv", 90, more='columns = { co = "B" }')),
            "inconclusive",
        ),
        (
            "6.6-2-cross",
            (*TWO_PLANES, entry("a.csv", 0, "14.5 GHz"), entry("b.csv", 90, "14.5 GHz")),
            "inconclusive",
        ),
        (
            "6.8-1-cross",
            (
                *TWO_PLANES,
                *(entry(f, p, "12.6 GHz", "receive") for f, p in [("a.csv", 0), ("c.csv", 90)]),
            ),
            "inconclusive",
        ),
        ("6.7-1", (*TWO_PLANES, entry("c.csv", 45)), "pass"),
        ("6.7-1", (*TWO_PLANES, entry("a.csv", 45)), "inconclusive"),
    ],
)
def test_the_same_data_of_one_file_counts_once(folder, requirement, entries, verdict):
    rows = [(n / 5, max(43 - 8 * (n / 5) ** 2, -30)) for n in range(-50, 51)]
    for name, times in (("a", 1), ("b", 1), ("c", 1), ("ab", 2)):
        lines = (f"{at}" + f",{co},-10" * times for at, co in rows)
        heading = "Angle (deg)" + ",Co (dBi),Cross (dBi)" * times
        folder.write("\n".join([heading, *lines]), f"{name}.csv")
    declared = DECLARATION + 'optional = ["6.8-1"]\nreceive_bands = [["12.5 GHz", "12.75 GHz"]]\n'
    for ordered in (entries, entries[::-1]):
        campaign = load_campaign(folder.path / folder.write(declared + "".join(ordered), "c.toml"))
        result = ETS_300_159.judge(requirement, campaign, RecordedSource(campaign))
        assert result.verdict == verdict, result.reasons
        assert ("counts once" in " ".join(result.reasons)) == (verdict != "pass")


@pytest.mark.parametrize(
    ("azimuth", "plane", "verdict", "saying"),
    [
        (20, 45, "inconclusive", "reaches only 15.29° off axis: sweep ±27° of azimuth"),
        (27, 45, "pass", None),
        (27, 90, "pass", "unless it is an azimuth cut of an antenna turned on its side"),
    ],
)
def test_what_an_elevation_does_to_a_second_cut_is_said(folder, azimuth, plane, verdict, saying):
    for name, reach in (("a.csv", 180), ("b.csv", azimuth)):
        angles = np.arange(-5 * reach, 5 * reach + 1) / 5
        rows = (f"{at},{max(43 - 8 * at**2, -30)}" for at in angles)
        folder.write("\n".join(["Angle (deg),Co (dBi)", *rows]), name)
    entries = entry("a.csv", 0) + entry("b.csv", plane, more='elevation = "40 deg"')
    campaign = load_campaign(folder.path / folder.write(DECLARATION + entries, "c.toml"))
    (case,) = ETS_300_159.judge("6.6-2-co", campaign, RecordedSource(campaign)).cases
    assert case.verdict == verdict, case.reasons
    assert saying in " ".join(case.reasons + case.warnings) if saying else not case.warnings
