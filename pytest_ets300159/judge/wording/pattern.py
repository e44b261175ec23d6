"""The sentences on gain, off-axis density and discrimination."""

from __future__ import annotations

from .styles import Sentences

_SUBJECT = {"sample": "", "main lobe": "the main lobe's ", "peak": "a peak of "}
_LEVEL = "{place.level:level} {place.unit} at {place.at:deg} in the {plane:plane}"
_AGAINST = "is {place.margin:side} {name} ({place.limit:n1} {place.unit})"
_SHARE = {None: "every sample", 100: "every peak"}
_AS_MEASURED = "{is_open: (as far as measured)|}"

LABELS = {
    "row_share": "Peaks within {name}, {row:range}",
    "exceeded_share": "Angular range over the mask",
    "exceedances": "Angle (°);Level ({unit});Mask ({unit});Excess (dB)",
    "density_dbw": "On-axis EIRP density",
    "highest_density_dbw": "Highest on-axis EIRP density that would pass",
    "largest_n": "Largest N that would pass",
    "highest_input_density_dbw": "Highest density into the antenna that would pass",
    "limiting_angle_deg": "Angle that limits it",
}

SENTENCES: Sentences = {
    # What is demanded
    "demands_gain": lambda rule: (
        "{rule.table.name}: {rule.polarisation}-polar gain of {rule.main_lobe:the main lobe and |}"
        + _SHARE.get(rule.peaks_percent, "{rule.peaks_percent} % of the peaks")
    ),
    "demands_density": "{rule.table.name}: {rule.polarisation}-polar EIRP in any "
    "{rule.bandwidth:hz} of the nominated band, in every direction; N = {n}",
    "gain_row": "{row:range}: {row:formula} {unit}",
    "demands_spillover": "Spill-over, {span:sector}: {row:formula} {unit}",
    "demands_allowance": "Up to {allowance.decibels:g} dB more over {allowance.share:percent} of "
    "the angles from {allowance.start:deg} to 180°, "
    "{allowance.per_side:on each side, spill-over left out|both sides together}",
    "allows_spillover": "Spill-over, {span:sector}: up to {allowance.spillover_db:g} dB more",
    "demands_discrimination": "On-axis co-polar gain more than {least:g} dB above the cross-polar "
    "gain, in every direction inside the −{depth:g} dB contour",
    # A cut against its mask
    "against_mask": lambda basis, **_: f"{_SUBJECT[basis]}{_LEVEL} {_AGAINST}",
    "share_decides": f"{{share}} meet the limit, and {{percent}} % must; the one that decides, "
    f"{_LEVEL}, {_AGAINST}",
    "peaks_meeting": lambda meeting, of: (
        f"{meeting} of {of} peaks ({1000 * meeting // of / 10:g} %)"
    ),
    "counted_in_part": "the cut in the {plane:plane} runs only from {span:sector}, so its share "
    "was counted over part of the range: a whole cut has more peaks, and may pass",
    "with_missed": "{finding}, with {missed:n2} dB added for a top that may lie between samples",
    "top_unseen": "{finding}: measure there with a step of at most {step:step}",
    "lobes_unresolved": "{finding}, but the step is too coarse to tell one lobe from the next: "
    "measure with a step of at most {step:step}",
    "in_range_noise": "{finding}, but readings this near the range's noise floor cannot fail: "
    "lower the floor and measure again",
    "in_cut": "{name}, {plane:plane}, {basis}",
    "row_share": "{share} in the {plane:plane}",
    "row_share_low": "{name}, {row:range}: only {share} in the {plane:plane} meet the limit",
    "exceeded_share": "{over:deg} of {of:deg} ({value:percent}){allowance.per_side: on one side|}",
    "share_broken": "the mask is exceeded over {share}, and {allowance.share:percent} is allowed",
    "share_used": "the mask is exceeded over {share}; up to {allowance.decibels:g} dB more is "
    "allowed over {allowance.share:percent}",
    "exceedances": "Where the {cut} is over the mask: steps of {form.step_deg:g}° reaching "
    "{form.past_deg:g}° past each side, and the worst sample of each excess ({form.asked_by})",
    # What is still to be measured
    "no_levels": "the pattern has no {polarisation}-polar levels: measure them and add them to it",
    "no_pattern_in_band": "no pattern lies in the declared {direction} band {band:span}: measure "
    "one there",
    "named_twice": "the data of {name} is named for another plane, frequency or direction too, "
    "and counts once: correct the entry's file",
    "cuts_disagree": "two cuts in the {plane:plane} differ by {by:n1} dB on the axis, so they are "
    "not pooled: check their gain",
    "overlap_disagrees": "two {polarisation}-polar cuts in the {plane:plane} differ by {by:n1} dB "
    "in their general level from {span:sector}, where they overlap: check the lower one's gain, "
    "and any attenuator that was changed between them",
    "filler": "{name} reads {level:level} dBi all the way from {span:sector}: if that only fills "
    "in for missing levels, leave them blank and measure there",
    "elevation_on_upright": "{name} lies in the {plane:plane} and has an elevation, which moves "
    "its lobes inwards, to a laxer limit: unless it is an azimuth cut of an antenna turned on its "
    "side, leave elevation out",
    "shortened_by_elevation": lambda azimuth, **_: (
        "at an elevation of {cut.elevation_deg:deg}, the azimuth cut in the {cut.plane_deg:plane} "
        "reaches only {ends:deg} off axis: "
        + ("sweep ±{azimuth:deg} of azimuth" if azimuth else "measure at a lower elevation")
    ),
    "raster_blanks": "{name} has no level in {count} of its directions, {span:sector} off axis: "
    "measure there",
    "no_cut_in_plane": "there is no cut in the {plane:plane}: measure one",
    "plane_unstated": '{name} does not state its plane: give it, like plane = "0 deg"',
    "no_sample_in_range": "no sample lies in the table's range: measure there",
    "row_unsampled": "no sample lies in {row:range}: measure there with a finer step",
    "cut_blanks": "the cut in the {plane:plane} has no level at {at:angles}: measure there",
    "no_cut_data": "no cut has data from {where:sectors}: measure there",
    "step_coarse": "the step from {where:sectors} is too coarse for this antenna's side lobes: "
    "measure with a step of at most {sampling.fine:step}, or {wide:step} beyond "
    "{sampling.near:deg}",
    "second_cut": "a second cut is needed, in a plane at least {apart:g}° from the first, that "
    "reaches ±{reach:deg} with a step of at most "
    '{step:step}{has_planes:|: give each cut its plane, like plane = "90 deg"}',
    "beam_off_axis": "in the {plane:plane} the beam peaks at {at:deg}, not on the axis: align the "
    "pattern",
    "relies_on_relaxation": "this relies on the orbit-plane relaxation, but {but}",
    "no_cut_along_orbit": 'the orbit-plane relaxation needs a cut in the marked plane, "0 deg"',
    "relaxation_needs_planes": "the orbit-plane relaxation needs the plane of every cut: give it",
    # Density
    "axis_unseen": "no cut passes through the beam axis, so G(0) is unknown: measure the main beam",
    "if_at_upper_bound": "{failure} if the on-axis density is at its upper bound of {most:.1f} "
    "dBW: measure the nominated band with the RMS detector and an RBW and step of at most {rbw:hz}",
    "carrier_wider": "this passes only because the carrier measures {measured:hz3} wide; at the "
    "declared {declared:hz} the same power is {by:n1} dB denser: measure at the declared symbol "
    "rate, or correct occupied_bandwidth",
    "spot_check_only": "this spot check shows no failure, and cannot show a pass",
    "density_dbw": "{value:.2f} dBW in {bandwidth:hz}",
    "highest_density_dbw": "{value:at_most} dBW in {bandwidth:hz}" + _AS_MEASURED,
    "largest_n": lambda value, **_: f"{value or 'none'}{_AS_MEASURED}",
    "highest_input_density_dbw": "{value:at_most} dBW in "
    "{bandwidth:hz}{is_enough:| (the pattern is not enough to rely on)}",
    "limiting_angle_deg": "{value:deg}",
    # Discrimination
    "discrimination": lambda margin, **_: (
        "discrimination of {found:.1f} dB at {worst.off_axis:deg} in the {worst.plane:plane} is "
        + (
            "{margin:size} dB above"
            if margin > 0
            else "{margin:size} dB short of"
            if margin
            else "no more than"
        )
        + " the {least:g} dB to be exceeded inside the −{depth:g} dB contour"
    ),
    "interpolated": "{finding}, but that is interpolated to the contour's edge: measure with a "
    "finer step",
    "axis_lacks_a_polarisation": "the pattern does not show both polarisations on the axis: "
    "measure the main beam",
    "contour_gap": "{name} has a gap inside the −{depth:g} dB contour: measure there",
    "contour_open": "the −{depth:g} dB contour is not enclosed: measure both polarisations past "
    "it, on a raster or on both sides in three stated planes at least {apart:g}° apart",
    "beam_step_coarse": "the step in the main beam is too coarse: use at most {step:step}",
    # What is assumed
    "assumes_two_cuts": "A pass needs two cuts {apart:g}° or more apart. Left and right of the "
    "axis, one covers all of the table, and the other reaches {near:g}° or the table's end.",
    "assumes_one_cut": "Only cuts within {within:deg} of the {plane:plane} are judged. To pass, "
    "one spans the mask's range on both sides.",
    "assumes_step": "A pass needs a step of at most λ/(4D). Beyond {near:g}°, a step s of up to "
    "λ/(2D) will do, with −20 log cos(π s D / 2λ) added to the upper bound. Cuts in one plane "
    "complete each other, and the same data of one file counts once.",
    "assumes_range_noise": "A pattern's level within {clearance:n} dB of the range's noise floor "
    "cannot fail the antenna.",
    "assumes_peak": "A peak stands at least {prominence:n} dB above the lowest point before "
    "higher ground, on both sides. ITU-R S.732 was not consulted.",
    "assumes_count": lambda edges, **_: (
        "The {percent} % is counted per cut, both sides together, "
        + ("in each window between {edges:all_angles}." if edges else "over the table's range.")
        + " Samples more than λ/(2D) apart cannot fail it."
    ),
    "assumes_orbit_plane": "Up to {orbit.up_to_deg:g}° off axis, only directions within "
    "{orbit.within_deg:g}° of the marked plane are judged. This eases {orbit.eases}.",
    "assumes_enclosure": "To pass, a raster, or three planes at least {apart:g}° apart, enclose "
    "the contour with a step of at most λ/(4D). Levels are interpolated to the contour's edge.",
}
