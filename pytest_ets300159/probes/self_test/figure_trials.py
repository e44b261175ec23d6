"""Trials of the requirements that compare one figure with another: clauses 1, 4, 5, 6.3 and 7."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...campaign.declaration import Conditions
from ...campaign.inspection import (
    Inspection,
    Pointing,
    PointingStability,
    Polarisation,
    WindSurvival,
)
from ...evidence import FrequencyLog, MemorySource, SpectrumKey
from .. import reference_limits, synthetic
from .declaration import Declaration
from .trial import FAILS, PASSES, UNDECIDED, Trial

_MONTH_S = 30 * 86_400.0


def declaration_trials(declaration: Declaration) -> Iterator[Trial]:
    occupied = declaration.equipment.occupied_bandwidth
    in_scope = declaration.declaring(
        antenna_diameter=3.8,
        transmit_band=reference_limits.UPLINK_HZ,
        receive_bands=((10.7e9, 11.7e9), (12.5e9, 12.75e9)),
    )
    for requirement, key, value, verdicts in (
        ("1", "antenna_diameter", 3.8, PASSES),
        ("1", "antenna_diameter", 3.801, FAILS),
        ("1", "transmit_band", (13.999e9, 14.5e9), FAILS),
        ("1", "transmit_band", (14.0e9, 14.501e9), FAILS),
        ("1", "receive_bands", ((10.699e9, 11.7e9),), FAILS),
        ("1", "receive_bands", ((10.7e9, 11.701e9),), FAILS),
        ("1", "receive_bands", ((12.499e9, 12.75e9),), FAILS),
        ("1", "receive_bands", ((12.5e9, 12.751e9),), FAILS),
        ("4", "nominated_bandwidth", 5 * occupied, PASSES),
        ("4", "nominated_bandwidth", 5 * occupied + 1, FAILS),
    ):
        campaign = in_scope.declaring(**{key: value}).campaign
        yield Trial(f"{key} = {value}", requirement, campaign, verdicts)
    for metres, verdicts in ((10.0, PASSES), (9.999, UNDECIDED)):
        conditions = Conditions.model_construct(cable_length=metres)
        campaign = declaration.campaign.model_copy(update={"conditions": conditions})
        yield Trial(f"{metres} m of cable", "6.1c", campaign, verdicts)


def inspection_trials(declaration: Declaration) -> Iterator[Trial]:
    wind = WindSurvival.model_construct(
        speed=180.0, parts_torn_away=False, temperature=293.0, pressure=1013.0
    )
    gusts = PointingStability.model_construct(
        speed=100.0,
        gust=130.0,
        gust_duration=3.0,
        permanent_distortion=False,
        repointing_needed=False,
    )
    pointing = Pointing.model_construct(accuracy=0.299)
    feed = Polarisation.model_construct(range=180.0, continuous=True, accuracy=1.0)
    for requirement, key, just_enough, spoilers in (
        ("5.1", "wind_survival", wind, {"speed": 179.9, "temperature": 294, "pressure": 1012}),
        ("7.1", "pointing_stability", gusts, {"speed": 99.9, "gust": 129.9, "gust_duration": 2.9}),
        ("7.2", "pointing", pointing, {"accuracy": 0.3}),
        ("7.3-1", "polarisation", feed, {"range": 179.9, "continuous": False}),
        ("7.3-2", "polarisation", feed, {"accuracy": 1.001}),
    ):
        # A wind that was too gentle proves nothing; a mount that falls short fails.
        spoilt = UNDECIDED if requirement in ("5.1", "7.1") else FAILS
        for change in ({}, *({name: value} for name, value in spoilers.items())):
            inspection = Inspection().model_copy(
                update={key: just_enough.model_copy(update=change)}
            )
            campaign = declaration.campaign.model_copy(update={"inspection": inspection})
            what = f"{key} with {change or 'just enough'}"
            yield Trial(what, requirement, campaign, spoilt if change else PASSES)


def drift_trials(declaration: Declaration) -> Iterator[Trial]:
    """An emission half as wide as its nominated band may drift by a quarter of that band."""
    # The 100 kHz in which the edges are sought would blur those of a narrower band.
    width = max(declaration.equipment.nominated_bandwidth, 2e6)
    declaration = declaration.declaring(
        nominated_bandwidth=width,
        occupied_bandwidth=min(declaration.equipment.occupied_bandwidth, width / 2),
        transmit_band=reference_limits.UPLINK_HZ,
        antenna_diameter=1.2,  # which can radiate this carrier, at any width
    )
    carrier, near_in = declaration.carrier_hz, 2.5 * declaration.equipment.occupied_bandwidth
    offset = np.arange(-width, width, width / 200) + width / 400
    level = np.where(np.abs(offset) < width / 4, 30.0, -160.0)
    beyond = (np.arange(101) + 0.5) / 101 * near_in + width
    spectra = [
        synthetic.sweep(carrier + offset, level, 100e3),
        synthetic.sweep(carrier + beyond, np.full(101, -160.0), 100e3),
        synthetic.sweep(carrier - beyond[::-1], np.full(101, -160.0), 100e3),
    ]
    for share, verdicts in ((0.15, PASSES), (0.35, FAILS), (-0.35, FAILS)):
        readings = carrier + share * width * (np.arange(31) == 15)
        log = FrequencyLog(np.linspace(0, _MONTH_S, 31), readings, 0.0, 0.0, synthetic.ORIGIN)
        key = SpectrumKey("on_axis", "carrier_on", carrier)
        source = MemorySource({key: spectra}, {}, {carrier: [log]})
        what = f"a drift of {share * width:g} Hz"
        yield Trial(what, "6.3", declaration.campaign, verdicts, source)
