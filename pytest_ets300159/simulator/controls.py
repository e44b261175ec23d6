"""The control ports of the virtual terminal, and of the switches and rotators around it."""

from __future__ import annotations

from .chamber import RECEIVE_ROUTE, ROUTES, Chamber
from .scpi import ScpiDevice, ScpiError, keyword, number


class TerminalPort(ScpiDevice):
    """`STATE carrier_on`, `STATE?`, `FREQ 14250000000` and `FREQ?`.

    Like many real modems it will tune outside its band, so `history` shows if anything asked.
    """

    def __init__(self, chamber: Chamber) -> None:
        super().__init__("pytest-ets300159,Virtual terminal,SIMULATED,1")
        self._chamber = chamber
        self.history: list[tuple[str, float]] = []
        """Every state that was commanded, with the carrier at the time."""
        self.commands |= {
            ":STATe": self._set_state,
            ":STATe?": lambda _: chamber.state,
            ":FREQuency": self._tune,
            ":FREQuency?": lambda _: f"{chamber.carrier_hz:.0f}",
        }

    def _set_state(self, text: str) -> None:
        self._chamber.state = keyword(text, "CARRIER_ON", "CARRIER_OFF", "DISABLED").lower()
        self.history.append((self._chamber.state, self._chamber.carrier_hz))

    def _tune(self, text: str) -> None:
        self._chamber.carrier_hz = _frequency(text)
        self._chamber.sweeps_on_air = 0


class RigPort(ScpiDevice):
    """`ROUTE ku`, `PLANE 45`, `HORN CROSS`, `SOURCE 11200000000` and `SOURCE OFF`."""

    def __init__(self, chamber: Chamber) -> None:
        super().__init__("pytest-ets300159,Virtual rig,SIMULATED,1")
        routes = [name.upper() for name in (*ROUTES, RECEIVE_ROUTE)]

        def set_source(text: str) -> None:
            chamber.source_hz = None if text.upper() == "OFF" else _frequency(text)

        self.commands |= {
            ":ROUTe": lambda text: setattr(chamber, "route", keyword(text, *routes).lower()),
            ":PLANe": lambda text: setattr(chamber, "plane_deg", number(text)),
            ":HORN": lambda text: setattr(chamber, "cross", keyword(text, "CO", "CROSS") != "CO"),
            ":SOURce": set_source,
        }


def _frequency(text: str) -> float:
    if not 10e9 <= (hertz := number(text)) <= 15e9:
        raise ScpiError(-222, "Data out of range")
    return hertz
