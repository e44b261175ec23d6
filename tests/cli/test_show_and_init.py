import json
import re
import tomllib

import pytest

from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.cli import main
from pytest_ets300159.common.errors import CampaignError
from pytest_ets300159.readers import RecordedSource

from ..campaign.minimal import MINIMAL
from ..readers import antenna, exports

LOG = "Day,Frequency (GHz)\n0,14.25\n30,14.2501\n"
LOSS = "Frequency (GHz),Loss (dB)\n1,2\n2,4\n"


@pytest.fixture
def show(folder, capsys):
    def run(content, *options, name="data.csv"):
        assert main(["show", folder.write(content, name), *options]) == 0
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in options else printed

    return run


def test_show_a_spectrum(show):
    (trace,) = show(exports.XSERIES, "--json")["traces"]
    expected = {"points": 3, "first_hz": 1e9, "last_hz": 2e9, "unit": "dBm", "rbw_hz": 1e5}
    expected |= {"detector": "peak", "peak_level": -41.5, "peak_hz": 1.5e9}
    assert expected.items() <= trace.items()
    assert "highest -41.5 dBm at 1.5 GHz" in show(exports.XSERIES)


def test_show_a_pattern(show):
    (found,) = show(antenna.feko(), "--json")["sets"]
    assert (found["frequency_hz"], found["planes_deg"]) == (14.25e9, [0, 45, 90])
    assert (found["co_peak"], found["cross_peak"]) == pytest.approx((40, 5))


def test_show_a_log_a_correction_and_a_campaign(show):
    assert show(LOG, "--json")["days"] == 30
    assert show(LOSS, "--json")["kind"] == "correction"
    text = MINIMAL + '[[frequency_log]]\ncarrier = "14,25 GHz"\nfile = "gone.csv"\n'
    assert show(text, "--json", name="a.toml")["frequency_log"][0]["carrier"] == 14.25e9
    assert "NO FILE at gone.csv" in show(text, name="a.toml")


def test_show_takes_the_keys_of_an_entry(show):
    options = ["--json", "--columns", "frequency=2,level=A", "--frequency-unit", "MHz"]
    assert show("-3,950\n-4,960\n", *options)["traces"][0]["peak_hz"] == 950e6


def test_a_refusal_is_one_line_and_status_2(folder, capsys):
    assert main(["show", folder.write(antenna.grasp_cut(7)), "--json"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)


@pytest.mark.parametrize(
    ("content", "name", "mark"),
    [
        (exports.PLAIN.replace("Level", r"Level $\x{$"), "a.png", b"\x89PNG"),
        (antenna.grasp_cut(), "a.svg", b"<svg"),
        (LOG, "a.pdf", b"%PDF"),
    ],
    ids=["spectrum", "pattern", "log"],
)
def test_show_plots(show, folder, content, name, mark):
    show(content, "--plot", name)
    assert mark in (folder.path / name).read_bytes()[:400]


def test_init_never_overwrites(folder):
    folder.write("mine", "ets300159.toml")
    assert main(["init", "."]) == 2
    assert (folder.path / "ets300159.toml").read_text() == "mine"


def test_nothing_is_judged_while_a_placeholder_is_left(folder):
    assert main(["init", "new/unit"]) == 0
    with pytest.raises(CampaignError, match=r'\[equipment\] manufacturer: still says "FILL IN'):
        load_campaign("new/unit/ets300159.toml")


def test_the_keys_that_init_suggests_are_real(folder):
    assert main(["init", "."]) == 0
    text = (folder.path / "ets300159.toml").read_text("utf-8")
    text = re.sub(r"(?m)^# (?=\[|\w+ = )(?!.*FILL IN)", "", text)
    answers = tomllib.loads(MINIMAL)["equipment"]
    text = re.sub(
        r'(?m)^(\w+) = "FILL IN.*', lambda m: f"{m[1]} = {json.dumps(answers[m[1]])}", text
    )
    campaign = load_campaign(folder.write(text, "ets300159.toml"))
    assert (campaign.equipment.eirp, campaign.spectrum[0].finals) == (46, True)
    assert campaign.judgement.waive.near_field


def test_init_asks_only_for_what_the_files_do_not_say_and_then_loads(folder):
    files = {
        "scans/é #1.csv": exports.XSERIES,
        "b.csv": exports.RIGOL,
        "c.cut": antenna.grasp_cut(sets=2),
    }
    for name, text in (files | {"log.csv": LOG, "cable.csv": LOSS, "notes.txt": "hello"}).items():
        folder.write(text, name)
    assert main(["init", "."]) == 0
    text = (folder.path / "ets300159.toml").read_text("utf-8")
    tables = tomllib.loads(text)
    assert ["rbw" in entry for entry in tables["spectrum"]] == [True, False]
    assert tables["format"] == 2
    assert [entry["corrections"][:7] for entry in tables["spectrum"]] == ["FILL IN"] * 2
    assert [entry["set"] for entry in tables["pattern"]] == [1, 2]
    assert '#   "cable.csv"' in text
    assert "#   notes.txt" in text

    answers = tomllib.loads(MINIMAL)["equipment"] | {"point": "off_axis", "state": "disabled"}
    answers |= {"carrier": "14.25 GHz", "frequency": "14.25 GHz", "direction": "transmit"}
    answers |= {"rbw": "1 MHz", "detector": "peak", "corrections": []}
    text = re.sub(
        r'(?m)^(\w+) = "FILL IN.*', lambda m: f"{m[1]} = {json.dumps(answers[m[1]])}", text
    )
    source = RecordedSource(load_campaign(folder.write(text, "ets300159.toml")))
    inventory = source.inventory()
    found = (
        source.spectra(*inventory.spectra),
        source.patterns(*inventory.patterns),
        source.logs(14.25e9),
    )
    assert [(len(each.items), each.errors) for each in found] == [(2, ()), (2, ()), (1, ())]
