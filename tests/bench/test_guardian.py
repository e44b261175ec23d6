"""The carrier goes off however the run ends. Each test here starts real processes."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import filelock
import pytest

from pytest_ets300159.bench.safety import guardian
from pytest_ets300159.bench.safety.lock import guardian_locks, lock_bench
from pytest_ets300159.bench.safety.mark import Mark

from .helpers import MID, edit
from .test_safety import OwnTerminal, by_hook

pytestmark = pytest.mark.usefixtures("guarded")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX processes")


def wait_for(condition):
    """The limit only keeps a failure from hanging the suite."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_guarded(made):
    try:
        with filelock.FileLock(guardian_locks(made.campaign.bench)[0], timeout=0):
            return False
    except filelock.Timeout:
        return True


def guardian_of(made):
    bench = made.campaign.bench
    started = guardian.Guardian(bench, Mark(bench, made.campaign.equipment))
    made.stack.callback(started.end, dismissed=True)
    started.ensure()
    return started


@contextlib.contextmanager
def doomed_run(made):
    """Yields when its carrier is on and its positioner strains."""
    with subprocess.Popen(
        [sys.executable, Path(__file__).with_name("doomed_run.py"), made.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as run:
        try:
            chamber = made.chamber
            wait_for(lambda: run.poll() or (chamber.turntable.moving and chamber.sweeps_on_air))
            assert (run.poll(), chamber.state) == (None, "carrier_on")
            yield run
        finally:
            run.kill()


def jammed(lab):
    def slow_polls(tables):
        tables["bench"]["positioner"]["poll"] = "20 ms"

    return lab("stuck-positioner", slow_polls, timeout_s=60)


def wait_until_safe(made):
    wait_for(lambda: not is_guarded(made))
    assert (made.chamber.state, made.chamber.turntable.moving) == ("disabled", False)


def test_after_a_kill_on_ports_that_take_one_connection(lab):
    made = jammed(lab)
    for server in made.bench.servers.values():
        server.habits.one_at_a_time = True
    with doomed_run(made) as run:
        run.kill() if sys.platform == "win32" else os.killpg(run.pid, signal.SIGKILL)
        run.wait()
        with lock_bench(made.campaign.bench):  # a later run waits for the guardian to end
            assert not is_guarded(made)
            assert (made.chamber.state, made.chamber.turntable.moving) == ("disabled", False)
    made.chamber.fault = None
    made.source(folder=made.folder.with_name("next")).logs(MID)
    assert "its guardian disabled it" in made.said[1]


def test_after_os_exit_and_without_holding_the_runs_pipes(lab):
    made = jammed(lab)
    with doomed_run(made) as run, made.bench.terminal_port.turn:  # which holds the guardian up
        assert run.communicate(b"exit\n") == (b"", None)
        assert is_guarded(made)
    wait_until_safe(made)


@posix_only
def test_on_a_serial_port_although_a_forked_copy_of_the_run_lives_on(lab):
    made = jammed(lab)
    near, far = os.openpty()
    resource = f"ASRL{os.ttyname(far)}::INSTR"
    edit(made.path, lambda tables: tables["bench"]["terminal"].update(resource=resource))
    made.source()

    def modem():
        with contextlib.suppress(OSError), os.fdopen(near, "r+b", buffering=0) as wire:
            for line in wire:
                if reply := made.bench.terminal_port.answer(line.decode().strip()):
                    wire.write(reply + b"\n" if isinstance(reply, bytes) else f"{reply}\n".encode())

    made.stack.callback(os.close, far)
    threading.Thread(target=modem, daemon=True).start()
    with doomed_run(made) as run:
        run.stdin.write(b"fork\n")
        run.stdin.flush()
        run.wait()
        wait_until_safe(made)


def test_it_watches_before_the_first_transmission_and_ends_with_the_run(lab):
    made, seen = lab(), []
    answer = made.bench.terminal_port.answer

    def spy(line):
        seen.append((line, is_guarded(made)))
        return answer(line)

    made.bench.terminal_port.answer = spy
    assert made.live.logs(MID).items
    assert {guarded for line, guarded in seen if "carrier_on" in line} == {True}
    commands = len(seen)
    made.live.release()
    wait_for(lambda: not is_guarded(made))
    assert (len(seen), made.bench.servers["terminal"].connections) == (commands, 1)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("sys.executable", "no-such-python", ""),
        (f"{guardian.__name__}._STARTER", "print('blocked by policy')", "blocked by policy"),
    ],
    ids=["no Python", "it ends"],
)
def test_nothing_transmits_or_moves_without_one(lab, monkeypatch, name, value, words):
    made = lab()
    monkeypatch.setattr(name, value)
    assert re.search(f"guardian process did not start.*{words}", made.live.logs(MID).errors[0])
    assert "carrier_on" not in dict(made.bench.terminal_port.history)
    assert made.bench.instrument_time_s == 0


@posix_only
def test_one_that_was_killed_is_replaced_and_ignores_what_ends_a_run(lab):
    made = lab()
    made.chamber.state, made.chamber.source_hz = "carrier_on", 11.2e9
    watching = guardian_of(made)
    os.kill(first := watching.pid, signal.SIGKILL)
    wait_for(lambda: watching.ensure() or watching.pid != first)
    shown = subprocess.check_output(["ps", "-ww", "-o", "ppid=,args=", "-p", str(watching.pid)])
    assert int(shown.split()[0]) != os.getpid()
    assert b"127.0.0.1" not in shown
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        os.kill(watching.pid, number)
    watching.end(dismissed=False)
    wait_until_safe(made)
    assert made.chamber.source_hz is None


def test_it_takes_over_from_a_run_that_could_not_disable_the_terminal(lab):
    made = lab()
    port = made.bench.servers["terminal"]

    def occupy(_):
        port.verify_request = lambda *_: False
        port.hang_up()

    made.before_sweeps(occupy)
    assert made.live.logs(MID).errors
    made.live.release()
    assert (made.chamber.state, len(made.alarms)) == ("carrier_on", 1)
    del port.verify_request
    wait_until_safe(made)


def test_none_is_started_for_what_it_cannot_reach(lab, monkeypatch):
    def only_hooks(tables):
        by_hook(tables)
        del tables["bench"]["positioner"], tables["bench"]["pattern"]
        del tables["bench"]["rig"]["source_off"]

    made = lab(change=only_hooks)
    made.terminal, made.hands = OwnTerminal(made.chamber), lambda _: None
    monkeypatch.setattr("sys.executable", "no-such-python")
    assert made.live.logs(MID).items
