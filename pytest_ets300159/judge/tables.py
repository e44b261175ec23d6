"""The figures of ETS 300 159 (final draft, June 1996), each written once.

A row leaves out its start and includes its end unless it says otherwise, as most of the
standard's rows do. Where rows share a point, the lower limit holds.
"""

from __future__ import annotations

from ..rf.masks import Mask, Row

KHZ, MHZ = 1e3, 1e6

# Clause 1
TRANSMIT_BAND = (14.0e9, 14.5e9)
RECEIVE_BANDS = ((10.7e9, 11.7e9), (12.5e9, 12.75e9))
LARGEST_DIAMETER_M = 3.8

# Clause 4
NOMINATED_OVER_OCCUPIED = 5
OCCUPIED_SHARE = 0.99

# Clause 5.1
SURVIVAL_WIND_KMH = 180.0
STANDARD_TEMPERATURE_K = 293.0
STANDARD_PRESSURE_HPA = 1013.0

# Clause 6.1, in any 100 kHz
SPURIOUS_BANDWIDTH = 100 * KHZ
SPURIOUS_BEYOND_DEG = 7.0
SHORTEST_CABLE_M = 10.0
TABLE_1 = Mask(
    "Table 1",
    "dBpW",
    (
        Row(960e6, 10.7e9, 48, includes_start=True),
        Row(10.7e9, 21.2e9, 54, includes_start=True),
        Row(21.2e9, 40.0e9, 60, includes_start=True),
    ),
)
TABLE_2 = Mask(
    "Table 2",
    "dBpW",
    (
        Row(960e6, 3.4e9, 49, includes_start=True),
        Row(3.4e9, 10.7e9, 55, includes_start=True),
        Row(10.7e9, 21.2e9, 61, includes_start=True),
        Row(21.2e9, 40.0e9, 67, includes_start=True),
    ),
)
SUMMED_BANDS = ((13.6e9, 14.9e9), (28.0e9, 29.0e9))
SUMMED_WINDOW = 20 * MHZ
SUMMED_TOTAL_DBPW = 78.0

# Clause 6.2, in any 100 kHz
ON_AXIS_DBW = 4.0
NEAR_IN_DBW = 18.0
NEAR_IN_OVER_OCCUPIED = 5
ON_AXIS_SILENT_DBW = -21.0
ON_AXIS_RBW = 3 * KHZ

# Clause 6.3
MONTH_DAYS = 30

# Clause 6.4, in any 40 kHz, each less 10 log N
DENSITY_BANDWIDTH = 40 * KHZ
TABLE_3 = Mask(
    "Table 3",
    "dBW",
    (
        Row(2.5, 7, 33, slope=25, includes_start=True),
        Row(7, 9.2, 12),
        Row(9.2, 48, 36, slope=25),
        Row(48, 180, -6),
    ),
)
TABLE_4 = Mask("Table 4", "dBW", (Row(2.5, 7, 23, slope=25, includes_start=True), Row(7, 9.2, 2)))
SPILLOVER_BEYOND_DEG = 70.0
SPILLOVER_DBW = 4.0

# Clauses 6.4, 6.6 and 6.8: an antenna made for low gain along the orbit
ADJACENT_SATELLITES_DEG = 20.0
ORBIT_PLANE_HALF_WIDTH_DEG = 3.0
ORBIT_PLANE_ACCURACY_DEG = 0.5

# Clause 6.5, in any 4 kHz
SUPPRESSION_BANDWIDTH = 4 * KHZ
SUPPRESSION_DBW = 4.0

# Clauses 6.6 and 6.8
PEAKS_PERCENT = 90
SPILLOVER_DBI = 0.0
TABLE_5 = Mask(
    "Table 5",
    "dBi",
    (
        Row(2.5, 7, 29, slope=25, includes_start=True),
        Row(7, 9.2, 8),
        Row(9.2, 48, 32, slope=25),
        Row(48, 180, -10),
    ),
)
TABLE_6 = Mask("Table 6", "dBi", (Row(2.5, 7, 19, slope=25), Row(7, 9.2, -2)))
TABLE_7 = Mask(
    "Table 7",
    "dBi",
    (
        Row(2.5, 7, 32, slope=25, includes_start=True),
        Row(7, 12, 11),
        Row(12, 33, 38, slope=25),
        Row(33, 180, 0),
    ),
)
TABLE_8 = Mask(
    "Table 8",
    "dBi",
    (Row(2.5, 7, 22, slope=25, includes_start=True), Row(7, 9.2, 1, includes_start=True)),
)
TABLE_9 = Mask(
    "Table 9",
    "dBi",
    (
        Row(2.8, 7, 29, slope=25, includes_start=True),
        Row(7, 9.2, 8),
        Row(9.2, 48, 32, slope=25),
        Row(48, 180, -10),
    ),
)
TABLE_10 = Mask("Table 10", "dBi", (Row(2.8, 7, 19, slope=25), Row(7, 9.2, -2)))

# Clauses 6.7 and 6.9: the discrimination to exceed, and the depth of its contour, in dB
DISCRIMINATION = {
    "6.7-1": (28.0, 1.0),
    "6.7-2": (25.0, 10.0),
    "6.7-3": (30.0, 1.0),
    "6.9": (27.0, 1.0),
}

# Clause 7
STEADY_WIND_KMH = 100.0
GUST_KMH = 130.0
GUST_S = 3.0
POINTING_DEG = 0.3
POLARISATION_RANGE_DEG = 180.0
POLARISATION_ACCURACY_DEG = 1.0
