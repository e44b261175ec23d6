"""ETS 300 159, with a file to each clause."""

from ...judge.standard import Standard
from . import (
    clause_1,
    clause_4,
    clause_5,
    clause_6_1,
    clause_6_2,
    clause_6_3,
    clause_6_4,
    clause_6_5,
    clause_6_6,
    clause_6_7,
    clause_6_8,
    clause_6_9,
    clause_7,
    clause_8,
)

ETS_300_159 = Standard(
    id="ets300159",
    title="ETS 300 159",
    edition="the 1996 final draft of ETSI ETS 300 159",
    caveats=(
        "No claim is made to follow the test methods of ETS 300 456 or the peak statistics of "
        "ITU-R S.732:\nwhere the standard leaves a point open, the reading taken is listed below "
        "as an assumption.",
    ),
    full_title="ETSI ETS 300 159: Ku-band VSAT",
    requirements=(
        clause_1.SCOPE,
        clause_4.NOMINATED_BANDWIDTH,
        *(clause_5.WIND_SURVIVAL, clause_5.BONDING),
        *(clause_6_1.DISABLED, clause_6_1.ENABLED, clause_6_1.CABLE),
        *(clause_6_2.CARRIER_ON, clause_6_2.NO_CARRIER),
        clause_6_3.STABILITY,
        *(clause_6_4.CO, clause_6_4.CROSS),
        clause_6_5.SUPPRESSION,
        *(*clause_6_6.ADJACENT.parts, clause_6_6.ADJACENT),
        *(clause_6_7.WITHIN_1_DB, clause_6_7.WITHIN_10_DB, clause_6_7.HIGHER),
        *(*clause_6_8.ADJACENT.parts, clause_6_8.ADJACENT),
        clause_6_9.WITHIN_1_DB,
        *(clause_7.STABILITY, clause_7.POINTING),
        *(clause_7.POLARISATION_RANGE, clause_7.POLARISATION_ACCURACY),
        clause_8.CONTROL_AND_MONITORING,
    ),
)
