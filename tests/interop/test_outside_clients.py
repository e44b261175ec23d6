"""Other people's drivers against our simulator, and our driver against Hamlib's.

Install the `interop` extra and Hamlib's `rotctld` to run these.
"""

import contextlib
import shutil
import socket
import subprocess
import time

import numpy as np
import pytest

from pytest_ets300159.bench.drivers.positioner import Turntable
from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.campaign.bench import PositionerSetup
from pytest_ets300159.common.errors import BenchError
from pytest_ets300159.simulator import VirtualBench

from ..bench.helpers import edit, shorten
from ..test_docs import blocks

# The disabled terminal leaks -15 dBW, 2 kHz high: less 99.05 dB over 150 m, plus horn, less cable.
LEAK_HZ, LEAK_DBM = 14.250002e9, -15 + 30 - 99.05 + 20.2 - 4.1


def assert_shows_the_leak(frequency, level):
    assert (frequency[0], frequency[-1], len(level)) == (14.2499e9, 14.2501e9, 1001)
    assert frequency[np.argmax(level)] == pytest.approx(LEAK_HZ, abs=1e3)
    assert max(level) == pytest.approx(LEAK_DBM, abs=0.1)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_pymeasure_takes_a_trace_from_the_virtual_fsw():
    drivers = pytest.importorskip("pymeasure.instruments.rohdeschwarz")
    with VirtualBench(analyser="rohde-schwarz") as bench:
        ends = {"read_termination": "\n", "write_termination": "\n"}
        fsw = drivers.FSW(bench.resources["analyser"], visa_library="@py", timeout=10_000, **ends)
        with contextlib.closing(fsw.adapter.connection):
            fsw.reset()
            fsw.continuous_sweep_enabled = False
            fsw.freq_start, fsw.freq_stop, fsw.res_bandwidth = 14.2499e9, 14.2501e9, 3e3
            fsw.single_sweep()
            assert_shows_the_leak(*fsw.read_trace())
            assert fsw.check_errors() == []


def test_qcodes_takes_a_trace_from_the_virtual_n9030b():
    drivers = pytest.importorskip("qcodes.instrument_drivers.Keysight")
    with VirtualBench() as bench:
        n9030b = drivers.KeysightN9030B("virtual", bench.resources["analyser"], visalib="@py")
        with contextlib.closing(n9030b):
            n9030b.sa.setup_swept_sa_sweep(14.2499e9, 14.2501e9, 1001)
            n9030b.sa.res_bw(3e3)
            assert_shows_the_leak(n9030b.sa.freq_axis(), n9030b.sa.trace())
            assert n9030b.ask(":SYST:ERR?").startswith("+0,")


def test_the_manuals_hooks_around_pymeasure_find_a_spur_and_cut_a_pattern(pytester):
    def by_hook(tables):
        shorten(tables)
        bench = tables["bench"]
        bench["analyser"]["control"] = bench["positioner"]["control"] = "hook"
        bench["path"] = [each for each in bench["path"] if each["name"] not in ("ku", "high")]
        bench["path"][0]["range"] = ["9 GHz", "10 GHz"]
        bench["pattern"][1]["step"] = "5 deg"
        bench["plan"]["burst_sweeps"] = 2

    pytest.importorskip("pymeasure")
    pytester.makeconftest(blocks("instruments.md", "python")[0])
    pytester.makepyfile("""
        def test_own_cut(vsat):
            (cut,) = vsat.patterns("receive", "11.2 GHz")[0].cuts
            assert (cut.angle_deg[0], cut.angle_deg[cut.co_dbi.argmax()]) == (-10, 0)
    """)
    with VirtualBench("disabled-spur", analyser="rohde-schwarz") as bench:
        edit(bench.write_campaign(pytester.path), by_hook)
        result = pytester.runpytest_subprocess("--ets-live", "-k", "6.1a or own_cut")
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.re_match_lines([r".*5(1\.0|0\.9) dBpW at 9\.7(50|49)\d* GHz is .* over Table 1"])


@pytest.fixture
def rotctld():
    """The port of Hamlib's dummy rotator."""
    if shutil.which("rotctld") is None:
        pytest.skip("Hamlib's rotctld is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen(["rotctld", "-m", "1", "-T", "127.0.0.1", "-t", str(port)]) as server:
        try:
            while server.poll() is None:
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            assert server.poll() is None
            yield port
        finally:
            server.terminate()


def test_our_driver_moves_rotctld(rotctld, tmp_path):
    with VirtualBench() as virtual:
        bench = load_campaign(virtual.write_campaign(tmp_path)).bench
    resource = f"TCPIP::127.0.0.1::{rotctld}::SOCKET"
    setup = PositionerSetup(model="rotctld", resource=resource, limits=("-200 deg", "90 deg"))
    table = Turntable(setup, bench)
    with contextlib.closing(table.controller.link):
        assert "Dummy" in table.controller.identify()
        assert table.limits() == (-180, 90)
        assert table.move(2.25) == 2.25
        with pytest.raises(BenchError, match="beyond"):
            table.move(-190)
        table.controller.seek(90, 2.25)
        table.stop()
        assert 2.25 <= table.angle() < 45
