"""One test per requirement, run once for each of its cases. The rules are in `standard`."""

from __future__ import annotations

from ..run.planned import Planned
from .harness import Judge, judges


@judges("1")
def test_scope(case: Planned, judge: Judge) -> None:
    """The bands and the antenna's diameter are within the standard's scope."""
    judge(case)


@judges("4")
def test_nominated_bandwidth(case: Planned, judge: Judge) -> None:
    """The nominated bandwidth is at most five times the occupied bandwidth."""
    judge(case)


@judges("5.1")
def test_wind_survival(case: Planned, judge: Judge) -> None:
    """Nothing is torn away at 180 km/h."""
    judge(case)


@judges("5.2")
def test_bonding(case: Planned, judge: Judge) -> None:
    """The bonding terminal takes its conductor."""
    judge(case)


@judges("6.1a")
def test_off_axis_spurious_disabled(case: Planned, judge: Judge) -> None:
    """Off-axis spurious EIRP with transmission disabled meets Table 1."""
    judge(case)


@judges("6.1b")
def test_off_axis_spurious_enabled(case: Planned, judge: Judge) -> None:
    """Off-axis spurious EIRP meets Table 2, or the 20 MHz sum where that applies."""
    judge(case)


@judges("6.1c")
def test_cable_length(case: Planned, judge: Judge) -> None:
    """The cable between the indoor and outdoor units was at least 10 m long."""
    judge(case)


@judges("6.2-1")
def test_on_axis_spurious_transmitting(case: Planned, judge: Judge) -> None:
    """On-axis spurious EIRP with the carrier on, near in and farther out."""
    judge(case)


@judges("6.2-2")
def test_on_axis_spurious_silent(case: Planned, judge: Judge) -> None:
    """On-axis spurious EIRP with the carrier off or disabled."""
    judge(case)


@judges("6.3")
def test_frequency_stability(case: Planned, judge: Judge) -> None:
    """The emission stays inside the nominated band at the worst frequency error."""
    judge(case)


@judges("6.4-co")
def test_off_axis_eirp_density_co(case: Planned, judge: Judge) -> None:
    """Co-polar off-axis EIRP density meets Table 3 at every angle."""
    judge(case)


@judges("6.4-cross")
def test_off_axis_eirp_density_cross(case: Planned, judge: Judge) -> None:
    """Cross-polar off-axis EIRP density meets Table 4 at every angle."""
    judge(case)


@judges("6.5")
def test_carrier_suppression(case: Planned, judge: Judge) -> None:
    """EIRP density in the nominated band is suppressed when disabled."""
    judge(case)


@judges("6.6-1-co")
def test_transmit_gain_1_co(case: Planned, judge: Judge) -> None:
    """The main lobe and 90 % of the side-lobe peaks meet Table 5."""
    judge(case)


@judges("6.6-1-cross")
def test_transmit_gain_1_cross(case: Planned, judge: Judge) -> None:
    """90 % of the cross-polar peaks meet Table 6."""
    judge(case)


@judges("6.6-2-co")
def test_transmit_gain_2_co(case: Planned, judge: Judge) -> None:
    """The main lobe and every side-lobe peak meet Table 7."""
    judge(case)


@judges("6.6-2-cross")
def test_transmit_gain_2_cross(case: Planned, judge: Judge) -> None:
    """Every cross-polar peak meets Table 8."""
    judge(case)


@judges("6.6-3")
def test_transmit_gain_3(case: Planned, judge: Judge) -> None:
    """Tables 5 to 8 are met from 2.5° to 20°."""
    judge(case)


@judges("6.7-1")
def test_transmit_discrimination_1(case: Planned, judge: Judge) -> None:
    """More than 28 dB inside the -1 dB contour."""
    judge(case)


@judges("6.7-2")
def test_transmit_discrimination_2(case: Planned, judge: Judge) -> None:
    """More than 25 dB inside the -10 dB contour."""
    judge(case)


@judges("6.7-3")
def test_transmit_discrimination_3(case: Planned, judge: Judge) -> None:
    """More than 30 dB inside the -1 dB contour, if claimed."""
    judge(case)


@judges("6.8-1-co")
def test_receive_gain_1_co(case: Planned, judge: Judge) -> None:
    """The main lobe and 90 % of the side-lobe peaks meet Table 9, if claimed."""
    judge(case)


@judges("6.8-1-cross")
def test_receive_gain_1_cross(case: Planned, judge: Judge) -> None:
    """90 % of the cross-polar peaks meet Table 10, if claimed."""
    judge(case)


@judges("6.8-2")
def test_receive_gain_2(case: Planned, judge: Judge) -> None:
    """Tables 9 and 10 are met from 2.8° to 20°, if claimed."""
    judge(case)


@judges("6.9")
def test_receive_discrimination(case: Planned, judge: Judge) -> None:
    """More than 27 dB inside the -1 dB contour, if claimed."""
    judge(case)


@judges("7.1")
def test_pointing_stability(case: Planned, judge: Judge) -> None:
    """100 km/h with gusts of 130 km/h leaves no distortion and needs no re-pointing."""
    judge(case)


@judges("7.2")
def test_pointing_accuracy(case: Planned, judge: Judge) -> None:
    """The beam can be pointed to better than 0.3°."""
    judge(case)


@judges("7.3-1")
def test_polarisation_range(case: Planned, judge: Judge) -> None:
    """The polarisation is continuously adjustable over 180°."""
    judge(case)


@judges("7.3-2")
def test_polarisation_accuracy(case: Planned, judge: Judge) -> None:
    """The polarisation can be fixed to 1° or better."""
    judge(case)


@judges("8")
def test_control_and_monitoring(case: Planned, judge: Judge) -> None:
    """The clause sets no limit; the manufacturer's reference is reported."""
    judge(case)


def test_other_limit(case: Planned, judge: Judge) -> None:
    """A mask from `[[limit]]`, reported apart from the standard's requirements."""
    judge(case)


vars(test_other_limit)["applies"] = lambda unit: bool(unit.other_limits)
