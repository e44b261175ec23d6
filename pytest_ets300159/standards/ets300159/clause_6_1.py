"""6.1 Spurious radiation: more than 7° off axis, in any 100 kHz outside the nominated band.

At a transition frequency the lower limit holds. Carrier-off evidence is judged, but not required.
"""

from ...judge.declared import CableRequirement
from ...judge.spectrum.requirement import SpectrumRequirement, Summed
from ...judge.tables import spectrum_table

TABLE_1 = spectrum_table("Table 1", """
     960 MHz <= f <= 10.7 GHz    48 dBpW
    10.7 GHz <= f <= 21.2 GHz    54 dBpW
    21.2 GHz <= f <= 40.0 GHz    60 dBpW""")

TABLE_2 = spectrum_table("Table 2", """
     960 MHz <= f <=  3.4 GHz    49 dBpW
     3.4 GHz <= f <= 10.7 GHz    55 dBpW
    10.7 GHz <= f <= 21.2 GHz    61 dBpW
    21.2 GHz <= f <= 40.0 GHz    67 dBpW""")

DISABLED = SpectrumRequirement(
    id="6.1a", title="Off-axis spurious, disabled", test="off_axis_spurious_disabled",
    point="off_axis", states=("disabled",), table=TABLE_1, bandwidth=100e3,
)

ENABLED = SpectrumRequirement(
    id="6.1b", title="Off-axis spurious, carrier on", test="off_axis_spurious_enabled",
    point="off_axis", states=("carrier_on",), if_given=("carrier_off",), table=TABLE_2,
    bandwidth=100e3,
    summed=Summed(
        name="the 20 MHz allowance", bands=((13.6e9, 14.9e9), (28.0e9, 29.0e9)),
        window=20e6, total=78,
    ),
)

CABLE = CableRequirement(
    id="6.1c", title="Cable between the units", test="cable_length",
    shortest_m=10,
)
