import random
import re
from pathlib import Path

import pytest

from pytest_ets300159.campaign import Campaign, entries, load_campaign
from pytest_ets300159.common.errors import CampaignError

from .minimal import MINIMAL

SPECTRUM = '[[spectrum]]\npoint = "Off-Axis"\nstate = "disabled"\n'
ENTRY = MINIMAL + SPECTRUM + 'file = "a.csv"\n'


@pytest.fixture
def load(tmp_path):
    def run(content, claims=None):
        path = tmp_path / "ets300159.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_campaign(path, claims)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_as_windows_editors_save_it(load, encoding, line_end):
    assert load(MINIMAL.replace("\n", line_end).encode(encoding)).equipment.manufacturer == "Müller"


@pytest.mark.parametrize("written", [r'"new\test.csv"', r"'new\test.csv'", r'"new\\test.csv"'])
def test_windows_paths_are_relative_to_the_campaign(load, tmp_path, written):
    (file,) = load(f"{MINIMAL}{SPECTRUM}file = {written}").spectrum[0].file
    assert file.path == tmp_path / "new" / "test.csv"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ENTRY + 'rwb = "1 MHz"', r'\[\[spectrum\]\] number 1, rwb: .*did you mean "rbw"'),
        (ENTRY + "rbw = 100 kHz", "line 13.*go in quotes"),
        (ENTRY + "rbw = “1 MHz”", "straight quotes"),
        (ENTRY + 'corrections = [{ loss = "-3 dB" }]', "positive number"),
        (ENTRY + 'corrections = [{ sheet = "a" }]', "give loss, gain"),
        (ENTRY + 'frequency_unit = "mHz"', "check its capitals"),
        (ENTRY.replace("Off-Axis", "on_axis"), "needs the centre"),
        (ENTRY.replace("[[spectrum]]", "[spectrum]"), "double brackets"),
        (MINIMAL.replace('model = "KU-120"', ""), "model: is missing"),
        (MINIMAL.replace("format = 1", "format = 3"), "upgrade"),
        (MINIMAL.replace("Müller", "Спутник").encode("cp1251"), "save it as UTF-8"),
        ('extends = "ets300159.toml"\n' + MINIMAL, "break the circle"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "bytes",
)
def test_a_mistake_is_named_with_its_remedy(load, content, message):
    with pytest.raises(CampaignError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("written", "claims", "message"),
    [
        ('"d"', ("a", "b", "c"), 'must be "a", "b" or "c", not "d"'),
        ("6.9", ("6.9",), 'must be "6.9", not 6.9'),
        ('"a"', (), "the standard has no optional specification: remove it"),
    ],
)
def test_only_the_standards_own_claims_are_taken(load, written, claims, message):
    claiming = MINIMAL.replace("[equipment]", "[equipment]\noptional = [{}]").format
    assert load(claiming('"b"'), ("a", "b")).equipment.optional == ("b",)
    with pytest.raises(CampaignError, match=re.escape(f"optional (item 1): {message}")):
        load(claiming(written), claims)


def test_extends_lays_a_unit_over_its_family(load, tmp_path):
    (tmp_path / "family").mkdir()
    (tmp_path / "family" / "base.toml").write_text(ENTRY, "utf-8")
    campaign = load(
        f'extends = "family/base.toml"\n[equipment]\nmodel = "B"\n{SPECTRUM}file = "b.csv"'
    )
    assert (campaign.equipment.manufacturer, campaign.equipment.model) == ("Müller", "B")
    paths = [entry.file[0].path for entry in campaign.spectrum]
    assert paths == [tmp_path / "family" / "a.csv", tmp_path / "b.csv"]


def test_a_value_of_any_wrong_type_gives_our_own_error(load):
    odd = [
        "[]",
        "{}",
        "true",
        "-1",
        "nan",
        '""',
        '"1e999 Hz"',
        "2026-03-01",
        "[[1]]",
        "[{ loss = [] }]",
    ]
    rng, refused = random.Random(1), 0
    for _ in range(150):
        key = rng.choice(
            sorted(set(entries.SpectrumEntry.model_fields) - {"file", "point", "state"})
        )
        try:
            load(f"{ENTRY}{key} = {rng.choice(odd)}")
        except CampaignError as error:
            refused += key in str(error)
    assert refused > 120


def test_the_reference_names_every_key():
    text = (Path(__file__).parents[2] / "docs" / "campaign.md").read_text("utf-8")
    tables = ("equipment", "conditions", "judgement", "inspection")
    sections = [Campaign.model_fields[name].annotation for name in tables]
    sections += [entries.SpectrumEntry, entries.PatternEntry, entries.LogEntry, entries.Correction]
    keys = {key for section in sections for key in section.model_fields}
    assert keys - set(re.findall(r"`(\w+)`", text)) == set()


def test_no_break_spaces_around_keys_are_spaces(load):
    pasted = ENTRY.replace(" = ", "\xa0=\xa0").replace("\n", "\n\xa0\xa0").rstrip()
    assert load(pasted) == load(ENTRY)
