"""6.5 Carrier suppression: when disabled, in any 4 kHz inside the nominated band."""

from ...judge.spectrum.requirement import InBandRequirement
from ...judge.tables import spectrum_table

SUPPRESSION = InBandRequirement(
    id="6.5", title="Carrier suppression", test="carrier_suppression",
    states=("disabled",),
    table=spectrum_table("the suppression limit", "14 GHz <= f <= 14.5 GHz    4 dBW"),
    bandwidth=4e3,
)
