"""6.7 Transmit polarisation discrimination, inside a contour of the main beam."""

from ...judge.pattern.requirement import DiscriminationRequirement

WITHIN_1_DB = DiscriminationRequirement(
    id="6.7-1", title="Transmit discrimination, −1 dB", test="transmit_discrimination_1",
    direction="transmit", more_than_db=28, contour_db=1,
)

WITHIN_10_DB = DiscriminationRequirement(
    id="6.7-2", title="Transmit discrimination, −10 dB", test="transmit_discrimination_2",
    direction="transmit", more_than_db=25, contour_db=10,
)

HIGHER = DiscriminationRequirement(
    id="6.7-3", title="Transmit discrimination, higher", test="transmit_discrimination_3",
    direction="transmit", claim="6.7-3", more_than_db=30, contour_db=1,
)
