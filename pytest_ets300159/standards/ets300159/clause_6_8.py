"""6.8 Antenna receive gain pattern. Each specification applies if the manufacturer claims it."""

from ...judge.pattern.requirement import GainRequirement, NearAxisRequirement
from ...judge.pattern.rule import Spillover
from ...judge.tables import gain_table
from .clause_6_4 import ORBIT_PLANE

# Specification 1: the main lobe and 90 % of the side-lobe peaks; 90 % of the cross-polar peaks.

TABLE_9 = gain_table("Table 9", """
    2.8 <= phi <=   7    29 - 25 log phi dBi
      7 <  phi <= 9.2     8 dBi
    9.2 <  phi <=  48    32 - 25 log phi dBi
     48 <  phi <= 180   -10 dBi""")

TABLE_10 = gain_table("Table 10", """
    2.8 <  phi <=   7    19 - 25 log phi dBi
      7 <  phi <= 9.2    -2 dBi""")

MEAN_CO = GainRequirement(
    id="6.8-1-co", title="Receive mean gain, co-polar", test="receive_gain_1_co",
    direction="receive", claim="6.8-1", polarisation="co", table=TABLE_9, main_lobe=True,
    peaks_percent=90, spillover=Spillover(beyond_deg=70, limit=0), orbit_plane=ORBIT_PLANE,
)

MEAN_CROSS = GainRequirement(
    id="6.8-1-cross", title="Receive mean gain, cross-polar", test="receive_gain_1_cross",
    direction="receive", claim="6.8-1", polarisation="cross", table=TABLE_10, peaks_percent=90,
    orbit_plane=ORBIT_PLANE,
)

# Specification 2: the same, towards adjacent satellites.

ADJACENT = NearAxisRequirement(
    id="6.8-2", title="Receive gain, adjacent satellites", test="receive_gain_2",
    direction="receive", claim="6.8-2", parts=(MEAN_CO, MEAN_CROSS), up_to_deg=20,
)
