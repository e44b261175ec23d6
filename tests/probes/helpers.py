"""Declarations for the probes' tests."""

from dataclasses import replace

from pytest_ets300159.campaign import Campaign
from pytest_ets300159.standards.ets300159 import ETS_300_159

EQUIPMENT = {
    "manufacturer": "Synthetic",
    "model": "KU-120",
    "antenna_diameter": "1.2 m",
    "simultaneous_transmitters": 2,
    "nominated_bandwidth": "2 MHz",
    "occupied_bandwidth": "1 MHz",
}


def campaign(judgement=None, **equipment):
    return Campaign.model_validate(
        {"format": 1, "equipment": EQUIPMENT | equipment, "judgement": judgement or {}}
    )


def slip(monkeypatch, id, **figures):
    """Give a requirement of the standard other figures."""
    monkeypatch.setitem(ETS_300_159.by_id, id, replace(ETS_300_159.by_id[id], **figures))
