"""`ets300159 simulate`: serve the virtual bench until stopped."""

from __future__ import annotations

import argparse
import contextlib
import json
import signal
import time
from pathlib import Path

HELP = "serve a virtual terminal and instruments on loopback, and write a campaign for them"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--write", type=Path, metavar="DIR", help="where the campaign goes")
    action.add_argument("--list-faults", action="store_true", help="say what can be broken")
    parser.add_argument("--fault", metavar="NAME", help="break the terminal or the bench")
    parser.add_argument(
        "--analyser",
        default="keysight",
        help="keysight (X-series), psa, rohde-schwarz (FSW), fsv, fsv3000, fsu, fsp, esw or esr",
    )
    parser.add_argument(
        "--positioner",
        default="ets_2090",
        help="ets_2090, emcenter, maturo, innco, rotctld or rotctld-old",
    )
    parser.add_argument("--realistic", action="store_true", help="keep sweep and travel times")
    parser.add_argument("--seed", type=int, help="vary noise, errors, bursts and the moving-spur")


def run(arguments: argparse.Namespace) -> int:
    from ..simulator import FAULTS, MovingSpur, TerminalModel, VirtualBench

    if arguments.list_faults:
        for name, fault in FAULTS.items():
            effect = f"fails {', '.join(fault.fails)}" if fault.fails else "bench"
            print(f"{name:24}{fault.description} ({effect})")
        return 0
    seed, terminal = arguments.seed, None
    if seed is not None and arguments.fault == "moving-spur":
        terminal = TerminalModel(moving_spur=MovingSpur.from_seed(seed))
    bench = VirtualBench(
        arguments.fault,
        terminal=terminal,
        seed=abs(seed or 0),
        analyser=arguments.analyser,
        positioner=arguments.positioner,
        pace=float(arguments.realistic),
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with bench, contextlib.suppress(KeyboardInterrupt):
        bench.write_campaign(arguments.write)
        roles = ("analyser", "positioner", "terminal")
        print(json.dumps({role: bench.resources[role] for role in roles}), flush=True)
        while True:
            time.sleep(1)  # unlike a wait on a lock, Ctrl-C interrupts this on Windows
    return 0
