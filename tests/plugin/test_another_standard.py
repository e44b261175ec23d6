"""A standard is a value: a made-up one is judged, reported and verified with no change to us."""

import json
import runpy

from pytest_ets300159.cli.verify.report import verify

from .campaigns import DECLARATION, write_campaign

CONFTEST = '''
from pytest_ets300159.judge.inspections import PointingRequirement
from pytest_ets300159.judge.spectrum.requirement import SpectrumRequirement
from pytest_ets300159.judge.standard import Standard
from pytest_ets300159.judge.tables import spectrum_table

MADE_UP = Standard("xy-1", "XY 1", (
    SpectrumRequirement(
        id="2.1", title="Leakage", point="off_axis", states=("disabled",), bandwidth=100e3,
        table=spectrum_table("Table A", """
            1 GHz <= f <= 2 GHz    40 dBpW
            2 GHz <  f <= 6 GHz    35 dBpW"""),
    ),
    PointingRequirement(id="3", title="Aim", claim="aim", better_than_deg=0.1),
))

def pytest_ets300159_standard():
    return MADE_UP
'''


def test_a_made_up_standard_from_collection_to_report(pytester):
    conftest = pytester.makeconftest(CONFTEST)
    more = '[inspection]\npointing = { accuracy = "0.04 deg" }\n'
    path = write_campaign(pytester.path, {5e9: 37}, more=more)
    path.write_text(path.read_text().replace(DECLARATION, DECLARATION + 'optional = ["aim"]\n'))

    outcome = pytester.runpytest("-v", "--ets-report=out", "--ets-markdown=out.md")

    outcome.stdout.fnmatch_lines(
        ["*::test_2_1?2.1-disabled-14.25GHz? FAILED*", "*::test_3?3? PAS*"]
    )
    (campaign,) = json.loads((pytester.path / "out/results.json").read_text())["campaigns"]
    found = {id: (r["verdict"], r["margin"]) for id, r in campaign["requirements"].items()}
    assert found == {"2.1": ("fail", 35 - 37), "3": ("pass", 0.06)}
    page = (pytester.path / "out/report.html").read_text("utf-8")
    assert "37.0 dBpW at 5.000 GHz is 2.0 dB over Table A (35 dBpW)" in page
    for text in (page, (pytester.path / "out.md").read_text("utf-8"), outcome.stdout.str()):
        assert "XY 1" in text
        assert "ETS 300" not in text
    audits = list(verify(pytester.path / "out", runpy.run_path(str(conftest))["MADE_UP"]))
    assert [each.differences for each in audits] == [[], []]
