"""Nobody is sent to the antenna, and nothing passes, on the word of a terminal that is wrong."""

import re

import pytest

from pytest_ets300159.bench.safety.mark import Mark
from pytest_ets300159.evidence import PatternKey, SpectrumKey

from .helpers import MID, OFF_AXIS_ON, ON_AXIS_DISABLED, ON_AXIS_ON
from .test_safety import OwnTerminal, by_hook

TRANSMIT, RECEIVE = PatternKey("transmit", MID), PatternKey("receive", 12.625e9)


class Boastful(OwnTerminal):
    """It obeys so many orders to stop, and always reports what it was told."""

    def __init__(self, chamber, obeys):
        stops = iter(range(obeys))
        super().__init__(chamber, on_disable=lambda: next(stops, "ignore"))

    def set_state(self, state):
        self.said = state
        super().set_state(state)

    def state(self):
        return self.said


@pytest.fixture
def manual(lab):
    """A bench on which a person turns the horn."""

    def change(tables):
        by_hook(tables)
        del tables["bench"]["rig"]["co_polar"], tables["bench"]["rig"]["cross_polar"]

    def hands(instruction):
        made.chamber.cross = "cross-polar" in instruction

    made = lab(change=change)
    made.hands = hands
    return made


def measure(made, key):
    return (made.live.patterns if isinstance(key, PatternKey) else made.live.spectra)(key)


def test_a_prompt_says_whether_the_analyser_saw_the_carrier_go(manual):
    manual.terminal = OwnTerminal(manual.chamber)
    assert manual.live.patterns(TRANSMIT).errors == ()
    first, *later = (instruction for instruction, _ in manual.asked)
    assert first.startswith("First check that the terminal is not transmitting")
    assert [each.split(".")[0] for each in later] == ["The analyser saw the carrier go off"] * 2
    manual.assert_safe()


@pytest.mark.parametrize(
    ("key", "obeys"), [(OFF_AXIS_ON, 0), (TRANSMIT, 0), (TRANSMIT, 1), (TRANSMIT, 2)]
)
def test_nobody_goes_to_a_terminal_that_only_says_it_has_stopped(manual, key, obeys):
    manual.terminal = Boastful(manual.chamber, obeys)
    assert measure(manual, key).errors
    assert {state for _, state in manual.asked} == {"disabled"}
    assert "still transmitting" in manual.alarms[0]


def test_nor_in_the_next_run(manual):
    mark = Mark(manual.campaign.bench, manual.campaign.equipment)
    mark.set(was_seen_on=True)
    manual.terminal = Boastful(manual.chamber, 0)
    (error,) = manual.live.patterns(RECEIVE).errors
    assert error.startswith("nobody is sent to the antenna")
    assert str(*mark.own) in error
    assert manual.asked == []


@pytest.mark.parametrize("obeys", [0, 1])
def test_another_error_does_not_hide_a_carrier_that_stays_on(lab, marks, obeys):
    made = lab("overload", by_hook)
    made.terminal = Boastful(made.chamber, obeys)
    (error,) = made.live.spectra(ON_AXIS_ON).errors
    assert ("overloaded" in error) == bool(obeys)
    assert "transmitting" in made.alarms[0]
    assert any(marks.iterdir())


@pytest.mark.parametrize(
    ("key", "reports", "words"),
    [
        (OFF_AXIS_ON, True, "was carrier_on, and now reports disabled"),
        (SpectrumKey("on_axis", "carrier_off", MID), True, "was carrier_off, and now reports"),
        (TRANSMIT, False, "no longer shows"),
    ],
)
def test_a_new_command_does_not_hide_that_the_terminal_tripped(manual, key, reports, words):
    def trip(_):
        if manual.chamber.sweeps == 5:
            manual.chamber.state = "disabled"

    manual.terminal = OwnTerminal(manual.chamber, reports=reports)
    manual.before_sweeps(trip)
    assert re.search(words, *measure(manual, key).errors)


def test_a_recording_is_not_resumed_with_another_terminal(lab, monkeypatch):
    made = lab()
    assert made.live.logs(MID).items
    made.live.release()
    with monkeypatch.context() as patched:
        patched.setattr("pytest_ets300159.bench.drivers.link.Port.identify", lambda _: "KU,2")
        (error,) = made.source(resume=True).spectra(ON_AXIS_DISABLED).errors
        made.live.release()
    assert "this one calls itself 'KU,2'" in error
    assert made.source(resume=True).spectra(ON_AXIS_DISABLED).items
