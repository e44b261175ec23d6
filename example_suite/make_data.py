"""Write the example's synthetic measurements. You do not need this for your own campaign.

Usage: python make_data.py [FOLDER]

Every spectrum is a view of one terminal, whose true levels are in `DISABLED`, `CARRIER_OFF` and
`CARRIER_ON`. What leaves through the feed is seen off the axis through the very side lobes that
the pattern files hold. What leaks from the housing is strongest behind the dish.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Field = NDArray[np.complex128]

LIGHT = 299_792_458.0
CARRIER = 14.25e9
DIAMETER_M = 1.2
GAIN_DBI = 43.1
SYMBOL_RATE = 0.84e6
NOISE_BANDWIDTH = 1.065
CORRECTIONS = {  # GHz: dB
    "cable": {0.9: 0.9, 3: 1.7, 6: 2.5, 10: 3.3, 18: 4.6, 26.5: 5.8, 33: 6.6, 40.1: 7.4},
    "horn": {0.9: 5.2, 2: 8.1, 4: 10.1, 8: 12.4, 12: 13.6, 18: 14.8, 26.5: 15.9, 40.1: 16.4},
}
HOUSING_DB = {  # by the horn's angle and polarisation, against the strongest direction
    (109, "vertical"): -5.0,
    (109, "horizontal"): -8.0,
    (180, "vertical"): -1.0,
    (180, "horizontal"): -3.0,
}


@dataclass(frozen=True)
class Emission:
    """What one part of the terminal radiates in its strongest direction, as EIRP."""

    lines_dbw: dict[float, float] = field(default_factory=dict)
    humps_dbw: dict[tuple[float, float], float] = field(default_factory=dict)
    """Noise, by its centre and half-power width: its level in 100 kHz at the centre."""
    carrier_dbw: float = -200.0

    def density(self, hertz: Floats) -> Floats:
        """Watts per hertz: a raised-cosine carrier, its regrowth, and the humps."""
        offset = np.abs(hertz - CARRIER) / SYMBOL_RATE
        carrier = np.cos(np.pi / 2 * np.clip((offset - 0.325) / 0.35, 0, 1)) ** 2
        regrowth = linear(-27 - 5.5 * np.minimum(offset, 10) ** 2)
        density = linear(self.carrier_dbw) / SYMBOL_RATE * (carrier + regrowth)
        for (at, width), level in self.humps_dbw.items():
            density += linear(level) / 100e3 / (1 + (2 * np.abs(hertz - at) / width) ** 8)
        return density

    def seen(self, hertz: Floats, step: float, rbw: float, *, peak: bool) -> Floats:
        """Two rows: the watts of noise and of lines in each bin, through a Gaussian filter."""
        fine = step / 50
        reach = round(3 * rbw / fine)
        tuned = hertz[0] + fine * np.arange(-25 - reach, 50 * hertz.size - 25 + reach)
        lines = np.zeros_like(tuned)
        for at, level in self.lines_dbw.items():
            lines[np.abs(tuned - at) < fine / 2] = linear(level)
        shape = 0.5 ** ((2 * fine * np.arange(-reach, reach + 1) / rbw) ** 2)
        parts = [np.convolve(each, shape, "valid") for each in (self.density(tuned) * fine, lines)]
        bins = np.reshape(parts, (2, hertz.size, 50))
        return np.asarray(bins.max(axis=2) if peak else bins.mean(axis=2))


class State(NamedTuple):
    feed: Emission
    """Through the antenna, as EIRP on its axis."""
    housing: Emission


# The clock and its harmonic, the local oscillators, and the noise of the modem's data bus.
LEAKS = Emission(
    lines_dbw={1.2e9: -84.0, 2.4e9: -88.0, 9.75e9: -76.5, 13.05e9: -73.0, 26.1e9: -67.0},
    humps_dbw={(1.6e9, 30e6): -81.0},
)
AMPLIFIER_NOISE = {(CARRIER, 800e6): -36.0}
DISABLED = State(Emission({CARRIER: -32.0}), LEAKS)
CARRIER_OFF = State(Emission({CARRIER: -8.0, 14.4e9: -27.0}, AMPLIFIER_NOISE), LEAKS)
CARRIER_ON = State(
    Emission({14.238e9: -10.5, 14.262e9: -9.0, 14.4e9: -27.0}, AMPLIFIER_NOISE, carrier_dbw=47.8),
    Emission(  # the mixer's products, and the carrier's second harmonic
        LEAKS.lines_dbw | {11.85e9: -66.0, 15.45e9: -67.0},
        LEAKS.humps_dbw | {(28.5e9, 1.7e6): -63.0},
    ),
)


def linear(decibels: Floats | float) -> Floats:
    return 10 ** (np.asarray(decibels, dtype=float) / 10)


def write(path: Path, header: str, formats: str, *columns: Floats) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(f"Synthetic data from make_data.py\n{header}\n")
        np.savetxt(stream, np.column_stack(columns), fmt=formats)


def grid(start: float, stop: float, step: float) -> Floats:
    return start + step * np.arange(round((stop - start) / step) + 1, dtype=float)


def path_loss(hertz: Floats | float, metres: float) -> Floats:
    return np.asarray(20 * np.log10(4 * np.pi * metres * hertz / LIGHT))


def write_scan(path: Path, hertz: Floats, dbw: Floats, rbw: float, detector: str) -> None:
    header = f"# RBW: {rbw / 1e3:g} kHz\n# Detector: {detector}\nFrequency (MHz),Level (dBm)"
    write(path, header, "%.8g,%.1f", hertz / 1e6, dbw + 30)


def off_axis_scan(
    path: Path, state: State, view: tuple[int, str], hertz: Floats, rbw: float, rng: Generator
) -> None:
    """A peak-detected sweep: 3 m away, through a horn, a preamplifier and a cable."""

    def table(name: str) -> Floats:
        return np.interp(hertz / 1e9, list(CORRECTIONS[name]), list(CORRECTIONS[name].values()))

    angle, polarisation = view
    co, cross = Antenna(CARRIER).gains(np.array([angle], dtype=float), 0)
    side_lobe = (co if polarisation == "vertical" else cross)[0] - GAIN_DBI
    feed, housing = (each.seen(hertz, hertz[1] - hertz[0], rbw, peak=True) for each in state)
    radiated = feed * linear(side_lobe) + housing * linear(HOUSING_DB[view])
    noise, lines = radiated * linear(table("horn") - path_loss(hertz, 3))
    receiver = linear(-204 + 2 + hertz / 10e9) * rbw * NOISE_BANDWIDTH
    highest_of_many = rng.gumbel(np.log(100), 1, hertz.size).clip(1)
    watts = (noise + receiver) * highest_of_many + lines
    write_scan(path, hertz, 10 * np.log10(watts) + 35 - table("cable"), rbw, "peak")


def finals(path: Path, state: State, hertz: Floats) -> None:
    """RMS readings in 100 kHz, each at its maximum beyond 7°, and corrected to EIRP."""
    side_lobe = Antenna(CARRIER).highest_side_lobe() - GAIN_DBI
    watts = []
    for at in hertz:
        feed, housing = (each.seen(np.array([at]), 5e3, 100e3, peak=False).sum() for each in state)
        watts.append(max(feed * linear(side_lobe), housing))
    header = "# RBW: 100 kHz\n# Detector: rms\nFrequency (MHz),EIRP (dBpW)"
    write(path, header, "%.8g,%.1f", hertz / 1e6, 10 * np.log10(watts) + 120)


def on_axis_scan(
    path: Path, state: State, hertz: Floats, loss: Floats | float, rng: Generator
) -> None:
    """An RMS sweep at 3 kHz. `loss` is all that lies between the EIRP and the analyser."""
    noise, lines = state.feed.seen(hertz, hertz[1] - hertz[0], 3e3, peak=False) * linear(-loss)
    receiver = linear(-181) * 3e3 * NOISE_BANDWIDTH
    watts = (noise + receiver) * rng.gamma(60, 1 / 60, hertz.size) + lines
    write_scan(path, hertz, 10 * np.log10(watts), 3e3, "rms")


@dataclass(frozen=True)
class Antenna:
    """A tapered circular aperture, with scatter, spill-over and an offset feed's cross-polar."""

    frequency_hz: float
    twist_db: float = -44.0
    dent_dbi: float = -100.0

    def gains(self, angle: Floats, plane: Floats | float) -> tuple[Floats, Floats]:
        """Co-polar and cross-polar gain in dBi, at signed angles in degrees."""
        seed = round(np.max(plane) + self.frequency_hz / 1e6)
        peak = linear(GAIN_DBI) ** 0.5 * self.frequency_hz / CARRIER
        u = np.pi * DIAMETER_M * self.frequency_hz / LIGHT * np.sin(np.radians(angle))
        forward = np.cos(np.radians(angle / 2)) ** 2 * (np.abs(angle) < 90)
        beam = peak * aperture(u) * forward
        slope = peak * (aperture(u + 0.5) - aperture(u - 0.5)) * forward
        off = np.abs(angle)
        floor = np.maximum(19 - 25 * np.log10(np.maximum(off, 2.5)), -20.5)
        scatter = linear(floor) ** 0.5 * np.tanh(off / 2.5) ** 2
        spill = linear(-14) ** 0.5 * np.exp(-(((off - 110) / 6) ** 2))
        dent = linear(self.dent_dbi) ** 0.5 * np.exp(-(((angle - 5.5) / 0.5) ** 2))
        co = beam + (scatter + spill) * speckle(angle, seed) + dent
        cross = 0.07j * slope * np.sin(np.radians(plane)) + linear(self.twist_db) ** 0.5 * beam
        cross += 0.25 * (scatter + spill) * speckle(angle, seed + 1)
        return 20 * np.log10(np.abs(co) + 1e-3), 20 * np.log10(np.abs(cross) + 1e-3)

    def highest_side_lobe(self) -> float:
        """In dBi, beyond 7° in the two principal planes."""
        angle = cut_angles()[np.abs(cut_angles()) > 7.01]
        return max(float(self.gains(angle, plane)[0].max()) for plane in (0, 90))

    def cut(self, path: Path, plane: int, *, relative: bool = False) -> None:
        co, cross = self.gains(cut_angles(), plane)
        unit, zero = ("dB", co.max()) if relative else ("dBi", 0)
        header = f"Angle (deg),Co-polar ({unit}),Cross-polar ({unit})"
        write(path, header, "%.2f,%.2f,%.2f", cut_angles(), co - zero, cross - zero)

    def raster(self, path: Path) -> None:
        x, y = (axis.ravel() for axis in np.meshgrid(*[grid(-1.5, 1.5, 0.05)] * 2))
        gains = self.gains(np.hypot(x, y), np.degrees(np.arctan2(y, x)))
        header = "Azimuth (deg),Elevation (deg),Co-polar (dBi),Cross-polar (dBi)"
        write(path, header, "%.2f,%.2f,%.2f,%.2f", x, y, *gains)


def cut_angles() -> Floats:
    return np.concatenate([grid(-180, -12.2, 0.2), grid(-12, 12, 0.05), grid(12.2, 180, 0.2)])


def aperture(u: Floats) -> Floats:
    """The far field of a circular aperture with a 12 dB parabolic taper; 1 on the axis."""
    x = np.linspace(-1, 1, 801)
    chord = np.sqrt(1 - x**2)
    illumination = 0.25 * chord + 0.75 * 2 / 3 * chord**3  # integrated along each chord
    distinct, index = np.unique(np.abs(u).round(9), return_inverse=True)
    return np.asarray(np.cos(np.outer(distinct, x)) @ illumination / illumination.sum())[index]


def speckle(angle: Floats, seed: int) -> Field:
    """A random field of unit power that ripples as fast as the aperture allows."""
    rng = np.random.default_rng(seed)
    cycles, phases = rng.integers(-120, 120, 12), rng.uniform(0, 2 * np.pi, 12)
    waves = np.exp(1j * (np.outer(np.radians(angle), cycles) + phases))
    return np.asarray(waves.sum(axis=1) / 12**0.5)


def frequency_log(path: Path, rng: Generator) -> None:
    """A week of readings: the day's temperature cycle on a slow drift."""
    minutes = np.arange(0, 7 * 24 * 60 + 1, 30)
    days = minutes / (24 * 60)
    error = 900 + 45 * days + 1400 * np.sin(2 * np.pi * days) + rng.normal(0, 60, days.size)
    times = np.datetime64("2026-03-09T09:00:00") + minutes.astype("timedelta64[m]")
    rows = (f"{time},{CARRIER + hertz:.0f}\n" for time, hertz in zip(times, error, strict=True))
    text = "Synthetic data from make_data.py\nTime,Frequency (Hz)\n" + "".join(rows)
    path.write_text(text, encoding="utf-8", newline="\n")


def climate_table(path: Path) -> None:
    """The carrier's error: a crystal's cubic in temperature, and 2 Hz per volt of supply."""
    celsius, volts = (axis.ravel() for axis in np.meshgrid(grid(-25, 55, 10), [207, 230, 253]))
    error = 900 - 280 * (celsius - 23) + 0.2 * (celsius - 23) ** 3 + 2 * (volts - 230)
    header = "Temperature (degC),Supply (V),Frequency error (Hz)"
    write(path, header, "%g,%g,%.0f", celsius, volts, error)


def good_unit(data: Path, rng: Generator) -> None:
    for name, table in CORRECTIONS.items():
        header = f"Frequency (GHz),{'Loss (dB)' if name == 'cable' else 'Gain (dBi)'}"
        write(data / "corrections" / f"{name}.csv", header, "%g,%g", *np.array([*table.items()]).T)

    whole, near = grid(960e6, 40e9, 5e6), grid(14.23e9, 14.27e9, 50e3)
    for view in HOUSING_DB:
        for name, state, hertz, rbw in (
            ("disabled_{}deg_{}.csv", DISABLED, whole, 1e6),
            ("carrier_on_{}deg_{}.csv", CARRIER_ON, whole, 1e6),
            ("carrier_on_{}deg_{}_near.csv", CARRIER_ON, near, 100e3),
        ):
            off_axis_scan(data / "off_axis" / name.format(*view), state, view, hertz, rbw, rng)
    for name, state, gigahertz in (
        ("disabled", DISABLED, [1.6, 9.75, 13.05, 26.1]),
        ("carrier_on", CARRIER_ON, [1.6, 11.85, 14.238, 14.262, 15.45, 28.5]),
    ):
        finals(data / "off_axis" / f"{name}_finals.csv", state, np.array(gigahertz) * 1e9)

    band, channel = grid(14.0e9, 14.5e9, 25e3), grid(14.247e9, 14.253e9, 1e3)
    for name, state, hertz in (
        ("carrier_on_band", CARRIER_ON, band),
        ("carrier_on_channel", CARRIER_ON, channel),
        ("carrier_off_band", CARRIER_OFF, band),
        ("disabled_band", DISABLED, band),
        ("disabled_channel", DISABLED, channel),
    ):
        # Over the range to a 20 dBi horn and 4 dB of cable; or through a 40 dB coupler at the feed.
        loss = path_loss(hertz, 150) - 20 + 4 if state is CARRIER_ON else GAIN_DBI + 40
        on_axis_scan(data / "on_axis" / f"{name}.csv", state, hertz, loss, rng)

    Antenna(CARRIER).raster(data / "patterns/transmit_raster.csv")
    for plane in (0, 90):
        Antenna(CARRIER).cut(data / f"patterns/transmit_{plane}deg.csv", plane)
    for plane in (0, 45, 90):
        Antenna(12.625e9).cut(data / f"patterns/receive_{plane}deg.csv", plane)
    frequency_log(data / "carrier_frequency.csv", rng)
    climate_table(data / "climate.csv")


def faulty_unit(data: Path, rng: Generator) -> None:
    view = (180, "vertical")
    spur = {10.695e9: -69.0 - HOUSING_DB[view]}  # 51 dBpW where the horn stands
    leaky = DISABLED._replace(housing=replace(LEAKS, lines_dbw=LEAKS.lines_dbw | spur))
    low, near = grid(960e6, 18e9, 1e6), grid(14.22e9, 14.28e9, 25e3)
    for name, state, hertz in (
        ("disabled_1-18GHz", leaky, low),
        ("carrier_on_1-18GHz", CARRIER_ON, low),
        ("carrier_on_near", CARRIER_ON, near),
    ):
        off_axis_scan(data / f"{name}.csv", state, view, hertz, 100e3, rng)

    damaged = Antenna(CARRIER, twist_db=-26.5, dent_dbi=16.0)
    damaged.raster(data / "transmit_raster.csv")
    damaged.cut(data / "transmit_0deg.csv", 0)
    damaged.cut(data / "transmit_90deg.csv", 90, relative=True)


def main(folder: Path) -> None:
    rng = np.random.default_rng(300159)
    good_unit(folder / "data", rng)
    faulty_unit(folder / "faulty" / "data", rng)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
