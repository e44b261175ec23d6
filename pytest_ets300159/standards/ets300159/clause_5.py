"""5 Safety: 5.1 mechanical construction, and 5.2 lightning."""

from ...judge.inspections import BondingRequirement, WindSurvivalRequirement

WIND_SURVIVAL = WindSurvivalRequirement(
    id="5.1", title="Wind survival", test="wind_survival",
    speed_kmh=180, temperature_k=293, pressure_hpa=1013,
)

BONDING = BondingRequirement(
    id="5.2", title="Lightning bonding", test="bonding",
    restated="A bonding conductor sized as in EN 50083-1, 10.2.3 can be attached",
)
