"""What the bench announces, and that no listener can endanger it."""

import pytest

from pytest_ets300159.bench.console import ConsoleLines
from pytest_ets300159.bench.events import Advanced, Begun, Done, Progress, Prompt

from .helpers import MID, ON_AXIS_DISABLED
from .test_safety import OwnTerminal, by_hook


def test_a_measurement_is_announced_from_beginning_to_end(lab):
    made, heard = lab(), []
    made.subscribers.append(heard.append)
    made.source().expect([MID, ON_AXIS_DISABLED])
    made.live.logs(MID)
    begun, *advances, done = heard
    assert type(begun) is Begun
    assert (begun.progress.number, begun.progress.total, begun.progress.share) == (1, 2, 0)
    assert {type(each) for each in advances} == {Advanced}
    assert advances[-1].progress.share == 1
    assert done == Done("frequency log at 14.25 GHz", None)


def test_a_measurement_that_fails_is_done_with_its_error(lab):
    made, heard = lab("dead-transmitter"), []
    made.subscribers.append(heard.append)
    (error,) = made.source().logs(MID).errors
    assert heard[-1].error == error


@pytest.mark.parametrize("raised", [ZeroDivisionError, SystemExit])
def test_a_broken_subscriber_does_not_keep_the_operator_from_switching_off(lab, raised):
    def by_hand(tables):
        tables["bench"]["terminal"] = {"control": "operator", "eirp": "46 dBW", "settle": "0 s"}

    def hands(instruction):
        made.chamber.state = "carrier_on" if "carrier on" in instruction else "disabled"

    def broken(event):
        raise raised

    made, heard = lab(change=by_hand), []
    made.hands, made.subscribers = hands, [broken, heard.append]
    assert made.source().logs(MID).items
    made.assert_safe()
    assert [each for each in heard if type(each) is Prompt] == [Prompt(a) for a, _ in made.asked]


def test_a_broken_subscriber_does_not_hide_the_alarm(lab, caplog):
    made = lab(change=by_hook, timeout_s=0.3)
    made.terminal = OwnTerminal(made.chamber, on_disable=lambda: "ignore")
    made.subscribers.append(lambda event: 1 / 0)
    made.source().logs(MID)
    assert "transmitting" in made.alarms[0]
    assert "broke down on Alarm" in caplog.text


def test_the_console_repeats_itself_once_a_minute(monkeypatch):
    said = []
    console = ConsoleLines(said.append, said.append)
    for now, event in (
        (1000, Begun("a cut", Progress(2, 5, 0.0, 7200))),
        (1059, Advanced("a cut", Progress(2, 5, 0.2, 3000))),
        (1061, Advanced("a cut", Progress(2, 5, 0.25, 600))),
        (1062, Done("a cut", None)),
        (1063, Begun("a spot check", None)),
    ):
        monkeypatch.setattr("time.monotonic", lambda now=now: now)
        console(event)
    assert said == [
        "measuring [2/5] a cut (about 2.0 h left)",
        "measuring [2/5] a cut, 25% (about 10 min left)",
        "measuring a spot check",
    ]
