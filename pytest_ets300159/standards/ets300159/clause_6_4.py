"""6.4 Off-axis EIRP density: in any 40 kHz of the nominated band, in every direction."""

from ...judge.inspections import OrbitPlaneRequirement
from ...judge.pattern.requirement import DensityRequirement
from ...judge.pattern.rule import OrbitPlane, Spillover
from ...judge.tables import gain_table

TABLE_3 = gain_table("Table 3", """
    2.5 <= phi <=   7    33 - 25 log phi - 10 log N dBW
      7 <  phi <= 9.2    12 - 10 log N dBW
    9.2 <  phi <=  48    36 - 25 log phi - 10 log N dBW
     48 <  phi <= 180    -6 - 10 log N dBW""")

TABLE_4 = gain_table("Table 4", """
    2.5 <= phi <=   7    23 - 25 log phi - 10 log N dBW
      7 <  phi <= 9.2     2 - 10 log N dBW""")

ORBIT_PLANE = OrbitPlane(
    up_to_deg=20, within_deg=3,
    inspection=OrbitPlaneRequirement(id="orbit_plane", title="Marked plane", at_most_deg=0.5),
    eases="Table 3 and Tables 5 to 10, not Table 4",
)
"""Clauses 6.6 and 6.8 repeat this relaxation."""

CO = DensityRequirement(
    id="6.4-co", title="Off-axis EIRP density, co-polar", test="off_axis_eirp_density_co",
    polarisation="co", table=TABLE_3, bandwidth=40e3, spillover=Spillover(beyond_deg=70, limit=4),
    orbit_plane=ORBIT_PLANE,
)

CROSS = DensityRequirement(
    id="6.4-cross", title="Off-axis EIRP density, cross-polar", test="off_axis_eirp_density_cross",
    polarisation="cross", table=TABLE_4, bandwidth=40e3,
)
