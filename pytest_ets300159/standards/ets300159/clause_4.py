"""4 Test report: the nominated bandwidth is at most five times the occupied bandwidth."""

from ...judge.spectrum.bandwidth import BandwidthRequirement
from .clause_6_2 import CARRIER_ON

NOMINATED_BANDWIDTH = BandwidthRequirement(
    id="4", title="Nominated bandwidth", test="nominated_bandwidth",
    times_occupied=5, spurious=CARRIER_ON,
)
