"""6.2 On-axis spurious radiation, in any 100 kHz outside the nominated band."""

from ...judge.spectrum.requirement import NearIn, OnAxisRequirement
from ...judge.tables import spectrum_table

CARRIER_ON = OnAxisRequirement(
    id="6.2-1", title="On-axis spurious, carrier on", test="on_axis_spurious_transmitting",
    states=("carrier_on",),
    table=spectrum_table("the on-axis limit", "14 GHz <= f <= 14.5 GHz    4 - 10 log N dBW"),
    near_in=NearIn(times_occupied=5, dbw=18), intermodulation="left out", bandwidth=100e3, rbw=3e3,
)

NO_CARRIER = OnAxisRequirement(
    id="6.2-2", title="On-axis spurious, no carrier", test="on_axis_spurious_silent",
    states=("disabled", "carrier_off"),
    table=spectrum_table("the on-axis limit", "14 GHz <= f <= 14.5 GHz    -21 dBW"),
    bandwidth=100e3, rbw=3e3,
)
