"""Named faults: each breaks the virtual terminal, or the bench around it."""

from __future__ import annotations

from dataclasses import dataclass, field

from .antenna import Antenna
from .terminal import Burst, MovingSpur, Spur, TerminalModel


@dataclass(frozen=True)
class Fault:
    description: str
    fails: tuple[str, ...] = ()
    """Requirements that it must fail, perhaps among others. A fault of the bench has none."""
    terminal: TerminalModel = field(default_factory=TerminalModel)


FAULTS: dict[str, Fault] = {
    "narrow-carrier": Fault(
        "the carrier fills under a fifth of its nominated band",
        ("4",),
        TerminalModel(symbol_rate=0.3e6),
    ),
    "disabled-spur": Fault(
        "51 dBpW at 9.75 GHz in every state",
        ("6.1a",),
        TerminalModel(extra_spurs=(Spur(9.75e9, 51, always=True),)),
    ),
    "spur": Fault(
        "64 dBpW at 12.1 GHz with the carrier on",
        ("6.1b",),
        TerminalModel(extra_spurs=(Spur(12.1e9, 64),)),
    ),
    "harmonic": Fault(
        "a second harmonic of 81 dBpW",
        ("6.1b",),
        TerminalModel(extra_spurs=(Spur(28.5e9, 80.5, slope=2),)),
    ),
    "spur-pair": Fault(
        "two spurs of 76 dBpW, 12 MHz apart, at 14.7 GHz",
        ("6.1b",),
        TerminalModel(extra_spurs=(Spur(14.7e9, 76), Spur(14.712e9, 76))),
    ),
    "moving-spur": Fault(
        "a spur that is over the limit only for carriers from 14.115 to 14.13 GHz",
        ("6.1b",),
        TerminalModel(moving_spur=MovingSpur()),
    ),
    "burst": Fault(
        "58 dBpW at 7.3 GHz in every state, for a third of each 0.2 s",
        ("6.1a", "6.1b"),
        TerminalModel(burst=Burst()),
    ),
    "sideband": Fault(
        "lines of 5 dBW, 30 MHz each side of the carrier",
        ("6.2-1",),
        TerminalModel(sidebands=((-30e6, 5.0), (30e6, 5.0))),
    ),
    "regrowth": Fault(
        "a saturated amplifier spreads the carrier", ("6.2-1",), TerminalModel(skirt_dbc=-5)
    ),
    "idle-noise": Fault(
        "-18 dBW per 100 kHz with the carrier off",
        ("6.2-2",),
        TerminalModel(idle_noise_dbw_per_100_khz=-18),
    ),
    "frequency-error": Fault(
        "the carrier is 520 kHz high", ("6.3",), TerminalModel(frequency_error_hz=520e3)
    ),
    "high-power": Fault("22 dB too much power", ("6.4-co",), TerminalModel(eirp_dbw=68)),
    "carrier-leak": Fault(
        "7 dBW of carrier is left when disabled", ("6.5",), TerminalModel(leak_dbw=7)
    ),
    "side-lobes": Fault(
        "a dented reflector",
        ("6.6-1-co", "6.6-2-co", "6.6-3"),
        TerminalModel(transmit_antenna=Antenna(scatter_dbi=35)),
    ),
    "cross-lobes": Fault(
        "strong cross-polar side lobes",
        ("6.4-cross", "6.6-1-cross", "6.6-2-cross"),
        TerminalModel(transmit_antenna=Antenna(cross_scatter_dbi=34)),
    ),
    "discrimination": Fault(
        "a twisted feed: 24 dB of discrimination",
        ("6.7-1", "6.7-2", "6.7-3"),
        TerminalModel(transmit_antenna=Antenna(discrimination_db=24)),
    ),
    "receive-lobes": Fault(
        "high side lobes in the receive band",
        ("6.8-1-co", "6.8-1-cross", "6.8-2"),
        TerminalModel(receive_antenna=Antenna(scatter_dbi=35, cross_scatter_dbi=24)),
    ),
    "receive-discrimination": Fault(
        "24 dB of discrimination in the receive band",
        ("6.9",),
        TerminalModel(receive_antenna=Antenna(discrimination_db=24)),
    ),
    "timeout": Fault("the analyser never finishes a sweep while the carrier is on"),
    "late-reply": Fault("the analyser answers after the time-out while the carrier is on"),
    "dropped-link": Fault("the analyser hangs up in mid-trace while the carrier is on"),
    "overload": Fault("the analyser is overloaded in wide sweeps, whatever its attenuation"),
    "uncalibrated": Fault("the analyser flags wide sweeps as uncalibrated"),
    "external-gain": Fault("the analyser still allows for 2.5 dB of gain that is not there"),
    "unaligned": Fault("the analyser asks to be aligned, and reads 2.5 dB low"),
    "stuck-positioner": Fault("the positioner jams 3° from the axis"),
    "dead-transmitter": Fault("the terminal says that its carrier is on, and sends nothing"),
    "dying-transmitter": Fault("the carrier dies two sweeps after each tuning"),
    "loose-cable": Fault("30 dB is lost at the analyser's input"),
}
