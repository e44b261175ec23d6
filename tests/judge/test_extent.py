"""The extent says what was read and judged, and no more."""

import json

import numpy as np
import pytest

import pytest_ets300159 as ets
from pytest_ets300159.cli import main
from pytest_ets300159.judge.extent import extent_of
from pytest_ets300159.results.extent import Condition, Finals, PatternPlanes
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..plugin.campaigns import DECLARATION, judge
from . import build


class Unit:
    """Each file has levels of its own, unless it is named twice."""

    def __init__(self, folder):
        self.folder, self.entries, self.files = folder, "", 0

    def add(self, table, heading, columns, **keys):
        if "file" not in keys:
            self.files += 1
            keys["file"] = f"{self.files}.csv"
            rows = np.column_stack(columns)
            np.savetxt(self.folder / keys["file"], rows, "%.4f", ",", header=heading, comments="")
        lines = (f"{key} = {json.dumps(value)}\n" for key, value in keys.items() if value)
        self.entries += f"[[{table}]]\n{''.join(lines)}"

    def scan(self, hertz=(960e6, 40e9), **keys):
        hertz = np.linspace(*hertz, 1001) if isinstance(hertz, tuple) else np.array(hertz)
        keys = {"point": "off_axis", "state": "disabled", "carrier": "14.25 GHz"} | keys
        columns = hertz, np.full(hertz.size, 30.0 - self.files)
        heading = "Frequency (Hz),Level (dBpW)"
        self.add("spectrum", heading, columns, rbw="100 kHz", detector="peak", **keys)

    def cut(self, **keys):
        angle = np.arange(-10, 10.1, 0.1)
        gain = np.maximum(43 - 12 * (angle / 1.2) ** 2, -10 - self.files)
        keys = {"direction": "transmit", "frequency": "14.25 GHz"} | keys
        self.add("pattern", "Angle (deg),Co (dBi)", (angle, gain), **keys)

    def write(self, declared=""):
        path = self.folder / "ets300159.toml"
        path.write_text(DECLARATION + declared + "\n" + self.entries, encoding="utf-8")
        return path

    def extent(self, declared=""):
        campaign = ets.load_campaign(self.write(declared))
        source = ets.open_evidence(campaign)
        results = (ets.judge(id, campaign, source) for id in ets.REQUIREMENT_IDS)
        return extent_of(campaign, (case for each in results for case in each.cases))


@pytest.fixture
def unit(pytester):
    return Unit(pytester.path)


def lines(extent, subject):
    return next(row.tested for row in extent.rows if row.subject == subject)


def test_a_wide_test_has_no_warning(unit):
    for carrier in ("14.1 GHz", "14.4 GHz"):
        for angle, polarisation in (("10 deg", "H"), ("10 deg", "V"), ("270 deg", "h")):
            unit.scan(carrier=carrier, angle=angle, polarisation=polarisation)
        unit.cut(frequency=carrier, plane="0 deg")
        unit.cut(frequency=carrier, plane="270 deg")
    extent = unit.extent('[conditions]\ntemperature = "23 degC"')
    assert extent.warnings == ()
    assert extent.summary == (
        "2 carriers, 2 off-axis directions, 2 polarisations, patterns at 2 frequencies and "
        "1 temperature"
    )
    assert lines(extent, "Off-axis directions") == (
        "-90°, h polarisation",
        "10°, h and v polarisation",
    )
    assert extent.patterns[0] == PatternPlanes("transmit", 14.1e9, (0, 90), False)


def test_one_of_each_is_warned_of(unit):
    unit.scan(angle="10 deg")
    unit.cut()
    extent = unit.extent()
    assert extent.warnings == (
        "only one carrier was tested, 14.25 GHz",
        "only one off-axis direction was scanned",
        "the off-axis scans state no polarisation",
        "the transmit pattern was taken at one frequency only, 14.25 GHz",
    )
    assert lines(extent, "Transmit patterns") == ("14.25 GHz: an unstated plane",)


def test_states_that_differ_and_partial_scans_are_told(unit):
    for state in ("disabled", "carrier_on"):
        unit.scan(state=state, angle="10 deg", polarisation="h")
    unit.scan(state="carrier_on", angle="90 deg", polarisation="h")
    unit.scan((1.0005e9, 2.0005e9), angle="45 deg", polarisation="h")
    unit.scan([5e9, 6e9], state="carrier_on", finals=True)
    extent = unit.extent()
    assert lines(extent, "Off-axis directions") == (
        "10° and 90°, h polarisation (carrier on)",
        "10°, h polarisation (disabled)",
        "45°, h polarisation, only 1 to 2.001 GHz (disabled)",
        "2 finals, maximised over direction and polarisation (carrier on)",
    )
    assert extent.finals == (Finals("carrier_on", 14.25e9, 2),)
    assert "1 to 2 off-axis directions" in extent.summary
    assert "only one off-axis direction was scanned in full (disabled)" in extent.warnings


def test_a_short_table_is_no_whole_scan_but_a_hole_for_the_carrier_is(unit):
    unit.scan([960e6, 10e9, 40e9], angle="20 deg")
    unit.scan((960e6, 14.2495e9), angle="30 deg")
    unit.scan((14.2505e9, 40e9), angle="30 deg")
    assert [each.is_whole for each in unit.extent().directions] == [False, True]


@pytest.mark.parametrize(
    "idle",
    [
        lambda unit: unit.scan(angle="5 deg", carrier="14.1 GHz", temperature="55 degC"),
        lambda unit: unit.scan(angle="90 deg", carrier="14.1 GHz", file="absent.csv"),
        lambda unit: unit.scan(angle="90 deg", file="absent.csv"),
        lambda unit: unit.scan(angle="90 deg", carrier="13.9 GHz"),
        lambda unit: unit.scan(angle="90 deg", carrier="14.1 GHz", probe=True),
        lambda unit: unit.scan((30e6, 900e6), angle="90 deg", temperature="55 degC"),
        lambda unit: unit.cut(frequency="13 GHz"),
        lambda unit: unit.cut(direction="receive", frequency="11 GHz"),  # nothing is claimed
    ],
)
def test_what_was_not_judged_does_not_count(unit, idle):
    unit.scan(angle="10 deg")
    before = unit.extent()
    idle(unit)
    assert unit.extent() == before


RANGES = """\
temperature_range = ["-30 degC", "55 degC"]
humidity_range = ["5 %", "95 %"]
supply_range = ["207 V", "253 V"]
ancillary = ["De-icer"]
[conditions]
temperature = "23 degC"
humidity = "95 %"
supply_voltage = "230 V"
"""


def test_conditions_stand_beside_their_declared_ranges(unit):
    unit.scan(temperature="131 degF", supply_voltage="207 V")
    unit.scan(supply_voltage="253 V")
    extent = unit.extent(RANGES)
    assert extent.temperature_k.tested == (296.15, 328.15)
    assert extent.supply_v == Condition((207, 253), (207, 253))  # no entry was at 230 V
    assert [text for text in extent.warnings if "declared" in text] == [
        "no entry reaches the declared temperature of -30 °C",
        "no entry reaches the declared humidity of 5 %",
    ]
    assert extent.rows[-1].declared == "De-icer"


def test_a_climate_table_reaches_an_extreme_for_the_frequency_alone(unit):
    unit.scan((14.2e9, 14.3e9), point="on_axis", state="carrier_on")
    columns = [-30, 20, 55], [14.25e9, 14.25e9 + 10, 14.25e9 + 20]
    unit.add("frequency_log", "Temperature (degC),Frequency (Hz)", columns, carrier="14.25 GHz")
    extent = unit.extent(RANGES)
    assert lines(extent, "Temperature") == ("23 °C", "-30 °C to 55 °C (frequency stability only)")
    assert "temperature" not in " ".join(extent.warnings)


@pytest.mark.parametrize(("end", "count"), [(140, 0), (141, 1)])
def test_spillover_over_40_degrees_in_all(unit, end, count):
    declared = f'spillover = [["80 deg", "100 deg"], ["120 deg", "{end} deg"]]'
    assert len(unit.extent(declared).warnings) == count


@pytest.mark.parametrize(
    ("measure", "other"),
    [(Unit.scan, {}), (Unit.scan, {"state": "carrier_on"}), (Unit.cut, {"frequency": "14.4 GHz"})],
)
def test_a_copy_of_a_file_is_identical_data(unit, measure, other):
    measure(unit)
    (unit.folder / "copy.csv").write_bytes((unit.folder / "1.csv").read_bytes() + b"\n")
    measure(unit, file="copy.csv", **other)
    assert unit.extent().warnings[-1] == "2 entries hold identical data: 1.csv and copy.csv"


def test_a_run_tells_it_everywhere_and_leaves_out_what_was_deselected(pytester, unit, capsys):
    unit.scan(angle="10 deg", polarisation="<b>", temperature="55 degC")
    unit.scan([5e9], finals=True)
    unit.scan(state="carrier_on", carrier="14.1 GHz")
    unit.write('eirp = "46 dBW"\n' + RANGES)
    outputs = "--ets-report=report", "--ets-markdown=summary.md"
    outcome, results = judge(pytester, "-k", "6.1a", *outputs)
    extent = results["campaigns"][0]["extent"]
    assert extent["off_axis_carriers_hz"] == [14.25e9]
    page = (pytester.path / "report/report.html").read_text("utf-8")
    cover, summary = page.partition("</header>")[0], pytester.path / "summary.md"
    for text in (outcome.stdout.str(), summary.read_text("utf-8"), cover.lower()):
        assert "only one carrier was tested" in text
    assert "10°, &lt;b&gt; polarisation" in cover
    for text in ("46 dBW", "207 V to 253 V", "a table of 1 final", "polarisation &lt;b&gt;, 55 °C"):
        assert text in page.partition("</header>")[2]

    assert main(["verify", "results.json"]) == 0
    extent["off_axis_carriers_hz"].append(14.1e9)
    (pytester.path / "results.json").write_text(json.dumps(results))
    assert main(["verify", "results.json"]) == 1
    assert "extent of the test differs in off_axis_carriers_hz" in capsys.readouterr().out


def extent_in_memory(ids, terminal, **evidence):
    results = (ETS_300_159.judge(id, terminal, build.source(**evidence)) for id in ids)
    return extent_of(terminal, (case for each in results for case in each.cases))


@pytest.mark.parametrize(
    ("wide", "narrow", "gap", "is_principal"),
    [
        ((0, 60, 120), (), None, False),
        ((0, 30, 150), (), "30° and 150°", False),
        ((0, 90, 180), (), "0° and 90°", True),
        ((0, 90), (45, 135), None, True),
    ],
)
def test_planes_that_may_miss_the_cross_polar_lobes(wide, narrow, gap, is_principal):
    cuts = [build.cut(plane=p, span=(-10, 10) if p in wide else (-2, 2)) for p in wide + narrow]
    extent = extent_in_memory(["6.7-1"], build.campaign(), transmit=build.pattern(*cuts))
    gaps = [each.split("planes at ")[1] for each in extent.warnings if "discrimination" in each]
    assert gaps == [gap] * bool(gap)
    assert ("principal planes only" in " ".join(extent.warnings)) == is_principal


@pytest.mark.parametrize(("declared", "days"), [({}, 30), ({"eirp": "50 dBW"}, 2)])
def test_the_summary_says_what_was_taken_on_trust(declared, days):
    logs = [build.log(0, 1e3, days=days, ageing_per_month=1e-7)]
    on = {"carrier_on": [build.on_axis(span=build.NEAR)]}
    summary = extent_in_memory(["6.3"], build.campaign(**declared), on=on, logs=logs).summary
    assert ("no eirp" in summary, "stated ageing" in summary) == (not declared, days < 30)
