"""6.3 Transmit carrier centre frequency stability.

Through its first adjustment and a month's drift, all of the emission that is over the spurious
limit of 6.2 stays inside the nominated band.
"""

from ...judge.stability.requirement import StabilityRequirement
from .clause_6_2 import CARRIER_ON

STABILITY = StabilityRequirement(
    id="6.3", title="Carrier frequency stability", test="frequency_stability",
    spurious=CARRIER_ON, days=30,
)
