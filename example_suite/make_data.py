"""Write the example's synthetic measurements. You do not need this for your own campaign.

Usage: python make_data.py [FOLDER]
"""

from __future__ import annotations

import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Field = NDArray[np.complex128]

LIGHT = 299_792_458.0
CARRIER = 14.25e9
DIAMETER_M = 1.2
GAIN_DBI = 43.1
OFF_AXIS_GAIN_DBI = -8.0
NOISE_BANDWIDTH = 1.065
CORRECTIONS = {  # GHz: dB
    "cable": {0.9: 0.9, 3: 1.7, 6: 2.5, 10: 3.3, 18: 4.6, 26.5: 5.8, 33: 6.6, 40.1: 7.4},
    "horn_1-18GHz": {0.9: 5.2, 2: 8.1, 4: 9.6, 8: 10.9, 12: 12.2, 16: 14.8, 18.1: 12.6},
    "horn_18-40GHz": {17.9: 15.1, 22: 16.3, 26.5: 17.2, 33: 17.9, 40.1: 18.4},
}


def linear(decibels: Floats | float) -> Floats:
    return 10 ** (np.asarray(decibels, dtype=float) / 10)


def write(path: Path, header: str, formats: str, *columns: Floats) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(f"Synthetic data from make_data.py\n{header}\n")
        np.savetxt(stream, np.column_stack(columns), fmt=formats)


@dataclass(frozen=True)
class Emission:
    """What the terminal radiates in one state and direction, as EIRP."""

    lines_dbw: dict[float, float]
    noise_dbw_per_hz: float = -200.0
    carrier_dbw: float = -200.0

    def density(self, hertz: Floats) -> Floats:
        """Watts per hertz: a raised-cosine carrier, its regrowth, and the amplifier's noise."""
        offset = np.abs(hertz - CARRIER) / 0.84e6  # in symbol rates
        carrier = np.cos(np.pi / 2 * np.clip((offset - 0.325) / 0.35, 0, 1)) ** 2
        regrowth = linear(-27 - 5.5 * offset**2)
        amplifier = linear(self.noise_dbw_per_hz) / (1 + ((hertz - CARRIER) / 400e6) ** 12)
        return linear(self.carrier_dbw) / 0.84e6 * (carrier + regrowth) + amplifier

    def seen(self, hertz: Floats, rbw: float, *, peak: bool) -> tuple[Floats, Floats]:
        """The noise-like and the line power in each bin, through a Gaussian filter."""
        step = hertz[1] - hertz[0]
        across_bin = hertz[:, None] + np.linspace(-0.5, 0.5, 41) * step
        density = self.density(across_bin)
        noise = (density.max(axis=1) if peak else density.mean(axis=1)) * rbw * NOISE_BANDWIDTH
        lines = np.zeros_like(hertz)
        for at, level in self.lines_dbw.items():
            if peak:
                distance = np.maximum(np.abs(hertz - at) - step / 2, 0)
                lines += linear(level) * 0.5 ** ((2 * distance / rbw) ** 2)
            else:
                lines += linear(level) * (0.5 ** ((2 * (across_bin - at) / rbw) ** 2)).mean(axis=1)
        return noise, lines


def grid(start: float, stop: float, step: float) -> Floats:
    return start + step * np.arange(round((stop - start) / step) + 1, dtype=float)


def off_axis_scan(path: Path, emission: Emission, hertz: Floats, rng: np.random.Generator) -> None:
    """A peak-detected sweep at 100 kHz: 3 m away, through a horn, a preamplifier and a cable."""

    def table(name: str) -> Floats:
        return np.interp(hertz / 1e9, list(CORRECTIONS[name]), list(CORRECTIONS[name].values()))

    horn = table("horn_1-18GHz" if hertz[0] < 18e9 else "horn_18-40GHz")
    captured = linear(horn - 20 * np.log10(4 * np.pi * 3 * hertz / LIGHT))
    noise, lines = emission.seen(hertz, 100e3, peak=True)
    receiver = linear(-204 + 4 + hertz / 10e9) * 100e3 * NOISE_BANDWIDTH
    highest_of_many = rng.gumbel(np.log(30), 1, hertz.size).clip(1)
    watts = (noise * captured + receiver) * highest_of_many + lines * captured
    reading = 10 * np.log10(watts) + 30 + 35 - table("cable")
    write(path, "Frequency (Hz),Level (dBm)", "%.0f,%.1f", hertz, reading)


def on_axis_scan(path: Path, emission: Emission, hertz: Floats, rng: np.random.Generator) -> None:
    """An RMS sweep at 3 kHz, through a 40 dB coupler at the feed."""
    noise, lines = emission.seen(hertz, 3e3, peak=False)
    coupled = linear(-GAIN_DBI - 40)
    receiver = linear(-181) * 3e3 * NOISE_BANDWIDTH
    watts = (noise * coupled + receiver) * rng.gamma(60, 1 / 60, hertz.size) + lines * coupled
    write(path, "Frequency (Hz),Level (dBm)", "%.0f,%.1f", hertz, 10 * np.log10(watts) + 30)


@dataclass(frozen=True)
class Antenna:
    """A tapered circular aperture, with scatter, spill-over and an offset feed's cross-polar."""

    frequency_hz: float
    twist_db: float = -44.0
    dent_dbi: float = -100.0

    def gains(self, angle: Floats, plane: Floats | float, seed: int) -> tuple[Floats, Floats]:
        """Co-polar and cross-polar gain in dBi, at signed angles in degrees."""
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

    def cut(self, path: Path, plane: int) -> None:
        angle = np.concatenate([grid(-180, -12.2, 0.2), grid(-12, 12, 0.05), grid(12.2, 180, 0.2)])
        gains = self.gains(angle, plane, seed=plane + round(self.frequency_hz / 1e6))
        write(path, "Angle (deg),Co-polar (dBi),Cross-polar (dBi)", "%.2f,%.2f,%.2f", angle, *gains)

    def raster(self, path: Path) -> None:
        x, y = (axis.ravel() for axis in np.meshgrid(*[grid(-1.5, 1.5, 0.05)] * 2))
        gains = self.gains(np.hypot(x, y), np.degrees(np.arctan2(y, x)), seed=0)
        header = "Azimuth (deg),Elevation (deg),Co-polar (dBi),Cross-polar (dBi)"
        write(path, header, "%.2f,%.2f,%.2f,%.2f", x, y, *gains)


def aperture(u: Floats) -> Floats:
    """The far field of a circular aperture with a 12 dB parabolic taper; 1 on the axis."""
    x = np.linspace(-1, 1, 801)
    chord = np.sqrt(1 - x**2)
    illumination = 0.25 * chord + 0.75 * 2 / 3 * chord**3  # integrated along each chord
    return np.asarray(np.cos(np.outer(u, x)) @ illumination / illumination.sum())


def speckle(angle: Floats, seed: int) -> Field:
    """A random field of unit power that ripples as fast as the aperture allows."""
    rng = np.random.default_rng(seed)
    cycles, phases = rng.integers(-120, 120, 12), rng.uniform(0, 2 * np.pi, 12)
    waves = np.exp(1j * (np.outer(np.radians(angle), cycles) + phases))
    return np.asarray(waves.sum(axis=1) / 12**0.5)


def frequency_log(path: Path, rng: np.random.Generator) -> None:
    """A week of readings: the day's temperature cycle on a slow drift."""
    minutes = np.arange(0, 7 * 24 * 60 + 1, 30)
    days = minutes / (24 * 60)
    error = 900 + 45 * days + 1400 * np.sin(2 * np.pi * days) + rng.normal(0, 60, days.size)
    times = np.datetime64("2026-03-09T09:00:00") + minutes.astype("timedelta64[m]")
    rows = (f"{time},{CARRIER + hertz:.0f}\n" for time, hertz in zip(times, error, strict=True))
    text = "Synthetic data from make_data.py\nTime,Frequency (Hz)\n" + "".join(rows)
    path.write_text(text, encoding="utf-8", newline="\n")


def main(folder: Path) -> None:
    rng = np.random.default_rng(300159)
    data, faulty = folder / "data", folder / "faulty" / "data"
    for name, table in CORRECTIONS.items():
        header = f"Frequency (GHz),{'Loss (dB)' if name == 'cable' else 'Gain (dBi)'}"
        write(data / "corrections" / f"{name}.csv", header, "%g,%g", *np.array([*table.items()]).T)

    # The clock, the intermediate frequency, and the receive and transmit local oscillators.
    leaks = {1.2e9: -84.0, 2.4e9: -88.0, 9.75e9: -78.5, 13.05e9: -73.0, 26.1e9: -71.0}
    products = {11.85e9: -66.0, 14.262e9: -52.0, 14.238e9: -53.5, 15.45e9: -67.0, 28.5e9: -49.0}
    disabled = Emission(leaks)
    carrier_on = Emission(leaks | products, -131.0, 47.8 - GAIN_DBI + OFF_AXIS_GAIN_DBI)
    low, high = grid(960e6, 18e9, 1e6), grid(18e9, 40e9, 2e6)
    near, harmonic = grid(14.22e9, 14.28e9, 25e3), grid(28.49e9, 28.51e9, 25e3)
    for path, emission, hertz in (
        (data / "off_axis/disabled_1-18GHz.csv", disabled, low),
        (data / "off_axis/disabled_18-40GHz.csv", disabled, high),
        (data / "off_axis/carrier_on_1-18GHz.csv", carrier_on, low),
        (data / "off_axis/carrier_on_18-40GHz.csv", carrier_on, high),
        (data / "off_axis/carrier_on_near.csv", carrier_on, near),
        (data / "off_axis/carrier_on_harmonic.csv", carrier_on, harmonic),
        (faulty / "disabled_1-18GHz.csv", Emission(leaks | {10.695e9: -69.0}), low),
        (faulty / "carrier_on_1-18GHz.csv", carrier_on, low),
        (faulty / "carrier_on_near.csv", carrier_on, near),
    ):
        off_axis_scan(path, emission, hertz, rng)

    sending = Emission({14.238e9: -5.4, 14.262e9: -3.9, 14.4e9: -14.0}, -80.0, 47.8)
    idle, silent = Emission({CARRIER: -8.0, 14.4e9: -27.0}, -80.0), Emission({CARRIER: -22.0})
    band, channel = grid(14.0e9, 14.5e9, 25e3), grid(14.247e9, 14.253e9, 1e3)
    for name, emission, hertz in (
        ("carrier_on_band", sending, band),
        ("carrier_on_channel", sending, channel),
        ("carrier_off_band", idle, band),
        ("disabled_band", silent, band),
        ("disabled_channel", silent, channel),
    ):
        on_axis_scan(data / "on_axis" / f"{name}.csv", emission, hertz, rng)

    transmit = Antenna(CARRIER)
    damaged = replace(transmit, twist_db=-26.5, dent_dbi=16.0)
    for antenna, place in (transmit, data / "patterns"), (damaged, faulty):
        antenna.raster(place / "transmit_raster.csv")
        for plane in (0, 90):
            antenna.cut(place / f"transmit_{plane}deg.csv", plane)
    for plane in (0, 45, 90):
        Antenna(12.625e9).cut(data / "patterns" / f"receive_{plane}deg.csv", plane)
    frequency_log(data / "carrier_frequency.csv", rng)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
