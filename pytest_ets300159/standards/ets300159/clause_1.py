"""1 Scope: the bands and the antennas that the standard covers."""

from ...judge.declared import ScopeRequirement

SCOPE = ScopeRequirement(
    id="1", title="Scope", test="scope",
    transmit_band=(14.0e9, 14.5e9), receive_bands=((10.7e9, 11.7e9), (12.5e9, 12.75e9)),
    largest_diameter_m=3.8,
)
