"""The 30 requirements, in the standard's order."""

from __future__ import annotations

from dataclasses import replace

from ...judge.pattern import density
from ...judge.spectrum import bandwidth, stability
from ...judge.standard import Standard
from . import (
    clause_1,
    clause_5,
    clause_6_1,
    clause_6_2,
    clause_6_5,
    clause_6_6,
    clause_6_7,
    clause_6_8,
    clause_7,
    clause_8,
)

_ALL = (
    *clause_1.REQUIREMENTS,
    *bandwidth.REQUIREMENTS,
    *clause_5.REQUIREMENTS,
    *clause_6_1.REQUIREMENTS,
    *clause_6_2.REQUIREMENTS,
    *stability.REQUIREMENTS,
    *density.REQUIREMENTS,
    *clause_6_5.REQUIREMENTS,
    *clause_6_6.REQUIREMENTS,
    *clause_6_7.TRANSMIT,
    *clause_6_8.REQUIREMENTS,
    *clause_6_7.RECEIVE,
    *clause_7.REQUIREMENTS,
    *clause_8.REQUIREMENTS,
)

_TESTS = {
    "1": "scope",
    "4": "nominated_bandwidth",
    "5.1": "wind_survival",
    "5.2": "bonding",
    "6.1a": "off_axis_spurious_disabled",
    "6.1b": "off_axis_spurious_enabled",
    "6.1c": "cable_length",
    "6.2-1": "on_axis_spurious_transmitting",
    "6.2-2": "on_axis_spurious_silent",
    "6.3": "frequency_stability",
    "6.4-co": "off_axis_eirp_density_co",
    "6.4-cross": "off_axis_eirp_density_cross",
    "6.5": "carrier_suppression",
    "6.6-1-co": "transmit_gain_1_co",
    "6.6-1-cross": "transmit_gain_1_cross",
    "6.6-2-co": "transmit_gain_2_co",
    "6.6-2-cross": "transmit_gain_2_cross",
    "6.6-3": "transmit_gain_3",
    "6.7-1": "transmit_discrimination_1",
    "6.7-2": "transmit_discrimination_2",
    "6.7-3": "transmit_discrimination_3",
    "6.8-1-co": "receive_gain_1_co",
    "6.8-1-cross": "receive_gain_1_cross",
    "6.8-2": "receive_gain_2",
    "6.9": "receive_discrimination",
    "7.1": "pointing_stability",
    "7.2": "pointing_accuracy",
    "7.3-1": "polarisation_range",
    "7.3-2": "polarisation_accuracy",
    "8": "control_and_monitoring",
}
ETS_300_159 = Standard(
    "ets300159",
    "ETS 300 159",
    tuple(replace(each, test=_TESTS[each.id]) for each in _ALL),
    ("6.7-3", "6.8-1", "6.8-2", "6.9"),
    edition="the 1996 final draft of ETSI ETS 300 159",
    caveats=(
        "No claim is made to follow the test methods of ETS 300 456 or the peak statistics of "
        "ITU-R S.732:\nwhere the standard leaves a point open, the reading taken is listed below "
        "as an assumption.",
    ),
    full_title="ETSI ETS 300 159: Ku-band VSAT",
)
