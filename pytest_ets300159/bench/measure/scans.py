"""Measuring a spectrum: a quick scan first, then finer ones wherever the judge is in doubt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.bench import Bench, MeasuringPath
from ...common.errors import BenchError
from ...evidence import Spectrum, SpectrumKey
from ...judge.spectrum.emissions import Emissions
from ...judge.spectrum.rescan import rules_for, to_rescan
from ...judge.standard import Standard
from ...rf.intervals import Interval, merged, within, without
from ...rf.spectrum.sweep import sweeps_of
from ...standards.ets300159 import ETS_300_159, clause_1
from ..drivers.protocols import Trace
from ..drivers.rig import Arrangement
from ..instruments import Instruments
from ..recording.reader import RawEntry
from ..recording.writer import Writer, noise_gain_db, optional
from .carrier_check import CarrierCheck
from .harmonic import clean_attenuation, harmonic_band
from .sweeps import (
    DENSITY,
    FINE,
    IN_BAND,
    NARROW,
    ON_AXIS,
    OVERLAP_HZ,
    PULSED,
    QUICK,
    Pass,
    Scan,
    error_hz,
)

_HEADROOM_DB = 3.0
"""What comes this near to a limit is measured finely too, so that the margin is a true one."""
_WIDEST_SPOT_HZ = 50e6
_SMEAR_HZ = 5 * QUICK.rbw_hz
_SKIRT_HZ = 3 * QUICK.rbw_hz
_LONGER_HOLD = 3
"""What has been seen once is waited for this many times as long."""
_MOST_PLACED = 24
_LONGEST_DENSITY_S = 300.0
_TOO_QUIET_DB = 6.0


def first_passes(
    campaign: Campaign, key: SpectrumKey, path: MeasuringPath, spans: Sequence[Interval] | None
) -> list[Pass]:
    """What is swept through `path` before any doubt is known. `spans` are those of a spot check."""
    assert campaign.bench is not None
    assert key.carrier_hz is not None
    if key.point == "off_axis":
        return _off_axis_passes(campaign, key, path, within([path.range], spans or [path.range]))
    if spans:
        return [Pass(ON_AXIS, span, span) for span in within([path.range], spans)]
    low, high = campaign.equipment.nominated_band(key.carrier_hz)
    in_band = IN_BAND
    if key.state == "carrier_on":
        longest_dwell = _LONGEST_DENSITY_S * DENSITY.step_hz / (high - low)
        in_band = replace(DENSITY, dwell_s=min(DENSITY.dwell_s, longest_dwell))
    # The wide sweeps keep off the carrier: their few samples of it would scatter upwards.
    outside = without([clause_1.SCOPE.transmit_band], [(low - OVERLAP_HZ, high + OVERLAP_HZ)])
    inside = [(low - 2 * OVERLAP_HZ, high + 2 * OVERLAP_HZ)]
    marked = [edge for band in campaign.bench.plan.intermodulation for edge in band]
    return [
        Pass(scan, span, (*span, *(marked if key.state == "carrier_on" else ())))
        for scan, intervals in ((in_band, inside), (ON_AXIS, outside))
        for span in within(intervals, [path.range])
    ]


def _off_axis_passes(
    campaign: Campaign, key: SpectrumKey, path: MeasuringPath, spans: Sequence[Interval]
) -> list[Pass]:
    """The quick scan keeps off the carrier, which its wide filter would smear over the limit."""
    assert campaign.bench is not None
    assert key.carrier_hz is not None
    plan, steps = campaign.bench.plan, _steps(campaign, key)
    quick = [span for span in spans if not key.probe or span[1] - span[0] > _WIDEST_SPOT_HZ]
    low, high = campaign.equipment.nominated_band(key.carrier_hz)
    carrier = [(low - _SMEAR_HZ, high + _SMEAR_HZ)] if key.state == "carrier_on" else []
    quick = without(quick, carrier)
    fine = within(_widened(without(spans, quick if plan.refine else []), 2 * OVERLAP_HZ), spans)
    held = QUICK.held(plan.burst_sweeps, plan.burst_period)
    return [
        *(Pass(held, span, (*span, *steps)) for span in quick),
        *_fine_passes(fine, steps, path.range),
    ]


def _steps(campaign: Campaign, key: SpectrumKey) -> list[float]:
    """Where the limit changes, or ends."""
    pieces = (piece for rule in rules_for(ETS_300_159, campaign, key) for piece in rule.pieces)
    return [edge for piece in pieces for edge in (piece.low, piece.high)]


def _fine_passes(
    spans: Sequence[Interval], steps: Sequence[float], ends: Sequence[float], scan: Scan = FINE
) -> list[Pass]:
    """At a step in the limit, a filter of 100 kHz would show a signal on both sides."""
    narrow = within(_widened([(step, step) for step in steps], 4 * FINE.rbw_hz), spans)
    edges = (*ends, *(edge for each in narrow for edge in each))
    passes = [Pass(scan, each, edges) for each in without(spans, narrow)]
    if scan is FINE:
        passes += [
            Pass(NARROW, each, steps) for each in within(_widened(narrow, OVERLAP_HZ), spans)
        ]
    return passes


def arrangements(bench: Bench, key: SpectrumKey) -> list[Arrangement]:
    """In the order that needs the fewest changes of horn."""
    paths = [path for path in bench.path if path.point == key.point]
    if key.point == "on_axis":
        return [*map(Arrangement, paths)]
    return [
        Arrangement(path, angle, polarisation == "cross")
        for path in paths
        for polarisation in dict.fromkeys(bench.plan.polarisations)
        for angle in bench.plan.off_axis_angles
    ]


def estimate_s(campaign: Campaign, bench: Bench, key: SpectrumKey) -> float:
    passes = (first_passes(campaign, key, each.path, None) for each in arrangements(bench, key))
    return sum(5 + sum(one.seconds(bench.analyser.most_points) for one in each) for each in passes)


class Scanner:
    def __init__(
        self,
        campaign: Campaign,
        standard: Standard,
        instruments: Instruments,
        writer: Writer,
        key: SpectrumKey,
    ) -> None:
        self._campaign, self._standard, self._key = campaign, standard, key
        self._instruments, self._writer = instruments, writer
        self._harmonic: tuple[Interval, float] | None = None
        """A band that needs more attenuation in the present arrangement, and how much."""

    def measure(self, spans: Sequence[Interval] | None = None) -> None:
        instruments, key = self._instruments, self._key
        assert key.carrier_hz is not None
        check = CarrierCheck(instruments, self._writer, key.carrier_hz)
        shows: dict[str, bool] = {}
        with check.holding(key.state):
            for each in arrangements(instruments.bench, key):
                if passes := first_passes(self._campaign, key, each.path, spans):
                    if _should_show(each.path, key.carrier_hz) and not shows.get(each.path.name):
                        shows[each.path.name] = check.shows_through(each)
                    instruments.arrange(each, key.state, key.carrier_hz)
                    self._scan(each, passes)
            if blind := [name for name, is_seen in shows.items() if not is_seen]:
                raise BenchError(
                    f'the carrier does not show through the path "{blind[0]}": check its cables, '
                    "or set notch = true if a filter takes the carrier out"
                )

    def _scan(self, arrangement: Arrangement, passes: Sequence[Pass]) -> None:
        """What may be over a limit is swept with RMS, and what that misses is waited for."""
        plan, steps = self._instruments.bench.plan, _steps(self._campaign, self._key)
        self._harmonic = self._own_harmonic(arrangement, passes)
        quick = [each for each in passes if each.scan.detector == "peak"]
        coarse = self._sweep(arrangement, quick)
        fine = self._sweep(arrangement, [each for each in passes if each not in quick])
        if not coarse:
            return
        spans = [each.span for each in quick]
        ends = [edge for span in spans for edge in span]
        if plan.refine:
            if self._key.state == "carrier_on":
                roughly = within(_misplaced_peaks(coarse), spans)
                coarse += self._sweep(arrangement, [Pass(QUICK, each, steps) for each in roughly])
            near = _where_to_look(self._doubts(coarse, _HEADROOM_DB), coarse)
            if not near:
                return
            fine += self._sweep(arrangement, _fine_passes(within(near, spans), steps, ends))
        if lost := self._doubts(coarse + fine):
            lost = without(lost, _where_to_look(self._doubts(fine), coarse))
            held = PULSED.held(_LONGER_HOLD * plan.burst_sweeps, _LONGER_HOLD * plan.burst_period)
            near = within(_where_to_look(lost, coarse), spans)
            self._sweep(arrangement, _fine_passes(near, steps, ends, held))

    def _doubts(self, spectra: Sequence[Spectrum], headroom_db: float = 0.0) -> list[Interval]:
        raised = [replace(each, eirp_dbw=each.eirp_dbw + headroom_db) for each in spectra]
        return to_rescan(self._standard, self._campaign, self._key, raised)

    def _own_harmonic(
        self, arrangement: Arrangement, passes: Sequence[Pass]
    ) -> tuple[Interval, float] | None:
        instruments, key = self._instruments, self._key
        assert key.carrier_hz is not None
        band = harmonic_band(instruments.equipment, key.carrier_hz)
        if key.state != "carrier_on" or not within([band], (each.span for each in passes)):
            return None
        clean = clean_attenuation(instruments, self._writer, arrangement, band)
        return (band, clean) if clean > instruments.attenuation(arrangement) else None

    def _sweep(self, arrangement: Arrangement, passes: Sequence[Pass]) -> list[Spectrum]:
        instruments, entry = self._instruments, self._entry(arrangement)
        usual = instruments.attenuation(arrangement)
        band, clean = self._harmonic or ((), usual)
        spectra = []
        for each in passes:
            apart = each._replace(edges=(*each.edges, *band))
            for wanted in apart.segments(instruments.analyser.most_points):
                sees_it = band and wanted.start_hz < band[1] and wanted.stop_hz > band[0]
                trace = instruments.sweep(
                    replace(wanted, attenuation_db=clean if sees_it else usual)
                )
                _require_noise(trace, arrangement.path)
                extra = trace.settings.attenuation_db - usual
                spectra.append(self._writer.add_sweep(trace, arrangement, entry, extra))
        return spectra

    def _entry(self, arrangement: Arrangement) -> RawEntry:
        key, plan = self._key, self._instruments.bench.plan
        entry: RawEntry = {
            "point": key.point,
            "state": key.state,
            "carrier": f"{key.carrier_hz!r} Hz",
            "probe": key.probe,
            **optional(plan.frequency_uncertainty, "frequency_uncertainty", "Hz"),
        }
        if key.point == "off_axis":
            entry["angle"] = f"{arrangement.angle_deg!r} deg"
            entry["polarisation"] = "cross" if arrangement.is_cross_polar else "co"
        elif key.state == "carrier_on" and plan.intermodulation:
            entry["intermodulation"] = [
                [f"{e!r} Hz" for e in band] for band in plan.intermodulation
            ]
        return entry


def _where_to_look(doubts: Sequence[Interval], coarse: Sequence[Spectrum]) -> list[Interval]:
    """As far to each side as any sweep that shows a doubt may have misplaced it."""
    places = []
    for start, stop in (each.frequency_hz[[0, -1]] for each in coarse):
        reach = error_hz(stop - start) + _SKIRT_HZ
        places += _widened(within(_widened([(start, stop)], reach), doubts), reach)
    return merged(places)


def _misplaced_peaks(coarse: Sequence[Spectrum]) -> list[Interval]:
    """Where the highest spurs of the wide sweeps lie. The hunt needs each to a megahertz."""
    peaks = []
    for spectrum in coarse:
        if (error := error_hz(float(np.ptp(spectrum.frequency_hz)))) < QUICK.rbw_hz / 2:
            continue
        for sweep in sweeps_of([spectrum], 0):
            found = Emissions(sweep)
            tops = found.tops[found.stands_out[found.tops]]
            peaks += [(sweep.level[top], sweep.centre[top], error + _SKIRT_HZ) for top in tops]
    highest = sorted(peaks, reverse=True)[:_MOST_PLACED]
    return _widened([(hertz - reach, hertz + reach) for _, hertz, reach in highest], 0)


def _widened(intervals: Sequence[Interval], by_hz: float) -> list[Interval]:
    return merged((round(low - by_hz, -3), round(high + by_hz, -3)) for low, high in intervals)


def _require_noise(trace: Trace, path: MeasuringPath) -> None:
    """A sweep that is quieter than the path's own noise did not come through its amplifier."""
    if path.noise_in_1_hz is None:
        return
    expected = path.noise_in_1_hz + 30 + noise_gain_db(trace.settings)
    if (short := expected - float(np.median(trace.level_dbm))) > _TOO_QUIET_DB:
        raise BenchError(
            f'the path "{path.name}" is {short:.0f} dB quieter than its noise_in_1_hz: '
            "check that figure, the amplifier's supply and the cables"
        )


def _should_show(path: MeasuringPath, carrier_hz: float) -> bool:
    """The carrier proves that an off-axis path is connected, if it can pass through it."""
    return (
        path.point == "off_axis" and not path.notch and path.range[0] < carrier_hz < path.range[1]
    )
