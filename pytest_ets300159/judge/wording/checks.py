"""The sentences of the cross-checks: what was found, what was expected, and the likely slip."""

from __future__ import annotations

import math
from typing import Any

from .styles import Sentences

TITLES = {
    "no_corrections": "Readings are corrected to EIRP",
    "below_thermal_noise": "No trace is quieter than thermal noise",
    "carrier_power": "The carrier has a possible power",
    "carrier_unseen": "The carrier shows off the axis",
    "unmodulated": "The carrier is modulated",
    "near_field": "The axis is measured in the far field",
    "terminal_gain": "Conducted readings use the antenna's gain",
    "antenna_gain": "The gain fits the dish and its beam",
    "cross_polar_reference": "Both polarisations have one reference",
    "side_lobe_spur": "On-axis signals are allowed through the side lobes",
}

LACKS = {
    "no_corrections": "there is no spectrum",
    "below_thermal_noise": "there is no spectrum with a known RBW",
    "carrier_power": "no on-axis sweep covers the carrier",
    "carrier_unseen": "there is no off-axis scan with the carrier on, other than through a notch",
    "unmodulated": "no on-axis sweep resolves the carrier",
    "near_field": "no on-axis spectrum states a distance",
    "terminal_gain": "it needs an on-axis spectrum with a terminal_gain, and a transmit pattern",
    "antenna_gain": "no pattern has a level on the axis",
    "cross_polar_reference": "no pattern has both polarisations in the main beam",
    "side_lobe_spur": "it needs an on-axis spectrum, and a transmit pattern with its side lobes",
}
"""Why each was not made."""


def named(check: str, finding: str) -> str:
    return f"cross-check {check}: {finding}"


def waived(check: str, reason: str) -> str:
    return f"the cross-check {check} is waived: {reason}"


def _under_thermal(floor: Any, others: tuple[str, ...], **_: object) -> str:
    return (
        "the median of {floor.name} is {floor.median:level} dBm "
        + ("as read" if floor.is_as_read else "at the measuring antenna's terminals")
        + ", {floor.over_thermal:size} dB under the thermal noise in {floor.rbw:hz} "
        + (
            "({thermal:level} dBm), and so it is with {others}"
            if others
            else "({thermal:level} dBm)"
        )
        + (
            ": check the unit and the RBW, and for an offset in the analyser"
            if floor.is_as_read
            else ": an amplifier may be listed twice, unpowered or already taken off by the "
            "analyser, or a horn's gain written in dB, not dBi"
        )
    )


def _power_bounds(least: float, most: float) -> str:
    if most == math.inf:
        return "at least {least:level} dBW"
    return "{most:level} dBW" if most - least < 0.1 else "{least:level} to {most:level} dBW"


SENTENCES: Sentences = {
    "nothing_to_check": "no measurement was judged in this run",
    # Corrections and noise
    "uncorrected": "the levels of {names} are in {units}, as an analyser reads them, but no "
    "corrections lead to EIRP: they may have been forgotten. Add them, or corrections = [] if the "
    "levels are EIRP already",
    "stops_short": lambda other, **_: (
        "the corrections of {names} have no distance and no terminal_gain"
        + (", though those of {other} have" if other else "")
        + ": add the one that leads to EIRP, unless the levels include it"
    ),
    "corrected": "every spectrum has its corrections, or is given as EIRP",
    "under_thermal": _under_thermal,
    "over_thermal": "the quietest trace, {floor.name}, has its median {floor.over_thermal:size} dB "
    "{is_over:over|under} thermal noise, and down to {allowed:g} dB under is possible",
    # The carrier
    "power_bounds": _power_bounds,
    "carrier_reads": "the carrier at {at:hz} is {power} in {names}",
    "carrier_not_as_declared": "{found}, but {eirp:level} dBW is declared: {slip}, or correct eirp",
    "carrier_impossible": "{found}. With {is_measured:the pattern's|the dish's likely} "
    "{gain:level} dBi, that is a transmitter of {is_weak:under 10 mW|over 1 kW}: {slip}",
    "slip_reads_low": "look for a transmitter that was muted or backed off, a mispointed antenna, "
    "or an attenuator or coupler that corrections leaves out",
    "slip_reads_high": "look for a wrong unit, a correction that is applied twice, or an amplifier "
    "that corrections leaves out",
    "carrier_filtered": "the carrier at {at:hz} does not show in {names}, as it does in another "
    "sweep: unless a notch filter took it out, check the cables and measure again",
    "no_carrier": "no carrier shows at {carrier:hz}: check that the terminal was transmitting, "
    "and the entry's carrier and corrections",
    "at_carrier": "at {at:hz}",
    "in_transmit_band": "in the transmit band",
    "notched": "the notch filter of {names:2} also hides what lies near the carrier: "
    "list its loss in the corrections, or scan its stop band without it",
    "carrier_lower": "the carrier reads over {by:g} dB lower in {names} than in another scan in "
    "that direction: unless a filter took it out (notch = true), the transmitter was off or the "
    "path was wrong, and that scan proves nothing",
    "carrier_seen": "the carrier {at} stands {rise:level} dB over its scan's median",
    "carrier_unseen": "the carrier {at} stands only {rise:level} dB over the median of {names}, "
    "where {needed:g} dB or more is expected: a cable may be loose, an amplifier unpowered or the "
    "transmitter off. If a filter takes the carrier out, add notch = true",
    "carrier_unscanned": "the carrier {at} lies outside {names}, so nothing shows that the "
    "terminal was transmitting and the path connected: add an off-axis scan across the carrier",
    "modulated": "the carrier at {at:hz} occupies {width:hz3}, and {declared:hz} is declared",
    "unmodulated": "the carrier at {at:hz} occupies at most {width:hz1} in {names}, under half of "
    "the declared {declared:hz}: it was probably unmodulated, or at a lower symbol rate. Measure "
    "it modulated as declared",
    # The range
    "near_field": "the distance of {names} is {distance:n1} m, inside the dish's near field "
    "(D²/λ = {least:n1} m), where the EIRP reads low: measure from {far:.0f} m, or at the flange "
    "with terminal_gain. On a compact range, waive this check",
    "short_range": "the distance of {names} is {distance:n1} m, under 2D²/λ = {far:n1} m: the EIRP "
    "may read up to 0.2 dB low",
    "far_field": "at {at:hz} the far field starts at 2D²/λ = {far:n1} m, and the distance is "
    "{distance:n1} m",
    # The antenna
    "gains_agree": "terminal_gain is {stated:level} dBi, and the pattern at {at:hz} has "
    "{measured:level} dBi",
    "gains_differ": "the terminal_gain of {names} is {stated:level} dBi, but the pattern at "
    "{at:hz} has {measured:level} dBi, and they should agree within {allowed:g} dB: one may be "
    "mistyped, or be the receive gain or another antenna's",
    "on_axis_gain": "the on-axis gain in {names} is {gain:level} dBi",
    "by_beamwidth": "a beam of {narrow:deg} by {wide:deg} gives about {gain:level} dBi",
    "gain_possible": "the {direction} gain at {at:hz} is {gain:level} dBi; the dish allows "
    "{possible[0]:level} to {possible[1]:level} dBi{beam:, and |}{beam}",
    "gain_off_aperture": "{found}, but a dish of the declared diameter has {possible[0]:level} to "
    "{possible[1]:level} dBi at {at:hz}: gain or antenna_diameter may be mistyped, or relative "
    "levels taken for dBi",
    "gain_off_beam": "{found}, but {beam}: gain may be mistyped, the angles wrongly scaled, or "
    "the range too short",
    "cut_gains_differ": "{low}, but {high}, and cuts through one axis should agree within "
    "{allowed:g} dB: a gain may be mistyped, or a cut have missed the beam",
    "axis_disagrees": "the cross-polar level of {names} is over {most:g} dB down throughout the "
    "main beam, but on the axis, which all cuts share, {others} shows {by:level} dB more: the "
    "lower levels probably have another reference, or only fill the column. Give both "
    "polarisations in dBi, or both relative to the co-polar peak",
    "least_discrimination": "at {at:hz}, the least {direction} discrimination inside the "
    "−{depth:g} dB contour is {least:level} dB",
    "references_differ": "{found}, and no range measures over {most:g} dB throughout: the co-polar "
    "and cross-polar levels of {names} probably have different references. Give both in dBi, or "
    "both relative to the co-polar peak",
    "side_lobe": "the side lobe at {angle:deg}, {relative:size} dB down",
    "no_side_lobe_spur": "no on-axis signal is left that would break a limit through {lobe}",
    "side_lobe_spur": "the on-axis signal at {at:at} in {names} leaves through {lobe}, making "
    "{level:level} {unit} against the {limit:n2} {unit} of {id}. The off-axis scans may have "
    'missed that lobe: measure the signal with angle = "{angle:n2} deg", or at its maximum with '
    "finals = true",
}
