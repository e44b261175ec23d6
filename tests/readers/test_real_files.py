"""Real exports, which belong to their authors and are not part of the project."""

import json
from pathlib import Path

import pytest

from pytest_ets300159.cli.show.summary import summarise
from pytest_ets300159.common.errors import ReadError
from pytest_ets300159.readers import read_file

SAMPLES = Path(__file__).parents[3] / "shared" / "samples"
INDEX = SAMPLES / "expected.json"
EXPECTED = (
    {each["file"]: each["expected"] for each in json.loads(INDEX.read_bytes())}
    if INDEX.exists()
    else {}
)
DETECTORS = {"peak", "autopeak", "pos peak", "cisprpk", "cisprpeak"}

pytestmark = pytest.mark.skipif(not EXPECTED, reason="the real files are not beside the checkout")


def having(*keys):
    return [
        name for name, each in EXPECTED.items() if isinstance(each, dict) and set(keys) & set(each)
    ]


@pytest.mark.parametrize("name", having("points"))
def test_traces(name):
    expected, traces = EXPECTED[name], summarise(read_file(SAMPLES / name))["traces"]
    assert len(traces) == expected["traces"]
    for key in ("points", "first_hz", "last_hz", "rbw_hz", "peak_level", "peak_hz"):
        assert (traces[0][key] or 0) == pytest.approx(expected[key] or 0, rel=1e-9), key
    assert traces[0]["unit"] == (expected["unit"] and expected["unit"].replace("PerMeter", "/m"))
    assert traces[0]["detector_in_file"] == expected["detector"]
    named = expected["detector"] and expected["detector"].lower()
    assert traces[0]["detector"] == ("peak" if named in DETECTORS else named)


@pytest.mark.parametrize("name", having("sets", "peak_co", "n_traces"))
def test_patterns(name):
    expected, sets = EXPECTED[name], summarise(read_file(SAMPLES / name))["sets"]
    for found, wanted in zip(sets, expected.get("sets", [expected]), strict=True):
        co = wanted.get("peak_co") or next(iter(wanted["traces"].values()))
        assert found["co_peak"] == pytest.approx(co["level"], abs=1e-3)
        assert found["cross_peak"] == pytest.approx(
            wanted.get("peak_cross", {}).get("level"), abs=1e-3
        )
        gigahertz = expected.get("frequency_ghz")
        assert (found["frequency_hz"] and found["frequency_hz"] / 1e9) in (
            gigahertz if isinstance(gigahertz, list) else [gigahertz]
        )
        assert (found["unit"] == "dBi") == expected["unit"].startswith("dBi")


@pytest.mark.parametrize("name", [name for name, each in EXPECTED.items() if each == "refuse"])
def test_refusals(name):
    with pytest.raises(ReadError, match="line 2"):
        read_file(SAMPLES / name)


@pytest.mark.parametrize("basis", ["icomp1_thetaphi", "icomp2_circular"])
def test_the_three_grasp_bases_agree(basis):
    linear, other = (
        [
            cut
            for found in read_file(SAMPLES / f"patterns/offset1m_ku_{each}.cut").sets
            for cut in found.cuts
        ]
        for each in ("icomp3_linear", basis)
    )
    for first, second in zip(linear, other, strict=True):
        assert second.co_dbi == pytest.approx(first.co_dbi, abs=1e-4)
        assert 10 ** (second.cross_dbi / 20) == pytest.approx(
            10 ** (first.cross_dbi / 20), abs=1e-6
        )
