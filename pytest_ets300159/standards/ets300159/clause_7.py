"""7 Mechanical: how steadily and how finely the antenna can be pointed and turned."""

from ...judge import inspections

STABILITY = inspections.PointingStabilityRequirement(
    id="7.1", title="Pointing stability", test="pointing_stability",
    speed_kmh=100, gust_kmh=130, gust_s=3,
)

POINTING = inspections.PointingRequirement(
    id="7.2", title="Pointing accuracy", test="pointing_accuracy",
    better_than_deg=0.3,
)

POLARISATION_RANGE = inspections.PolarisationRangeRequirement(
    id="7.3-1", title="Polarisation range", test="polarisation_range",
    at_least_deg=180,
)

POLARISATION_ACCURACY = inspections.PolarisationAccuracyRequirement(
    id="7.3-2", title="Polarisation accuracy", test="polarisation_accuracy",
    at_most_deg=1,
)
