"""6.6 Antenna transmit gain pattern."""

from ...judge.pattern.requirement import GainRequirement, NearAxisRequirement
from ...judge.pattern.rule import Spillover
from ...judge.tables import gain_table
from .clause_6_4 import ORBIT_PLANE

# Specification 1: the main lobe and 90 % of the side-lobe peaks; 90 % of the cross-polar peaks.

TABLE_5 = gain_table("Table 5", """
    2.5 <= phi <=   7    29 - 25 log phi dBi
      7 <  phi <= 9.2     8 dBi
    9.2 <  phi <=  48    32 - 25 log phi dBi
     48 <  phi <= 180   -10 dBi""")

TABLE_6 = gain_table("Table 6", """
    2.5 <  phi <=   7    19 - 25 log phi dBi
      7 <  phi <= 9.2    -2 dBi""")

MEAN_CO = GainRequirement(
    id="6.6-1-co", title="Transmit mean gain, co-polar", test="transmit_gain_1_co",
    direction="transmit", polarisation="co", table=TABLE_5, main_lobe=True, peaks_percent=90,
    spillover=Spillover(beyond_deg=70, limit=0), orbit_plane=ORBIT_PLANE,
)

MEAN_CROSS = GainRequirement(
    id="6.6-1-cross", title="Transmit mean gain, cross-polar", test="transmit_gain_1_cross",
    direction="transmit", polarisation="cross", table=TABLE_6, peaks_percent=90,
    orbit_plane=ORBIT_PLANE,
)

# Specification 2: the main lobe and every peak.

TABLE_7 = gain_table("Table 7", """
    2.5 <= phi <=   7    32 - 25 log phi dBi
      7 <  phi <=  12    11 dBi
     12 <  phi <=  33    38 - 25 log phi dBi
     33 <  phi <= 180     0 dBi""")

TABLE_8 = gain_table("Table 8", """
    2.5 <= phi <=   7    22 - 25 log phi dBi
      7 <= phi <= 9.2     1 dBi""")

PEAK_CO = GainRequirement(
    id="6.6-2-co", title="Transmit peak gain, co-polar", test="transmit_gain_2_co",
    direction="transmit", polarisation="co", table=TABLE_7, main_lobe=True, peaks_percent=100,
    orbit_plane=ORBIT_PLANE,
    assumed=("Table 7's first row lacks a sign: 2.5° is taken to be included.",),
)

PEAK_CROSS = GainRequirement(
    id="6.6-2-cross", title="Transmit peak gain, cross-polar", test="transmit_gain_2_cross",
    direction="transmit", polarisation="cross", table=TABLE_8, peaks_percent=100,
    orbit_plane=ORBIT_PLANE,
    assumed=("7° is in both rows of Table 8: the lower limit is taken to hold.",),
)

# Specification 3: both of those, towards adjacent satellites.

ADJACENT = NearAxisRequirement(
    id="6.6-3", title="Transmit gain, adjacent satellites", test="transmit_gain_3",
    direction="transmit", parts=(MEAN_CO, MEAN_CROSS, PEAK_CO, PEAK_CROSS), up_to_deg=20,
    orbit_plane=ORBIT_PLANE,
)
