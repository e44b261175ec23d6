"""The hunt on a real bench, whose measurements are recorded and judged like any others."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ...bench import LiveSource
from ...bench.plan import obstacle
from ...campaign import Campaign, Equipment
from ...campaign.bench import Bench
from ...evidence import Found, Source, Spectrum
from ...judge import judging, planning
from ...results import CaseResult, ProbeResult, worst_of
from ...standards.ets300159 import ETS_300_159
from .hunt import REQUIREMENT, Hunt, spot_key


@dataclass(frozen=True)
class _OnTheBench:
    equipment: Equipment
    bench: Bench
    source: LiveSource

    @property
    def is_automatic(self) -> bool:
        """Each measurement visits the beam axis too, to confirm that the carrier is on."""
        bench, rig = self.bench, self.bench.rig
        if bench.terminal.control == "operator" or bench.positioner is None or rig is None:
            return False
        turns = (getattr(rig, f"{each}_polar") for each in {"co", *bench.plan.polarisations})
        return all(turns) and all(path.select for path in bench.path if path.point != "receive")

    def can_tune(self, carrier_hz: float) -> bool:
        return obstacle(self.equipment, self.bench, spot_key(carrier_hz)) is None

    def measure(self, carrier_hz: float, span_hz: tuple[float, float]) -> Found[Spectrum]:
        return self.source.probe(carrier_hz, [span_hz])


def hunt_live(
    campaign: Campaign,
    source: Source,
    report: Callable[[CaseResult], object],
    *,
    seed: int,
    effort: float,
) -> ProbeResult:
    """Hunt, and `report` each carrier that was tried as a case of 6.1b, even if interrupted."""
    assert isinstance(source, LiveSource)
    assert campaign.bench is not None
    keys = planning.full_scans(source.inventory(), "off_axis", "carrier_on")
    scans = {key.carrier_hz: source.spectra(key).items for key in keys if key.carrier_hz}
    hunt = Hunt(campaign, _OnTheBench(campaign.equipment, campaign.bench, source), seed, effort)
    try:
        outcome = hunt.run(scans)
    finally:
        cases = [*_spot_cases(campaign, source)]
        for case in cases:
            report(case)
    # A measurement may be left in doubt, and two at one carrier may break the 20 MHz sum together.
    verdict = worst_of([outcome.verdict, *(case.verdict for case in cases)])
    if verdict is outcome.verdict:
        return outcome
    worst = next(case for case in cases if case.verdict is verdict)
    summary = f"{REQUIREMENT} [{worst.case}]: {'; '.join(worst.reasons[:1])}"
    return replace(outcome, verdict=verdict, summary=summary)


def _spot_cases(campaign: Campaign, source: Source) -> Iterator[CaseResult]:
    """Just as a replay of the recording will plan and judge them."""
    requirement = ETS_300_159.by_id[REQUIREMENT]
    for case in judging.plan(requirement, campaign, source.inventory()):
        if case.spectrum and case.spectrum.probe:
            yield judging.judge_case(requirement, campaign, source, case)
