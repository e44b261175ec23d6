"""The sentences on missing evidence, the decision rule, the declaration and inspections."""

from __future__ import annotations

from .styles import Sentences


def _harm(harm: tuple[bool, bool], **_: object) -> str:
    names = zip(harm, ("permanent distortion", "a need to re-point"), strict=True)
    seen = " and ".join(name for happened, name in names if happened)
    return "{wind:wind} left " + (seen or "no distortion and no need to re-point")


LABELS = {
    "method": "Method",
    "by": "Inspected by",
    "date": "Date",
    "note": "Note",
    "attachments": "Attachments",
    "reference": "Manufacturer's reference",
}

SENTENCES: Sentences = {
    **dict.fromkeys(LABELS, "{value}"),
    # What there is to judge
    "not_claimed": 'optional, and "{claim}" is not claimed',
    "transmit_only": "the terminal is transmit-only",
    "no_spectrum": 'no spectrum was given: add a [[spectrum]] with point = "{point}", state = '
    '"{state}"',
    "too_near_axis": "a spectrum taken {angle:deg} or less off axis does not count: move further",
    "no_pattern": 'no pattern was given: add a [[pattern]] with direction = "{direction}"',
    "pattern_out_of_band": "a pattern at {at:frequencies} is outside the declared {direction} "
    "band and does not count: measure one inside it",
    "holds_no_data": "the evidence holds no data",
    "in_file": "in {name}, {finding}",
    "because": " ({reasons:2})",
    # The decision rule
    "no_uncertainty": 'a guard band needs the uncertainty of {names}: add it, like "4 dB"',
    "in_guard_band": "the margin of {margin:margin} lies within the guard band (expanded "
    "uncertainty up to {uncertainty:n2} dB): measure with less uncertainty",
    # The declaration
    "demands_scope": "Transmit band inside {rule.transmit_band:span}\n"
    "Receive bands inside {rule.receive_bands:either_span}\n"
    "Antenna diameter at most {rule.largest_diameter_m} m",
    "in_scope": "the declared bands and diameter are within the scope",
    "transmit_band_out_of_scope": "the transmit band, {band:span}, is outside the scope",
    "receive_band_out_of_scope": "the receive band {band:span} is outside the scope",
    "diameter_out_of_scope": "a diameter of {diameter:n} m is outside the scope",
    "demands_cable": "Measured with at least {rule.shortest_m:g} m of cable",
    "no_cable_length": "no cable length was given: add cable_length to [conditions]",
    "cable": "the units were joined by {length:n} m of cable",
    "cable_short": "{joined}: measure again with at least {least:g} m",
    # Inspections
    "not_inspected": "no finding was given: add {key} to [inspection]",
    "demands_survival": "Nothing torn away at {rule.speed_kmh:g} km/h, referred to "
    "{rule.temperature_k:g} K and {rule.pressure_hpa:g} hPa",
    "wind": "{speed:n2} km/h, {is_referred:referred to standard air|in air that was not stated}",
    "nothing_torn_away": "nothing was torn away at {wind}",
    "torn_away": "parts were torn away at {wind}",
    "torn_away_harsher": "parts were torn away at {wind}, which is harsher: test at {limit:g} km/h",
    "wind_gentler": "the test reached only {wind}: test at {limit:g} km/h",
    "air_unstated": "the speed cannot be referred to standard air: add temperature and pressure",
    "bonding": "the bonding terminal {takes:takes|does not take} the conductor",
    "demands_stability": "No permanent distortion and no re-pointing after {wind:wind}",
    "wind_left": _harm,
    "other_wind": "{seen}, but is {is_harsher:harsher|gentler}: test at {wanted:wind}",
    "demands_pointing": "The beam can be fixed to better than {rule.better_than_deg:g}°",
    "pointing": "the beam can be fixed to {accuracy:n}°, which is {holds:|not }better than "
    "{rule.better_than_deg:g}°",
    "demands_polarisation_range": "Continuously adjustable over at least {rule.at_least_deg:g}°",
    "not_continuous": "the polarisation angle is not continuously adjustable",
    "continuity_unstated": "it is not stated whether the adjustment is continuous: add continuous",
    "polarisation_range": "the polarisation angle is adjustable over {range:n}°, and "
    "{rule.at_least_deg:g}° is needed",
    "demands_polarisation_accuracy": "Can be fixed to {rule.at_most_deg:g}° or better",
    "polarisation_accuracy": "the polarisation angle can be fixed to {accuracy:n}°, and "
    "{rule.at_most_deg:g}° or better is needed",
    "plane_unmarked": "the orbit plane is not marked on the antenna",
    "plane_not_alignable": "the marked plane cannot be aligned with the orbit",
    "plane_coarse": "the plane is adjustable to {accuracy:deg}, not to {limit:deg}",
    "plane_alignable": "the orbit plane is marked, and alignable to {accuracy:deg}",
    "no_limit": "this clause sets no limit",
    "refers_to": "this clause sets no limit; the manufacturer refers to {reference}",
}
