"""What one unit's report.html holds."""

import base64
import hashlib
import io

import numpy as np
import pytest
from PIL import Image
from pydantic import ValidationError

from pytest_ets300159.common.errors import EtsError
from pytest_ets300159.evidence import FileDigest
from pytest_ets300159.results import (
    CaseResult,
    EvidenceRecord,
    Figure,
    GateFinding,
    Plot,
    ProbeResult,
    Table,
    Verdict,
    WorstPoint,
)

from .samples import AWKWARD, campaign, requirement, run_of, unit

LAB = {
    "name": "Example Laboratory",
    "address": "1 Example Road",
    "location": "Example Range",
    "report_id": "EX-17",
    "customer": "Example Customer",
    "item_condition": "Undamaged",
    "method": "Procedure P-3",
    "received": "2026-03-02",
    "tested": "2026-03-09",
    "tested_until": "2026-03-10",
    "issued": "2026-03-19",
    "tested_by": "Test engineer",
    "authorised_by": "Technical manager",
    "deviations": "A shorter range was used",
    "external_results": "Wind tests by a subcontractor",
}


def test_the_report_holds_what_iso_17025_asks(publish, tmp_path):
    instrument = {
        "name": "Analyser",
        "serial": "SA-1",
        "calibrated": "2025-11-04",
        "calibration_due": "2026-11-04",
        "certificate": "C-9",
    }
    files = (FileDigest("scan.csv", "ab" * 32),)
    record = EvidenceRecord("scan.csv", "1 to 40 GHz", files, None, ("loss 3 dB",), "4 dB")
    judged = requirement(
        margin=3.0,
        evidence=(record,),
        assumptions=("A peak is 2 dB high",),
        deviations=("An RBW of 10 kHz",),
        worst_points=(WorstPoint(10.7e9, "Hz", 45.0, 48.0, "dBpW", 3.0, "scan.csv"),),
    )
    page = publish(
        run_of(unit(requirements=[judged], decision_rule="guard_band"), formal=True),
        campaign(lab=LAB | {"instrument": [instrument]}, conditions={"temperature": "296.15 K"}),
    )
    for text in (
        *LAB.values(),
        "relate only to the item tested",
        "Guard band.",
        "A peak is 2 dB high",
        "An RBW of 10 kHz",
        "pytest-ets300159 9.9",
        "no claim of accreditation",
        "Signature",
        hashlib.sha256((tmp_path / "results.json").read_bytes()).hexdigest(),
    ):
        assert text in page.text
    for row in (
        list(instrument.values()),
        ["scan.csv", "ab" * 32],
        ["E1", "scan.csv 1 to 40 GHz", "S1"],
        ["S1", "loss 3 dB", "–", "±4 dB"],
        ["10.700 GHz", "45.00 dBpW", "48.00 dBpW", "+3.0 dB", "scan.csv"],
        ["Nominated bandwidth", "2 MHz"],
        ["Temperature", "23 °C"],
    ):
        assert row in page.rows
    assert page.text.endswith("End of report EX-17")


@pytest.mark.parametrize(
    ("verdict", "says"),
    [("pass", "meets every"), ("fail", "does not meet"), ("incomplete", "is not shown to meet")],
)
def test_the_verdict_comes_first(publish, verdict, says):
    page = publish(run_of(unit(verdict=verdict)))
    assert f"{verdict.upper()} Example Satcom KU-120 {says}" in page.text[:250]


def test_what_keeps_a_unit_from_passing_is_beside_the_verdict(publish):
    verdicts = {"4": "fail", "5.1": "inconclusive", "5.2": "not_tested", "6.3": "error"}
    judged = [requirement(*each) for each in verdicts.items()]
    page = publish(run_of(unit(verdict="fail", requirements=judged, reasons=("a worker crashed",))))
    expected = "Not met: 4. In error: 6.3. Inconclusive: 5.1. Not tested: 5.2. A worker crashed"
    assert expected in page.text


@pytest.mark.parametrize(
    ("asked", "finding", "is_formal"),
    [
        (False, None, False),
        (True, None, True),
        (True, GateFinding("formal", "ets300159.toml", None, "no calibration"), False),
        (True, GateFinding("formal", "ets300159.toml", "6.1a", "it fails"), True),
        (True, GateFinding("baseline", "ets300159.toml", None, "it is worse"), True),
    ],
)
def test_only_a_formal_run_with_its_paperwork_is_not_pre_compliance(
    publish, asked, finding, is_formal
):
    page = publish(run_of(unit(), formal=asked, gates=(finding,) if finding else ()))
    assert ("pre-compliance" in page.text.lower()) != is_formal
    assert page.text.startswith("Test report") == is_formal


def test_gates_other_limits_and_own_results_stand_apart_from_a_pass(publish):
    table = Table("Over the mask", ("Angle", "Excess"), (("5.2", "0.4"),))
    result = unit(
        other_limits={"fcc": requirement("fcc", "fail", -0.4, tables=(table,))},
        own_results=(CaseResult(Verdict.FAIL, ("too warm",), "Heat"),),
    )
    gate = GateFinding("baseline", result.path, "6.1a", "the margin shrank")
    page = publish(run_of(result, gates=(gate,)))
    assert "PASS Example Satcom" in page.text
    assert "Outside the standard, not passed: fcc and Heat" in page.text
    assert "An acceptance gate is not met" in page.text
    assert ["Baseline", "6.1a", "The margin shrank", "fails the run"] in page.rows
    assert ["Heat", "too warm", "fail", ""] in page.rows
    assert ["5.2", "0.4"] in page.rows
    assert page.text.index("Title of fcc") > page.text.rindex("Results outside ETS 300 159")
    assert {f"#{id}" for id in page.values("id")} >= set(page.values("href"))


def test_probes_show_with_their_seed_and_warnings(publish):
    probes = (
        ProbeResult("validation", "Tables", Verdict.PASS, "all as built", 98, 7),
        ProbeResult("hunt", "Carriers", Verdict.FAIL, "over at 14.31 GHz", 12, 7),
        ProbeResult("fragility", "Shifts", Verdict.PASS, "one found", 4, 7, ("6.1a is close",)),
    )
    page = publish(run_of(unit(probes=probes)))
    assert ["Tables", "All as built", "98", "7", "pass"] in page.rows
    assert ["Carriers", "Over at 14.31 GHz", "12", "7", "fail"] in page.rows
    assert ["Shifts", "One found", "4", "7", "warning"] in page.rows
    assert page.text.index("6.1a is close") < page.text.index("Limit of 6.1a")
    assert "was not validated" not in page.text
    assert "was not validated" in publish(run_of(unit())).text


def test_headroom_from_a_pattern_alone_and_a_margin_known_only_within_bounds(publish):
    figures = (
        Figure("highest_input_density_dbw", "Density", 5.8, "5.80 dBW in 40 kHz"),
        Figure("limiting_angle_deg", "Angle", 3.85, "3.85°"),
    )
    judged = [
        requirement("6.4-co", "not_tested", clause="6.4", case="transmit-14GHz", figures=figures),
        requirement("6.1a", "inconclusive", -2.0, best_margin=8.0),
    ]
    page = publish(run_of(unit(verdict="incomplete", requirements=judged)))
    assert ["6.4-co Transmit, 14 GHz", "5.80 dBW in 40 kHz", "3.85°"] in page.rows
    assert "Between −2.0 dB and +8.0 dB" in page.text


def test_a_plot_that_two_requirements_share_is_embedded_once(publish):
    plots = (Plot("Table 6", "data:image/svg+xml;base64,AAAA"),)
    judged = [requirement(id, plots=plots) for id in ("6.6-1-cross", "6.6-3")]
    page = publish(run_of(unit(requirements=judged)))
    assert page.values("src") == [plots[0].data_uri]
    assert "Table 6: see Figure 1" in page.text


def test_users_text_stays_text(publish, tmp_path):
    lab = {key: AWKWARD for key, value in LAB.items() if not value.startswith("2026")}
    judged = requirement(AWKWARD, "fail", reasons=(AWKWARD,), warnings=(AWKWARD + "\x00\udce9",))
    result = unit(model=AWKWARD, serial=AWKWARD, other_limits={AWKWARD: judged})
    page = publish(run_of(result, formal=True), campaign(lab=lab))
    assert ["Model", AWKWARD] in page.rows
    assert page.text.endswith(f"End of report {AWKWARD}")
    assert "x" not in page.values("id")
    assert "script" not in dict(page.elements)
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("</style>") == 1


def test_photographs_are_upright_small_and_fingerprinted(publish, tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (900, 1500, 3), dtype=np.uint8)
    turned = Image.Exif()
    turned[0x0112] = 6
    for number in range(4):
        Image.fromarray(noise).save(tmp_path / f"rig{number}.jpg", quality=95, exif=turned)
    (tmp_path / "bond.pdf").write_bytes(b"abc")
    declared = campaign(
        lab={"photograph": [{"file": str(tmp_path / "rig*.jpg"), "caption": "The rig"}]},
        inspection={
            "bonding": {"takes_conductor": True, "attachments": str(tmp_path / "bond.pdf")}
        },
    )
    page = publish(run_of(unit()), declared)
    assert page.values("alt") == ["The rig"] * 4
    shown = Image.open(io.BytesIO(base64.b64decode(page.values("src")[0].partition(",")[2])))
    assert shown.height > shown.width
    assert (tmp_path / "report.html").stat().st_size < 1_300_000
    assert hashlib.sha256(b"abc").hexdigest() in page.text
    assert hashlib.sha256((tmp_path / "rig0.jpg").read_bytes()).hexdigest() in page.text


@pytest.mark.parametrize(
    ("content", "problem"), [(None, "cannot be opened"), (b"text", "cannot be read as a picture")]
)
def test_a_lost_photograph_is_shown_as_lost_and_fails_a_formal_run(
    publish, tmp_path, content, problem
):
    if content:
        (tmp_path / "rig.jpg").write_bytes(content)
    declared = campaign(lab={"photograph": [{"file": str(tmp_path / "rig.jpg")}]})
    assert f"rig.jpg {problem}" in publish(run_of(unit()), declared).text
    with pytest.raises(EtsError, match=problem):
        publish(run_of(unit(), formal=True), declared)
    assert problem in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("day", [20260309, 0, "9/3/2026", "2026-02-30"])
def test_a_date_is_never_guessed(day):
    with pytest.raises(ValidationError, match="date"):
        campaign(lab={"tested": day})
