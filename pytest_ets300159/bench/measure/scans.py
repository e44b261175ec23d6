"""Measuring a spectrum: a quick scan first, then finer ones wherever the judge is in doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.bench import Bench, MeasuringPath
from ...common.errors import BenchError
from ...evidence import Spectrum, SpectrumKey
from ...judge.spectrum.rescan import rules_for, to_rescan
from ...judge.standard import Standard
from ...rf.intervals import Interval, merged, within, without
from ...standards.ets300159 import ETS_300_159, clause_1, clause_6_1
from ..drivers.protocols import Trace
from ..drivers.rig import Arrangement
from ..instruments import Instruments
from ..recording.reader import RawEntry
from ..recording.writer import Writer, noise_gain_db, optional
from .carrier_check import CarrierCheck
from .sweeps import DENSITY, FINE, IN_BAND, NARROW, ON_AXIS, QUICK, Scan

Pass = tuple[Scan, Interval]

_HEADROOM_DB = 3.0
"""What comes this near to a limit is measured finely too, so that the margin is a true one."""
_WIDEST_SPOT_HZ = 50e6
_SMEAR_HZ = 5 * QUICK.rbw_hz
_OVERLAP_HZ = 2 * clause_6_1.ENABLED.bandwidth
_LONGEST_DENSITY_S = 300.0
_TOO_QUIET_DB = 6.0


def first_passes(
    campaign: Campaign, key: SpectrumKey, path: MeasuringPath, spans: Sequence[Interval] | None
) -> list[Pass]:
    """What is swept through `path` before any doubt is known. `spans` are those of a spot check."""
    assert key.carrier_hz is not None
    if key.point == "off_axis":
        return _off_axis_passes(campaign, key, within([path.range], spans or [path.range]))
    if spans:
        return [(ON_AXIS, span) for span in within([path.range], spans)]
    low, high = campaign.equipment.nominated_band(key.carrier_hz)
    in_band = IN_BAND
    if key.state == "carrier_on":
        longest_dwell = _LONGEST_DENSITY_S * DENSITY.step_hz / (high - low)
        in_band = replace(DENSITY, dwell_s=min(DENSITY.dwell_s, longest_dwell))
    # The wide sweeps keep off the carrier: their few samples of it would scatter upwards.
    outside = without([clause_1.SCOPE.transmit_band], [(low - _OVERLAP_HZ, high + _OVERLAP_HZ)])
    inside = [(low - 2 * _OVERLAP_HZ, high + 2 * _OVERLAP_HZ)]
    return [
        (scan, span)
        for scan, intervals in ((in_band, inside), (ON_AXIS, outside))
        for span in within(intervals, [path.range])
    ]


def _off_axis_passes(campaign: Campaign, key: SpectrumKey, spans: Sequence[Interval]) -> list[Pass]:
    """The quick scan keeps off the carrier, which its wide filter would smear over the limit."""
    assert campaign.bench is not None
    assert key.carrier_hz is not None
    quick = [span for span in spans if not key.probe or span[1] - span[0] > _WIDEST_SPOT_HZ]
    low, high = campaign.equipment.nominated_band(key.carrier_hz)
    carrier = [(low - _SMEAR_HZ, high + _SMEAR_HZ)] if key.state == "carrier_on" else []
    quick = without(quick, carrier) if campaign.bench.plan.refine else []
    fine = within(_widened(without(spans, quick), _OVERLAP_HZ), spans)
    return [*((QUICK, span) for span in quick), *_fine_passes(campaign, key, fine)]


def _fine_passes(campaign: Campaign, key: SpectrumKey, spans: Sequence[Interval]) -> list[Pass]:
    """At a step in the limit, a filter of 100 kHz would show a signal on both sides."""
    pieces = [piece for rule in rules_for(ETS_300_159, campaign, key) for piece in rule.pieces]
    edges = [(edge, edge) for piece in pieces for edge in (piece.low, piece.high)]
    passes: list[Pass] = []
    for span in spans:
        narrow = within([span], _widened(edges, 4 * FINE.rbw_hz))
        if narrow and span[1] - span[0] <= _WIDEST_SPOT_HZ:
            narrow = [span]
        passes += [(FINE, each) for each in without([span], narrow)]
        passes += [(NARROW, each) for each in within(_widened(narrow, _OVERLAP_HZ), [span])]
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
    return sum(5 + sum(scan.seconds(span) for scan, span in each) for each in passes)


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
        spectra = self._sweep(arrangement, passes)
        if quick := [span for scan, span in passes if scan is QUICK]:
            doubts = within(_widened(self._doubts(spectra), 3 * QUICK.rbw_hz), quick)
            self._sweep(arrangement, _fine_passes(self._campaign, self._key, doubts))

    def _doubts(self, spectra: Sequence[Spectrum]) -> list[Interval]:
        raised = [replace(each, eirp_dbw=each.eirp_dbw + _HEADROOM_DB) for each in spectra]
        return to_rescan(self._standard, self._campaign, self._key, raised)

    def _sweep(self, arrangement: Arrangement, passes: Sequence[Pass]) -> list[Spectrum]:
        usual, entry = self._instruments.attenuation(arrangement), self._entry(arrangement)
        spectra = []
        for trace in self._traces(passes, usual):
            _require_noise(trace, arrangement.path)
            extra = trace.settings.attenuation_db - usual
            spectra.append(self._writer.add_sweep(trace, arrangement, entry, extra))
        return spectra

    def _traces(self, passes: Sequence[Pass], attenuation_db: float) -> Iterator[Trace]:
        for scan, span in passes:
            for segment in scan.segments(span, self._instruments.bench.analyser.most_points):
                yield self._instruments.sweep(replace(segment, attenuation_db=attenuation_db))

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
