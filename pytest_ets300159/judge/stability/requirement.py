"""However the carrier drifts, its emission stays inside the nominated band."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...campaign import Campaign, Equipment
from ...evidence import Inventory, Source, Spectrum, SpectrumKey
from ...results import Verdict
from ...rf.intervals import without
from ...rf.masks import cut_out
from ...rf.spectrum.occupancy import Reach, emission_reach
from ..decision import in_doubt, uncertainties, under_decision_rule, unreadable, with_errors
from ..findings import Finding, Outcome
from ..planning import full_scans, label, lone_spot_checks, nearest, not_tested, spectrum_case
from ..requirement import Case, Requirement
from ..spectrum.carrier import carrier_of, mistuned
from ..spectrum.requirement import NearIn, OnAxisRequirement, intermodulation
from ..spectrum.rule import SpectrumRule, raised, sweeps
from ..spectrum.spot_checks import with_spot_checks
from .drift import Drift, drift_of


@dataclass(frozen=True, kw_only=True, eq=False)
class StabilityRequirement(Requirement):
    """The emission ends where the near-in limit of `spurious` starts to be met for good."""

    spurious: OnAxisRequirement
    days: float
    longest_gap_days: float = 7
    """A log with a longer gap does not show those days."""

    @property
    def _near_in(self) -> NearIn:
        assert self.spurious.near_in is not None
        return self.spurious.near_in

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        """Each carrier that has a log or a spectrum borrows the other from the nearest carrier."""
        logged = inventory.log_carriers_hz
        if not logged:
            return [not_tested("", Finding("no_log"))]
        scans = {carrier_of(key): key for key in full_scans(inventory, "on_axis", "carrier_on")}
        cases = [
            Case(
                label("carrier_on", float(carrier)),
                spectrum=scans[nearest(scans, carrier)[0]] if scans else None,
                log_carrier_hz=nearest(logged, carrier)[0],
            )
            for carrier in sorted({*logged, *scans})
        ]
        if scans and scans.keys().isdisjoint(logged):
            cases.append(not_tested("", Finding("log_and_spectrum_apart")))
        return cases + [
            replace(spectrum_case(key), log_carrier_hz=nearest(logged, carrier_of(key))[0])
            for key in lone_spot_checks(inventory)
        ]

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        assert case.log_carrier_hz is not None
        logged, key, logs = case.log_carrier_hz, case.spectrum, source.logs(case.log_carrier_hz)
        readable = [log for log in logs.items if np.isfinite(log.frequency_hz).any()]
        if not readable:
            return unreadable(logs.errors + (source.spectra(key).errors if key else ()))
        room_k = campaign.conditions.temperature
        drift = drift_of(readable, logged, self.days, self.longest_gap_days, room_k)

        def assess(scans: Sequence[Spectrum]) -> Outcome:
            outcome = self._with_emission(campaign, key, logged, scans, drift)
            return replace(outcome, evidence=(*logs.items, *scans))

        if key and (scans := source.spectra(key)).items:
            return with_errors(with_spot_checks(source, key, assess), logs.errors)
        return with_errors(assess(()), logs.errors + (scans.errors if key else ()))

    def _with_emission(
        self,
        campaign: Campaign,
        key: SpectrumKey | None,
        logged: float,
        scans: Sequence[Spectrum],
        drift: Drift,
    ) -> Outcome:
        equipment, carrier = campaign.equipment, carrier_of(key) if key else logged

        def moved(sense: float) -> Outcome:
            reach = self._reach(campaign, carrier, scans, sense)
            return self._compare(equipment, carrier, reach, drift)

        outcome = under_decision_rule(campaign.judgement, moved, uncertainties(scans))
        if campaign.judgement.decision_rule == "guard_band":
            outcome = drift.guarded(outcome)
        if key:
            outcome = in_doubt(outcome, *drift.doubts, *mistuned(equipment, key))
        elif outcome.verdict is not Verdict.FAIL:
            none = Outcome.of(
                Verdict.NOT_TESTED, "no_spectrum", point="on_axis", state="carrier_on"
            )
            outcome = replace(none, figures=outcome.figures, views=outcome.views)
        assumed = [Finding("assumes_edges"), *drift.assumptions]
        if carrier != logged:
            assumed.append(Finding("assumes_drift", logged=logged, measured=carrier))
        return replace(outcome, assumptions=tuple(assumed), warnings=drift.warnings)

    def _reach(
        self, campaign: Campaign, carrier: float, scans: Sequence[Spectrum], sense: float
    ) -> list[Reach]:
        """Below the carrier, and above it."""
        bandwidth, band = self.spurious.bandwidth, self.spurious.table.extent
        near = self._near_in.piece(campaign.equipment, carrier)
        low, high = nominated = campaign.equipment.nominated_band(carrier)
        low = min(low, max(min(near.low, low - bandwidth), band[0]))
        high = max(high, min(max(near.high, high + bandwidth), band[1]))
        found = sweeps(scans, campaign.judgement)
        if seen := [part for sweep in found if (part := sweep.touching(low, high)).centre.size]:
            # Past the nominated band, both the limit and the duty to cover it are `spurious`'s.
            low = max(low, min(nominated[0], *(float(part.left[0]) for part in seen)))
            high = min(high, max(nominated[1], *(float(part.right[-1]) for part in seen)))
        pieces = [replace(near, low=low, high=high)]
        # Only outside the nominated band can a range be excused: inside, it would hide the carrier.
        for excused in without(intermodulation(scans), [nominated]):
            pieces = cut_out(pieces, *excused)
        found = raised(SpectrumRule(tuple(pieces), bandwidth, "dBW").settled(found), sense)
        return [emission_reach(found, carrier, end, pieces, bandwidth) for end in (low, high)]

    def _compare(
        self, equipment: Equipment, carrier: float, reach: Sequence[Reach], drift: Drift
    ) -> Outcome:
        half = equipment.nominated_bandwidth / 2
        most, least = max(side.most for side in reach), max(side.least for side in reach)
        best = round(half - least - drift.least, 3)
        is_known = most < np.inf
        margin = round(half - most - drift.most, 3) if is_known else best if best < 0 else None
        is_upper = (reach[1].most, reach[1].least) >= (reach[0].most, reach[0].least)
        if best < 0:
            shift = drift.statement(drift.least)
            found = Outcome.of(Verdict.FAIL, "drifts_out", reach=least, drift=shift, by=-best)
            found = replace(found, reasons=(*found.reasons, *drift.blame(half)))
        elif margin is not None and margin >= 0:
            shift = drift.statement(drift.most)
            found = Outcome.of(Verdict.PASS, "stays_in", reach=most, drift=shift, by=margin)
            found = in_doubt(found, *drift.too_coarse(margin))
        elif round(half - most - drift.least, 3) >= 0:
            reasons = Finding("drifts_may_add", total=drift.most), *drift.additions
            found = Outcome(Verdict.INCONCLUSIVE, reasons)
        else:
            span, rbw = self._near_in.emission_band(equipment, carrier), self.spurious.rbw
            found = Outcome.of(Verdict.INCONCLUSIVE, "edges_unseen", span=span, rbw=rbw)
        figures = list(drift.figures)
        if is_known:
            edges = carrier - reach[0].most, carrier + reach[1].most
            width = reach[0].most + reach[1].most
            figures.append(Finding("emission_width_hz", value=width, edges=edges))
        return replace(
            found,
            margin=margin,
            best_margin=best,
            margin_unit="Hz",
            at=None if margin is None else carrier + (half if is_upper else -half),
            at_unit=None if margin is None else "Hz",
            figures=tuple(figures),
            views=drift.views(half - most if is_known else None),
        )

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_drift", rule=self, nominated=equipment.nominated_bandwidth)
