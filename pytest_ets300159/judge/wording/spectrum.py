"""The sentences on spectra, the carrier's bandwidth and its drift."""

from __future__ import annotations

from .styles import Sentences

_BOUND = {None: "", "lower": "at least ", "upper": "up to "}

LABELS = {
    "occupied_bandwidth_hz": "Occupied bandwidth",
    "frequency_error_hz": "Worst logged error",
    "ageing_hz": "Ageing added",
    "emission_width_hz": "Emission",
}

SENTENCES: Sentences = {
    # What is demanded
    "demands_spectrum": "{rule.table.name}: EIRP in any {rule.bandwidth:hz}, "
    "{is_outside:outside|including} the nominated band and {place}. The lower limit holds at a "
    "transition.",
    "off_axis": "more than {angle:deg} off axis",
    "on_axis": "on the axis",
    "spectrum_row": "{span:span}: {row:formula} {unit}",
    "demands_sum": "In {summed.bands:spans}, signals over the table may sum to {summed.total:g} "
    "{unit} in any {summed.window:hz}",
    "demands_on_axis": "On-axis EIRP in any {rule.bandwidth:hz} from {rule.table.extent:span}, "
    "outside the nominated band",
    "demands_in_states": "{states:states}: {row:formula} dBW",
    "demands_near_in": "In the {width:hz} centred on the carrier: {dbw:g} − 10 log N dBW\n"
    "Elsewhere: {row:formula} dBW",
    "with_n": "N = {n}{is_left_out:; intermodulation products are left out|}",
    "demands_in_band": "{rule.states:states}: on-axis EIRP at most {row:formula} dBW in any "
    "{rule.bandwidth:hz} inside the nominated band",
    # A level against its limit
    "level": lambda bound, **_: _BOUND[bound] + "{level:level} {unit}",
    "limit": "{limit:n2} {unit}",
    "against_limit": "{level} at {at:at} is {margin:side} {name} ({limit}{boundary})",
    "laxer_limit": "; the laxer of the two limits that its bin touches",
    "at_transition": "; the lower limit holds at a transition",
    "against_threshold": "{level} at {at:at} is {margin:side} {summing.name} ({limit}), above "
    "which the signals in {summing.window_hz:hz} sum to more than {total}",
    "one_signal": "a signal of {level} at {at:at} is {margin:side} {name} ({limit})",
    "signal_sum": "{count} signals within {summing.window_hz:hz} at {at:at} sum to {level}, "
    "{margin:side} {name} ({limit})",
    "lower_bound_only": "{name}{name:; |}lower bound only: the true level may be higher",
    "may_be_nominated": "{failure}, but may be in the nominated band: give the entry's carrier",
    # Where there is no upper bound
    "no_data": "no data from {where:spans}{why}: measure there",
    "blank_levels": "{name} has no level at some frequencies",
    "no_upper_bound": "no upper bound from {where:spans}: {cause}",
    "unknown_rbw": 'the RBW is unknown: give it, like rbw = "100 kHz"',
    "unknown_detector": 'the detector is unknown: give detector = "peak", "rms" or "sample"',
    "detector_reads_low": "the {detector:hyphens} detector can read low: use peak or RMS",
    "sparse_samples": "a sample detector with a step of {step:hz3} and an RBW of {rbw:hz} misses "
    "what lies between its samples: use the peak detector, or a step of at most the RBW",
    "overloaded": "it was overloaded or uncalibrated: measure again",
    "zero_watts": "every reading is zero watts: check the file's unit and trace",
    "all_left_out": "the ranges that are left out cover the whole band: narrow them",
    "mask_in_nominated_band": "the mask lies inside the nominated band: add "
    "include_nominated_band = true",
    "spot_check_outside": "this spot check lies outside the mask",
    # Where the bounds lie on both sides of the limit
    "doubt": "{level}, but {cause}: {remedy}",
    "intervals": "{where:spans}",
    "place": "{at:at}",
    "merged": "the scan does not tell the signals apart",
    "merged_with": "the scan does not tell the signals apart, or from the {band}",
    "near_noise_floor": "the reading is too near the set-up's noise floor",
    "straddles": "its bin, {step:hz3} wide, straddles a boundary",
    "unsettled": "an RBW of {rbw:hz} and a step of {step:hz3} do not settle the power in "
    "{bandwidth:hz}",
    "measure_finer": "measure {where} again with the RMS detector, an RBW of at most "
    "{bandwidth:hz} and a step of at most a quarter of the RBW",
    "not_found_again": "the sweep in {name} does not find it again, so it may be "
    "intermittent or pulsed, or lie beside where it showed",
    "no_final_for_it": "no final in {name} settles it: the nearest is too low to be the same "
    "emission, lies on another peak, or does not give the sum of a broad one",
    "seek_again": "measure {where} again with the peak detector and maximum hold, over a span "
    "that shows the floor on both "
    "sides{is_floor:. If it is the set-up's own noise, give the entry's noise_floor|}",
    "settled_lower": "{name} reads {margin:side} the limit at {at:at}, and a lower reading "
    "settles that. If it was a pulsed or intermittent line, it fails: confirm it with the peak "
    "detector and maximum hold",
    "taken_for_a_line": "the signal at {at:at} is summed as one line, though the bins of {name} "
    "are too wide to show that: sweep across it with RMS",
    "beside_transition": "{name} shows a signal at {at:at} that the limit beyond {edge:hz} would "
    "not "
    "allow, and its frequency may be out by as much: measure that in a narrow span",
    "may_be_crest": "if the emission at {at:at} is noise, the peak detector reads it up to "
    "{crest:g} dB high: an RMS sweep across all of it would show",
    "pulsed_or_noise": "its final is so much lower that it is either pulsed, and fails, or broad "
    "noise",
    "no_sweep": "{names}: under {fewest} points, further apart than the RBW, are no sweep and "
    "cover only an RBW each: if each row is an emission at its maximum, add finals = true",
    "rest_of_bin": "a coarse reading was found again, but the finer sweep leaves out "
    "{where:spans} of its bin, where another as strong could hide: sweep there too",
    "in_setup": "{finding} [{setup:setup}]",
    "several_lines": "the margin at {at:at} is under {more:g} dB, which several lines in one "
    "{bandwidth:hz} can hold above an RMS reading: measure there with a narrower RBW",
    "near_in_overstated": "this passes only in a near-in band set by the declared occupied "
    "bandwidth, {declared:hz}; by the measured {measured:hz3}, {otherwise}: correct the "
    "declaration",
    "lower_the_floor": "lower the noise floor and measure {where} again",
    # The carrier, and how it was measured
    "mistuned": "the carrier, {carrier:hz}, is outside the declared transmit band: correct it, or "
    "measure inside the band",
    "intermodulation": "{band:span} is left out as intermodulation",
    "other_rbw": "{name} was measured with an RBW of {rbw:hz}, not {wanted:hz}",
    "assumes_noise_floor": "A reading within {clearance:n} dB of the set-up's noise floor cannot "
    "fail the terminal.",
    "assumes_reading": "A reading with an RBW equal to the reference bandwidth is taken as the "
    "power in it.",
    "assumes_found_again": "A reading stands until a finer sweep in the same direction accounts "
    "for it: a line to {line:g} dB, or noise by its bandwidth and up to {crest:g} dB of crest. "
    "RMS replaces a peak reading only for an emission wider than {broad} reference bandwidths; a "
    "line that reads lower is taken to be pulsed.",
    "assumes_finals": "Each final is an emission's maximum over direction and polarisation. It "
    "replaces the pre-scan peak that it lies on, unless it is over {crest:g} dB lower than noise "
    "at that peak would be.",
    # Its bandwidth
    "demands_bandwidth": "Nominated bandwidth (declared: {nominated:hz}) at most "
    "{rule.times_occupied:g} × the occupied ({percent:g} %) bandwidth",
    "occupied_bandwidth_hz": "{value:hz3} ({basis})",
    "bandwidth": "the nominated bandwidth, {nominated:hz}, is {holds:within|more than} "
    "{rule.times_occupied:g} × the {basis} occupied bandwidth of {value:hz3}",
    "declared_wider": "the declared occupied bandwidth, {declared:hz}, is wider than the measured "
    "one, and it sets the width of the near-in band of {id}",
    "within_filter_width": "the margin is within the filter's own width: use a narrower RBW",
    "carrier_unresolved": "the on-axis spectrum does not resolve the carrier",
    "carrier_narrow": "the carrier is at most about {width:hz1} wide, far from its declared "
    "bandwidth: measure it modulated, with a narrower RBW and step",
    "assumes_resolved": "A sweep resolves the carrier if it shows both flanks 20 dB down, and the "
    "carrier is at least {bins} RBWs and steps wide. The noise floor is taken off before "
    "integrating.",
    # Its drift
    "demands_drift": "Shifted either way by its worst frequency error over {rule.days:g} days, "
    "all of the emission that is over {rule.spurious.near_in.dbw:g} − 10 log N dBW in "
    "{rule.spurious.bandwidth:hz} stays inside the nominated {nominated:hz}",
    "no_log": "no frequency log was given: add a [[frequency_log]]",
    "log_and_spectrum_apart": "no carrier has both a log and an on-axis spectrum: measure both at "
    "one carrier",
    "drift": "a drift of {total:hz3}{with_ageing: with ageing|}",
    "stays_in": "the emission reaches {reach:hz3} from the carrier, and {drift} leaves it "
    "{by:hz3} inside the nominated band",
    "drifts_out": "the emission reaches at least {reach:hz3} from the carrier, and {drift} takes "
    "it {by:hz3} outside the nominated band",
    "edges_unseen": "the on-axis spectrum does not show where the emission ends: measure "
    "{span:span} with the RMS detector, an RBW of {rbw:hz} and a fine step",
    "in_log_uncertainty": "the margin lies within the log's uncertainty of {uncertainty:hz}: "
    "measure against a better frequency reference",
    "log_uncertainty_unstated": "a guard band needs the uncertainty of {names}: add it, "
    'like "20 Hz"',
    "needs_ageing": "{lack}: log for {needed:g} days with no gap of over {gap:g}, or give the "
    'ageing per month{is_zero:, which is never zero|}, like ageing = "0.1 ppm"',
    "log_short": "the log covers {days:n2} days",
    "log_gap": "the log has a gap of {days:n2} days",
    "log_untimed": "{name} has no times",
    "drifts_may_add": "the logs together allow a drift of {total:hz3}, which leaves the nominated "
    "band",
    "month_may_add": "the month's log changes by {change:hz3}, which is added to a short log or a "
    "climate table{is_stated: in place of the smaller stated ageing|}: log a month at a steady "
    "temperature{is_stated:|, to show the ageing alone}",
    "offset_may_add": "at room temperature {name} disagrees with the timed log, whose offset adds "
    "{by:hz3} to it: give the table's readings as measured, against the same reference",
    "assumes_month_for_ageing": "The change over the month's log is more than any stated ageing, "
    "so it is added to the errors of shorter logs and climate tables, in the upper bound only.",
    "assumes_offset": "A climate table disagrees with the timed log at room temperature, so its "
    "swing is added to that log's offset, in the upper bound only.",
    "assumes_stated_ageing": "No log shows the month, so the stated ageing is taken on trust.",
    "row": "data row {row}",
    "timed_row": "data row {row} (day {day:n2})",
    "worst_reading": "the worst error, {error:hz3}, is in {row} of {name}",
    "log_of_other_carrier": "all of {name} lies outside the nominated band, at about {typical:hz}: "
    "if it is the log of another carrier, correct the entry's carrier",
    "log_coarse": "the last digit of {name} is worth {digit:hz3}, which is more than the margin: "
    "export the readings with more digits",
    "log_frozen": "{name} holds {count} identical readings in a row: check that the counter was "
    "not frozen, and that its readings were not rounded",
    "log_steeper": "{name} drifts steadily, by {change:hz3} a month, but the stated ageing is "
    "{ageing:hz3}: check it, or log for the whole month",
    "single_reading": "a single reading shows no drift: log the frequency over time",
    "log_blanks": "{name} has no possible frequency in {count} of its rows, {rows}: delete a row "
    "that is a known dropout of the counter; otherwise find out why, and log again",
    "frequency_error_hz": "{value:hz3}",
    "ageing_hz": "{value:hz3}",
    "emission_width_hz": "{edges:span}",
    "assumes_edges": "The emission's edges are sought in the nominated band, and in as much of "
    "the near-in band as was measured.",
    "assumes_drift": "The drift logged at {logged:hz} is applied to the emission measured at "
    "{measured:hz}.",
}
