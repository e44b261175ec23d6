import re

import pytest

from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.campaign.formula import Formula
from pytest_ets300159.common.errors import CampaignError
from pytest_ets300159.standards import other_requirements
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..standards.synthetic import DECLARATION, campaign
from ..standards.test_user_limits import DENSITY, DISCRIMINATION, GAIN, SPECTRUM


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8 dBi", (8, 0, False, "dBi")),
        ("−10 dBi", (-10, 0, False, "dBi")),
        ("29 − 25 log Φ dBi", (29, 25, False, "dBi")),
        ("29-25log10(θ) dBi", (29, 25, False, "dBi")),
        ("29,5 dBi - 25*lg(Theta)", (29.5, 25, False, "dBi")),
        ("-3 + 2.5 log phi dBW", (-3, -2.5, False, "dBW")),
        ("33 – 25 log ϕ – 10 log(N) dBW", (33, 25, True, "dBW")),
        ("4 - 10 log N dbpw", (4, 0, True, "dBpW")),
    ],
)
def test_a_level_is_read_as_standards_print_it(text, expected):
    assert Formula.parse(text) == Formula(*expected)


@pytest.mark.parametrize(
    "text",
    [
        29,
        "29",
        "29 dB",
        "29 25 dBi",
        "29 - 25 ln phi dBi",
        "29 - 25 log f dBi",
        "4 - 20 log N dBW",
        "4 dBW - 10 log N dBm",
        "4 dBW/4kHz",
        "2 ** 3 dBi",
    ],
)
def test_any_other_level_is_refused(text):
    with pytest.raises(ValueError, match="write a level with its unit"):
        Formula.parse(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[limit]]\nbuiltin = "EN 301 428"', 'must be "FCC 25.209" or'),
        ('[[limit]]\nbuiltin = "FCC 25.209"\nplane = "0 deg"', "remove plane"),
        ('[[limit]]\nname = "x"', "give a name and a kind"),
        (GAIN + 'bandwidth = "4 kHz"', "takes no bandwidth"),
        (GAIN + 'peaks = "0 %"', "whole percentage"),
        (GAIN + 'polarization = "co"', 'did you mean "polarisation"'),
        (GAIN.replace("from", "form"), 'did you mean "from"'),
        (GAIN.replace('"2 deg"', '"0 deg"'), "starts above 0 deg"),
        (GAIN.replace('"2 deg"', '"12 deg"'), "from must be less than to"),
        (GAIN.replace('"2 deg"', "2"), 'an angle like "2.5 deg" or a frequency'),
        (GAIN.replace('"40 deg"', '"40 GHz"'), "both be angles"),
        (GAIN.replace('"40 deg"', '"360 deg"'), "at most 180"),
        (GAIN.replace("-5 dBi", "-5 dBW"), "segment 2.* needs a level in dBi"),
        (GAIN.replace("-5 dBi", "-5 - 10 log N dBi"), "takes no 10 log N"),
        (DENSITY.replace('bandwidth = "4 kHz"', ""), "needs bandwidth"),
        (SPECTRUM.replace("40 dBpW", "40 - 25 log phi dBpW"), "needs a segment of angles"),
        (SPECTRUM.replace("GHz", "deg"), "needs frequencies"),
        (DISCRIMINATION.replace('"-1 dB"', '"0 dB"'), "contour: must be more than 0"),
        (GAIN + DENSITY.replace("Operator", "operator!"), '"limit-operator": rename one'),
    ],
)
def test_a_mistake_is_named_with_its_remedy(tmp_path, text, message):
    (tmp_path / "ets300159.toml").write_text(DECLARATION + text)
    with pytest.raises(CampaignError, match=message):
        load_campaign(tmp_path / "ets300159.toml")


def test_ids_are_safe_and_apart_from_each_other_and_the_standard():
    names = [
        "6.1a",
        "Opérateur <b>[A]::/B",
        "Mask α",
        "Mask β",
        "衛星",
        "$$",
        "fcc-25.209-co-along",
    ]
    text = "".join(GAIN.replace("Operator", name) for name in names)
    ids = list(other_requirements(campaign(text + '[[limit]]\nbuiltin = "fcc 25.209"\n' * 2)))
    assert len(ids) == len(names) + 4
    assert ids[:2] == ["limit-6.1a", "limit-operateur-b-a-b"]
    assert all(re.fullmatch(r"[a-z0-9.-]+", id) and id not in ETS_300_159.by_id for id in ids)


def test_a_campaign_without_limits_has_none():
    assert other_requirements(campaign("")) == {}
