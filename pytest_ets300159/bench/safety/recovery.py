"""The first thing done on a bench: disabling a terminal that an earlier run left marked."""

from __future__ import annotations

import contextlib

from ...campaign import Campaign
from ...common.errors import BenchError
from ..drivers.exchanges import redactor
from ..drivers.link import Port
from ..drivers.protocols import Surroundings
from ..drivers.terminals import CONTROLS
from ..events import Alarm, Caution, Recovered
from . import interrupts
from .lock import lock_bench
from .mark import Entry, Mark
from .transmitter import Transmitter


def recover(campaign: Campaign, surroundings: Surroundings) -> list[Alarm | Caution | Recovered]:
    """Returns what there is to say. With no mark, nothing is connected."""
    bench = campaign.bench
    assert bench is not None
    with contextlib.ExitStack() as held:
        try:
            mark = Mark(bench, campaign.equipment)
            if not (mark.own or mark.others):
                return []
            held.enter_context(lock_bench(bench))
        except BenchError:  # the mark is a live run's, and whoever next needs the bench is told
            return []
        mark = Mark(bench, campaign.equipment)  # a guardian may have added to it meanwhile
        others = [
            Caution(f"{_story(entry)}, so it may be transmitting: check it, then delete {path}")
            for path, entry in mark.others.items()
        ]
        return [*([_disable(campaign, surroundings, mark)] if mark.own else []), *others]


def _disable(
    campaign: Campaign, surroundings: Surroundings, mark: Mark
) -> Alarm | Caution | Recovered:
    bench = campaign.bench
    assert bench is not None
    path, entry = next(iter(mark.own.items()))
    port = Port("terminal", bench.terminal, bench)
    try:
        with interrupts.put_off(), contextlib.closing(port):
            terminal = CONTROLS[bench.terminal.control](port, bench, surroundings)
            transmitter = Transmitter(terminal, bench, campaign.equipment, mark)
            with contextlib.suppress(BenchError):  # a half-sent command may spoil the first try
                transmitter.disable()
            transmitter.disable()
    except BenchError as error:
        return Alarm(
            f"the terminal may still be transmitting: {_story(entry)} (the mark is {path}), and "
            f"it cannot be disabled now: {redactor(bench)(str(error))}"
        )
    if transmitter.is_known_disabled:
        return Recovered(f"{_story(entry)}. It has now been disabled, and confirms that")
    return Caution(
        f"{_story(entry)}. It has now been told to stop, but may be transmitting until the "
        f"analyser shows its carrier go: check it, then measure it or delete {path}"
    )


def _story(entry: Entry) -> str:
    seen = ", and the analyser showed a carrier that should have gone" if entry.was_seen_on else ""
    guardian = f"; its guardian {entry.guardian}" if entry.guardian else ""
    return (
        f"a run that had {entry.unit} transmitting at {entry.since} ended before that was "
        f"confirmed off{seen}{guardian}"
    )
