"""The declaration that the judge is validated with: the user's, as far as it leaves room."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...campaign import Campaign, Equipment
from ...campaign.declaration import Judgement, Waivers
from ...campaign.inspection import Inspection, OrbitPlane
from ...evidence import PatternKey
from .. import synthetic
from ..reference_limits import UPLINK_HZ

_WORKABLE = {
    "antenna_diameter": (0.3, 10.0),
    "simultaneous_transmitters": (1, 10**9),
    "nominated_bandwidth": (100.0, 400e6),
    "occupied_bandwidth": (20.0, 400e6),
}
"""Beyond these, a limit has no interval left to probe, or a test pattern has too many samples."""
_MOST_PROMINENCE_DB = 60.0
_DOWNLINK_HZ = (10.7e9, 12.75e9)


@dataclass(frozen=True)
class Declaration:
    """Only what bears on a limit is kept, so that units of one model compare equal."""

    equipment: Equipment
    judgement: Judgement
    stand_ins: tuple[str, ...] = ()
    """The keys whose declared values could not be used."""

    @classmethod
    def of(cls, campaign: Campaign) -> Declaration:
        declared, judgement = campaign.equipment, campaign.judgement
        usable: dict[str, Any] = {
            key: min(max(getattr(declared, key), least), most)
            for key, (least, most) in _WORKABLE.items()
        }
        low, high = _overlap(declared.transmit_band, UPLINK_HZ)
        if high - low < usable["nominated_bandwidth"] + 2:
            usable["transmit_band"] = UPLINK_HZ
        stand_ins = [key for key, value in usable.items() if value != getattr(declared, key)]
        judgement = judgement.model_copy(update={"waive": Waivers()})  # they are the user's own
        if judgement.peak_prominence > _MOST_PROMINENCE_DB:
            judgement = judgement.model_copy(update={"peak_prominence": _MOST_PROMINENCE_DB})
            stand_ins.append("peak_prominence")
        # In whole hertz, a band's edge is the same number however it is worked out.
        for key in ("nominated_bandwidth", "occupied_bandwidth"):
            usable[key] = float(round(usable[key]))
        # The optional tables are validated whether or not this terminal claims them.
        received = (_overlap(band, _DOWNLINK_HZ) for band in declared.receive_bands)
        usable["receive_bands"] = (next((b for b in received if b[0] < b[1]), _DOWNLINK_HZ),)
        usable["optional"] = ("6.7-3", "6.8-1", "6.8-2", "6.9")
        nameless = {"manufacturer": "", "model": "", "serial": None, "description": None}
        usable["eirp"] = None  # each trial has a carrier of its own
        return cls(declared.model_copy(update=usable | nameless), judgement, tuple(stand_ins))

    def declaring(self, **keys: object) -> Declaration:
        return replace(self, equipment=self.equipment.model_copy(update=keys))

    def judged_with(self, **keys: object) -> Declaration:
        return replace(self, judgement=self.judgement.model_copy(update=keys))

    @cached_property
    def campaign(self) -> Campaign:
        aligned = OrbitPlane.model_construct(marked=True, alignable=True, accuracy=0.5)
        return Campaign.model_construct(
            format=2,
            equipment=self.equipment,
            judgement=self.judgement,
            inspection=Inspection.model_construct(orbit_plane=aligned),
        )

    @property
    def carrier_hz(self) -> float:
        return float(round(sum(_overlap(self.equipment.transmit_band, UPLINK_HZ)) / 2))

    @property
    def carrier_dbw(self) -> float:
        """The EIRP of a transmitter of 10 W with this dish."""
        return 10 + synthetic.dish_gain(self.carrier_hz, self.equipment.antenna_diameter)

    @property
    def ten_log_n(self) -> float:
        return 10 * math.log10(self.equipment.simultaneous_transmitters)

    def pattern_key(self, *, is_receive: bool) -> PatternKey:
        if is_receive:
            return PatternKey("receive", sum(self.equipment.receive_bands[0]) / 2)
        return PatternKey("transmit", self.carrier_hz)

    def around_carrier(self, width_hz: float) -> tuple[float, float]:
        return self.carrier_hz - width_hz / 2, self.carrier_hz + width_hz / 2


def _overlap(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    return max(first[0], second[0]), min(first[1], second[1])
