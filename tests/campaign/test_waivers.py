import pytest

from pytest_ets300159 import EtsError, load_campaign

from .minimal import MINIMAL


def waivers(folder, own, base="{}"):
    (folder / "base.toml").write_text(f"{MINIMAL}[judgement]\nwaive = {base}", "utf-8")
    (folder / "unit.toml").write_text(f'extends = "base.toml"\n[judgement]\n{own}')
    return {name: why for name, why in load_campaign(folder / "unit.toml").judgement.waive if why}


@pytest.mark.parametrize(
    ("waive", "saying"),
    [
        ('{ nearfield = "A compact range" }', 'did you mean "near_field"'),
        ('{ everything = "We know" }', "those known here are no_corrections, below_thermal"),
        ('{ near_field = " " }', "waive.near_field: say in quotes why"),
        ("{ near_field = true }", "say in quotes why"),
        ('["near_field"]', "must be a table"),
    ],
)
def test_a_waiver_names_a_check_and_gives_a_reason(tmp_path, waive, saying):
    with pytest.raises(EtsError, match=saying):
        waivers(tmp_path, f"waive = {waive}")


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ('decision_rule = "guard_band"', {"near_field": "Compact"}),
        ('waive = { unmodulated = "FM" }', {"near_field": "Compact", "unmodulated": "FM"}),
        ('waive = { near_field = "Hologram" }', {"near_field": "Hologram"}),
        ("waive = { near_field = false }", {}),
    ],
)
def test_waivers_add_to_those_of_the_file_that_is_extended(tmp_path, own, expected):
    assert waivers(tmp_path, own, base='{ near_field = "Compact" }') == expected
