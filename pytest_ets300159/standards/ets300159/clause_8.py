"""8 Control and monitoring: no limit is set here."""

from ...judge.inspections import ReferenceOnly

CONTROL_AND_MONITORING = ReferenceOnly(
    id="8", title="Control and monitoring", test="control_and_monitoring",
    restated="None: control and monitoring are left to ETS 300 160 and ETS 300 161",
)
