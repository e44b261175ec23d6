"""6.9 Receive polarisation discrimination. It applies if the manufacturer claims it."""

from ...judge.pattern.requirement import DiscriminationRequirement

WITHIN_1_DB = DiscriminationRequirement(
    id="6.9", title="Receive discrimination, −1 dB", test="receive_discrimination",
    direction="receive", claim="6.9", more_than_db=27, contour_db=1,
)
