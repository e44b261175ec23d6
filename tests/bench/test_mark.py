"""The mark is on the disk whenever the terminal may be on, and the next run acts on it."""

import pytest

from pytest_ets300159.bench.safety.mark import Mark

from .helpers import MID, ON_AXIS_DISABLED, edit
from .test_safety import OwnTerminal, by_hook


def mark_of(made):
    return Mark(made.campaign.bench, made.campaign.equipment)


def warnings(made):
    return [line for line in made.said if line.startswith("WARNING")]


def test_it_is_there_before_the_carrier_and_until_that_is_confirmed_off(lab, marks):
    class Watched(OwnTerminal):
        def set_state(self, state):
            seen.append((state, any(marks.glob("*.json"))))
            super().set_state(state)

    made, seen = lab(change=by_hook), []
    made.terminal = Watched(made.chamber)
    assert made.live.logs(MID).items
    assert seen == [("disabled", False), *[("carrier_on", True), ("disabled", True)] * 2]
    assert not any(marks.iterdir())


def test_nothing_transmits_if_it_cannot_be_written(lab, monkeypatch):
    def refuse(path, content):
        raise OSError("read-only")

    monkeypatch.setattr("pytest_ets300159.bench.safety.mark.write_atomically", refuse)
    made = lab()
    assert "would leave no mark" in made.live.logs(MID).errors[0]
    assert "carrier_on" not in dict(made.bench.terminal_port.history)


def test_without_a_folder_of_the_users_own_it_goes_to_the_temporary_one(
    lab, marks, monkeypatch, tmp_path
):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    marks.parent.mkdir(parents=True)
    marks.touch()
    made = lab()
    mark_of(made).set()
    assert [path.parent for path in mark_of(made).own] == [tmp_path]


@pytest.mark.parametrize("is_damaged", [False, True])
def test_the_next_run_disables_the_terminal_and_says_so(lab, marks, is_damaged):
    made = lab()
    mark_of(made).set()
    (path,) = marks.iterdir()
    assert "127.0.0.1" not in path.read_text()
    if is_damaged:
        path.write_bytes(b"\0\xff")
    made.chamber.state = "carrier_on"
    made.bench.servers["analyser"].close()
    made.live.logs(MID)
    assert "It has now been disabled" in warnings(made)[0]
    assert (made.chamber.state, path.exists()) == ("disabled", False)


def test_a_terminal_that_cannot_report_stays_marked_until_the_analyser_confirms(lab, marks):
    made = lab(change=lambda tables: tables["bench"]["terminal"].pop("state_query"))
    mark_of(made).set()
    seen = []
    made.before_sweeps(lambda _: seen.append(any(marks.iterdir())))
    assert made.live.logs(MID).items
    assert "may be transmitting" in warnings(made)[0]
    assert all(seen)
    assert not any(marks.iterdir())


def test_a_terminal_that_was_caught_out_cannot_clear_it(lab, marks):
    class Boastful(OwnTerminal):
        def set_state(self, state):
            self.said = state
            super().set_state(state)

        def state(self):
            return self.said

    made = lab(change=by_hook)
    made.terminal = Boastful(made.chamber, on_disable=lambda: "ignore")
    assert made.live.spectra(ON_AXIS_DISABLED).errors
    made.live.release()
    assert (made.terminal.said, mark_of(made).was_seen_on) == ("disabled", True)

    made.terminal.on_disable = None
    assert made.source(resume=True).spectra(ON_AXIS_DISABLED).items
    assert "should have gone. It has now been told to stop" in warnings(made)[0]
    assert not any(marks.iterdir())


def test_another_terminals_mark_is_warned_of_and_kept(lab, marks):
    made = lab()
    mark_of(made).set()
    edit(made.path, by_hook)
    edit(made.path, lambda tables: tables["equipment"].update(serial="SIM-2"))
    made.terminal = OwnTerminal(made.chamber)
    assert made.source().logs(MID).items
    (path,) = marks.iterdir()
    assert "SIM-0001" in warnings(made)[0]
    assert str(path) in warnings(made)[0]


def test_the_mark_of_a_run_that_is_alive_is_left_alone(lab):
    def second_run(_):
        if not errors:
            errors.extend(made.source(folder=made.folder.with_name("second")).logs(MID).errors)

    made, errors = lab(), []
    made.before_sweeps(second_run)
    assert made.live.logs(MID).items
    assert "another run is using" in errors[0]
    assert warnings(made) == []
