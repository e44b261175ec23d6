"""What is demanded of every analyser, ours or a laboratory's own, before a trace is believed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...campaign.bench import AnalyserSetup
from ...common import display
from ...common.errors import BenchError
from .protocols import InstrumentFault, SweepSettings, Trace

_PLAUSIBLE_DBM = (-300.0, 100.0)
_ROUNDING = 0.1
"""Filters are made, and sweep times rounded, in steps of up to this share."""
_ATTENUATOR_DB = 5.0
"""Half the coarsest step."""
_REACH = "check that it can do that, and that nothing else is using it"


class Sweeper:
    """The analyser as the bench sees it."""

    reference: str | None = None
    """Its word for the source of its frequency reference, if it has said."""
    if_too_quick = _REACH
    """The remedy for a sweep that is shorter than was asked."""

    def __init__(self, setup: AnalyserSetup) -> None:
        self.setup = setup

    @property
    def most_points(self) -> int:
        return self.setup.most_points

    def identify(self) -> str:
        """Changes no setting."""
        raise NotImplementedError

    def prepare(self) -> None:
        """Raises unless it is fit to measure."""

    def close(self) -> None:
        """Put back whatever lasting setting was changed."""

    def sweep(self, wanted: SweepSettings) -> Trace:
        """What the analyser does not hold by itself is held here."""
        held = self._checked(wanted)
        while held.settings.count < wanted.count and not (held.overloaded or held.uncalibrated):
            more, count = self._checked(wanted), held.settings.count
            if replace(more.settings, count=count) != held.settings:
                raise self.changed()
            settings = replace(held.settings, count=count + more.settings.count)
            level = np.maximum(held.level_dbm, more.level_dbm)
            held = replace(more, settings=settings, level_dbm=level)
        return held

    def fault(self, problem: str) -> InstrumentFault:
        """After which nothing is assumed of its settings."""
        raise NotImplementedError

    def changed(self) -> InstrumentFault:
        return self.fault(
            "changed its settings during a sweep: check that nothing else is using it"
        )

    def _sweep(self, wanted: SweepSettings) -> Trace:
        raise NotImplementedError

    def _checked(self, wanted: SweepSettings) -> Trace:
        trace = self._sweep(wanted)
        if difference := next(_differences(wanted, trace.settings, self.if_too_quick), None):
            raise BenchError(f"the analyser reads back {difference}")
        (low, high), levels = _PLAUSIBLE_DBM, trace.level_dbm
        # Numbers in the wrong byte order are huge or tiny, and raise no error.
        is_plausible = (levels > low) & (levels < high) & ((np.abs(levels) > 1e-20) | (levels == 0))
        if levels.shape != (trace.settings.points,) or not is_plausible.all():
            raise self.fault(
                f"gave {int(is_plausible.sum())} plausible levels for a sweep of "
                f"{trace.settings.points} points: check that nothing else is using it"
            )
        return trace


def _differences(wanted: SweepSettings, actual: SweepSettings, if_too_quick: str) -> Iterator[str]:
    """Beyond what rounding explains. An analyser may clip a setting and report no error."""
    hertz, reach = display.hertz, _REACH
    slack = (wanted.stop_hz - wanted.start_hz) / (wanted.points - 1) / 2 + wanted.rbw_hz / 100
    for end, asked, found in (
        ("start", wanted.start_hz, actual.start_hz),
        ("stop", wanted.stop_hz, actual.stop_hz),
    ):
        if abs(found - asked) > slack:
            yield f"a {end} of {hertz(found, 9)}, not {hertz(asked, 9)}: {reach}"
    if actual.points < wanted.points:
        yield f"{actual.points} points, not {wanted.points}: lower most_points in [bench.analyser]"
    if abs(actual.rbw_hz / wanted.rbw_hz - 1) > _ROUNDING:
        yield f"an RBW of {hertz(actual.rbw_hz)}, not {hertz(wanted.rbw_hz)}: {reach}"
    if actual.vbw_hz is not None and actual.vbw_hz < actual.rbw_hz:
        yield f"a VBW of {hertz(actual.vbw_hz)}, which is under the RBW and lowers peaks: {reach}"
    if actual.detector != wanted.detector:
        yield f"the detector {actual.detector!r}, not {wanted.detector!r}: {reach}"
    if actual.sweep_time_s < (1 - _ROUNDING) * wanted.sweep_time_s:
        times = f"{actual.sweep_time_s:g} s, not {wanted.sweep_time_s:g} s"
        yield f"a sweep time of {times}: {if_too_quick}"
    if abs(actual.attenuation_db - wanted.attenuation_db) > _ATTENUATOR_DB:
        yield f"{actual.attenuation_db:g} dB of attenuation, not {wanted.attenuation_db:g}: {reach}"
    if not 1 <= actual.count <= wanted.count:
        yield f"a count of {actual.count} sweeps, not {wanted.count}: {reach}"
